import { isAscii, isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import type { TableFindings } from "../../../../core/contract/table-findings.js";
import { UsageError } from "../../../../core/errors.js";
import type { Bytes } from "../csv.js";
import { asUtf8 } from "../file-bytes.js";
import { wholeLines } from "../text-encoding.js";
import { warnOfLostCharacters } from "./encoding-findings.js";

/** Names that Python, Java or Windows use, and the library lacks or takes too narrowly. */
const ALIASES: readonly (readonly [RegExp, string])[] = [
  [/^(utf.?8.?(sig|bom)|(cp)?65001)$/i, "utf-8"],
  [/^(iso.?8859.?1|latin.?1)$/i, "windows-1252"],
  [/^uhc$/i, "cp949"],
  [/^mac.?roman$/i, "macintosh"],
];
const NOT_CODE_PAGES = /^(hex|base64|binary)$/i;

/** Returns a function that streams text in the encoding that the user named as UTF-8. */
export function namedText(stored: () => Bytes, name: string, findings: TableFindings): () => Bytes {
  const encoding = ALIASES.find(([alias]) => alias.test(name))?.[1] ?? name;
  if (NOT_CODE_PAGES.test(name) || !iconv.encodingExists(encoding))
    throw new UsageError(
      `There is no encoding "${name}". Give --encoding a name such as utf-8, gbk, big5, shift_jis, euc-kr or windows-1251.`,
    );
  const [isUnicode, isWide] = [/^(utf|ucs)/i.test(encoding), /^(utf.?(16|32)|ucs)/i.test(encoding)];
  return async function* () {
    const decoder = iconv.getDecoder(encoding);
    let isFirst = !isUnicode;
    for await (const bytes of isWide ? stored() : wholeLines(asUtf8(stored()))) {
      if (isFirst && !isAscii(bytes)) {
        isFirst = false;
        if (isUtf8(bytes)) findings.warnings.add(`It is read as ${name}, as --encoding says, but it looks like UTF-8.`);
      }
      const text = decoder.write(bytes);
      if (text.includes("\ufffd") && !(isUnicode && isUtf8(bytes))) warnOfLostCharacters(findings, name, text);
      yield Buffer.from(text);
    }
    yield Buffer.from(decoder.end() ?? "");
  };
}

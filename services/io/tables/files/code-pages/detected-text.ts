import { isAscii, isUtf8 } from "node:buffer";
import type { TableFindings } from "../../../../core/contract/table-findings.js";
import type { Bytes } from "../csv.js";
import { decodeWestern, isMostlyUtf8, mapLines, wholeLines } from "../text-encoding.js";
import { recordEncoding, warnOfLostCharacters } from "./encoding-findings.js";

const MAX_WORDS = 1000;
const MAX_WORD_BYTES = 200;
const MAX_SURVEYED_BYTES = 16 * 1024 * 1024;
/** No code page has one of these bytes inside a character. */
const WORD_BREAK = /[\0-/:-?]+/;
const HIGH_BYTE = /[\x80-\xff]/;
const UTF8_RUN = /(?<![\x80-\xff])([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2})+(?![\x80-\xff])/;
/** So many bytes beyond ASCII are not valid UTF-8 by chance. */
const SURELY_UTF8 = /([\x80-\xff][^\x80-\xff]*){8}/;
const TWO_BYTE_WORD = /(?<![a-z\x80-\uffff])[\x80-\u07ff]{2,4}(?![a-z\x80-\uffff])/gi;
const ONE_SCRIPT =
  /^([\xa0-\u017f\u0218-\u021b]+|[\u0386-\u03ce°]+|[\u0400-\u045f\u0490\u0491«»°²³\xa0]+|[\u0531-\u0587]+|[\u0591-\u05f4]+|[\u0600-\u06ff]+)$/;

type LineDecoder = (lines: Buffer) => Buffer;

/**
 * Returns a function that streams text as UTF-8. A file may be plain ASCII for a million lines, so its code page is
 * chosen only when a line is not UTF-8, and then from a survey of the whole file.
 */
export function detectedText(stored: () => Bytes, findings: TableFindings): () => Bytes {
  let decoder: Promise<LineDecoder> | undefined;
  let isUtf8Proven = false;
  function needsCodePage(lines: Buffer): boolean {
    if (!isUtf8(lines)) return true;
    if (isUtf8Proven || isAscii(lines)) return false;
    isUtf8Proven = !isUtf8ByChance(lines.toString());
    return !isUtf8Proven;
  }
  return async function* () {
    for await (const lines of wholeLines(stored())) {
      if (!decoder && needsCodePage(lines)) decoder = decoderFor(stored(), findings);
      yield decoder && !isAscii(lines) ? (await decoder)(lines) : lines;
    }
  };
}

/** A short Chinese or Korean name may be valid UTF-8 too, but then spells a jumble of scripts. */
function isUtf8ByChance(text: string): boolean {
  const words = text.match(TWO_BYTE_WORD) ?? [];
  return !/[^\0-\x7f]/.test(text.replace(TWO_BYTE_WORD, "")) && words.some((word) => !ONE_SCRIPT.test(word));
}

async function decoderFor(stored: Bytes, findings: TableFindings): Promise<LineDecoder> {
  const [{ decodeAs, detectCodePage }, { WESTERN }] = await Promise.all([
    import("./detect-code-page.js"),
    import("./code-page-table.js"),
  ]);
  const words = await wordsBeyondAscii(stored);
  const isUtf8Text = (bytes: Buffer): boolean => isUtf8(bytes) && !isUtf8ByChance(bytes.toString());
  // Files in two encodings are often joined, and a name in UTF-8 may be cut within a character.
  const isMixed = 4 * words.filter(isUtf8Text).length >= words.length;
  const legacy = words.filter((word) => !(isMixed ? isMostlyUtf8(word.toString("latin1")) : isUtf8Text(word)));
  const { name, doubt } = detectCodePage(legacy);
  findings.add(name);
  findings.encodingDoubt = doubt;
  if (words.every((word) => isUtf8(word)))
    findings.warnings.add("It is also valid UTF-8. If it is that, pass --encoding utf-8.");
  recordEncoding(findings, name);
  if (isMixed) {
    findings.encoding = `UTF-8 and ${name}`;
    findings.pinningOptions.delete("--encoding");
  }
  if (name === WESTERN) return (lines) => (isUtf8(lines) ? lines : Buffer.from(mapLines(lines, decodeWestern)));

  function decodeLine(latin1: string): string {
    const bytes = Buffer.from(latin1, "latin1");
    if (isUtf8Text(bytes) && (isMixed || SURELY_UTF8.test(latin1))) return bytes.toString();
    const text = decodeAs(name, bytes);
    return isMixed && text.includes("\ufffd") && isMostlyUtf8(latin1) ? decodeWestern(latin1) : text;
  }
  return (lines) => {
    const text = UTF8_RUN.test(lines.toString("latin1")) ? mapLines(lines, decodeLine) : decodeAs(name, lines);
    warnOfLostCharacters(findings, name, text);
    return Buffer.from(text);
  };
}

/** Collects distinct words, since a name that is repeated on every row is no more evidence than it is once. */
async function wordsBeyondAscii(stored: Bytes): Promise<Buffer[]> {
  const words = new Set<string>();
  let [surveyedBytes, hasLegacy] = [0, false];
  for await (const lines of wholeLines(stored)) {
    if (isAscii(lines)) continue;
    const isLegacy = !isUtf8(lines);
    // Words in UTF-8 must leave room for the others, however late those come.
    if (!isLegacy && words.size >= MAX_WORDS / 2) continue;
    hasLegacy ||= isLegacy;
    for (const word of lines.toString("latin1").split(WORD_BREAK))
      if (HIGH_BYTE.test(word)) words.add(word.slice(0, MAX_WORD_BYTES).replace(/^[\d|]+|(?<=[\0-\x7f])[\d|]+$/g, ""));
    if (hasLegacy && (words.size >= MAX_WORDS || (surveyedBytes += lines.length) > MAX_SURVEYED_BYTES)) break;
  }
  return Array.from(words, (word) => Buffer.from(word, "latin1"));
}

import type { TableFindings } from "../../../../core/contract/table-findings.js";
import type { Bytes } from "../csv.js";
import { asUtf8, inChunks } from "../file-bytes.js";
import { detectEncoding } from "../text-encoding.js";
import { detectedText } from "./detected-text.js";
import { recordEncoding } from "./encoding-findings.js";

export interface StoredText {
  readonly file: string;
  readonly head: Buffer;
  readonly bytes: () => Bytes;
}

/** Returns a function that streams a file's text as UTF-8, from the encoding that is named or else detected. */
export async function utf8Text(
  { file, head, bytes }: StoredText,
  named: string | undefined,
  findings: TableFindings,
): Promise<() => Bytes> {
  const marked = detectEncoding(head.subarray(0, 4));
  // One option serves all of a command's files, and a file in UTF-16 would be no table in a code page.
  if (named === undefined || (marked?.startsWith("utf-16") && !/^(utf.?(16|32)|ucs)/i.test(named))) {
    recordEncoding(findings, marked?.toUpperCase() ?? "UTF-8");
    return detectedText(() => inChunks(file, asUtf8(bytes())), findings);
  }
  recordEncoding(findings, named);
  findings.add(named);
  const text = (await import("./named-text.js")).namedText(bytes, named, findings);
  return () => inChunks(file, text());
}

import type { TableFindings } from "../../../../core/contract/table-findings.js";

export function recordEncoding(findings: TableFindings, name: string): void {
  findings.encoding = name;
  findings.pinningOptions.set("--encoding", name.toLowerCase());
}

export function warnOfLostCharacters(findings: TableFindings, encoding: string, text: string): void {
  if (text.includes("\ufffd"))
    findings.warnings.add(
      `Some of its bytes are not ${encoding}, and are read as \ufffd. Name its encoding with --encoding.`,
    );
}

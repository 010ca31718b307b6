/** NetEase writes '000001, and others ="000001", so that a spreadsheet keeps the zeros. */
const MARKED_CODE = /^(?:'(\d+)|="(\d+)")$/;

/** Returns a stock's numeric code without the mark that makes a spreadsheet take it as text. */
export function withoutTextMark(cell: string): string {
  return cell.startsWith("'") || cell.startsWith("=") ? cell.replace(MARKED_CODE, "$1$2") : cell;
}

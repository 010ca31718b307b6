export type ColumnarFormat = "Parquet" | "Arrow";

export const COLUMNAR_ENDING = /\.(parquet|parq|pq|feather|arrows?|ipc)(\.(gz|gzip|snappy|zstd))?$/i;

/** Tells the format from a file's first bytes. An Arrow stream opens with the mark that comes before each message. */
export function columnarFormatOf(head: Buffer): ColumnarFormat | undefined {
  const magic = head.toString("latin1", 0, 8);
  // The bytes after the magic keep a heading such as PAR1 from passing for it.
  if (/^PAR1([^ -~\t\r\n]|$)|^PAR1.{0,3}[^ -\xff\t\r\n]/s.test(magic)) return "Parquet";
  return magic.startsWith("ARROW1\0") || magic.startsWith("\xff\xff\xff\xff") ? "Arrow" : undefined;
}

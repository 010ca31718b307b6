import type { TableFindings } from "../../../core/contract/table-findings.js";
import type { StatedZone } from "../times/stated-zone.js";
import type { Bytes } from "./csv.js";

/** A file of any supported format, presented as delimited text in UTF-8. */
export interface TableText {
  readonly file: string;
  /** The key for the table's rows when neither a column nor a setting gives one. */
  readonly name: string;
  /** The symbol, if the file states one outside its rows. */
  readonly symbol?: string;
  readonly zone?: StatedZone;
  /** The delimiter, if the file's format fixes it. */
  readonly delimiter?: string;
  readonly firstLine: number;
  /** The indices of the columns that the file holds as numbers, whose decimal mark is therefore a point. */
  readonly typedColumns?: ReadonlySet<number>;
  /** Whether the format itself names the columns, so that the first line is certainly the header. */
  readonly hasCertainHeader?: boolean;
  readonly findings: TableFindings;
  /** Each call reads from the start. */
  bytes(): Bytes;
}

export interface TextSettings {
  /** The name of the text's code page, which is otherwise detected. */
  readonly encoding?: string;
  /** The user's time zone. */
  readonly timezone?: string;
}

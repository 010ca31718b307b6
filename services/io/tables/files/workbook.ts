import { SaxesParser } from "saxes";
import { DAY_MS } from "../../../core/time/units.js";
import { NumberColumns } from "./number-columns.js";
import { tabSeparated } from "./tab-separated.js";
import { unreadable } from "./unreadable.js";
import type { Zip } from "./zip.js";

type Attributes = Readonly<Partial<Record<string, string>>>;
/** Called as each XML element closes, with the element's text and its parent's name. */
type OnElement = (name: string, attributes: Attributes, text: string, parent: string) => void;
type CellKind = "number" | "date" | "clock";

// These format ids are from ECMA-376 part 1, 18.8.30, which reserves 27 to 36 and 50 to 58 for East Asian dates.
const BUILT_IN_CLOCKS = /^(18|19|20|21|32|33|45|46|47)$/;
const BUILT_IN_DATES = /^(1[4-7]|22|2[7-9]|3[0-6]|5[0-8])$/;
const MAX_COLUMNS = 16_384;
const MAX_ROWS = 1_048_576;

/** Reads an .xlsx file, streaming its sheets. docs/dependencies.md says why no library does this. */
export class Workbook {
  /** Maps each visible sheet's name to its path in the zip file. */
  readonly sheets = new Map<string, string>();
  private readonly strings: string[] = [];
  private readonly kindsByStyle: CellKind[] = [];
  private dayZeroMs = Date.UTC(1899, 11, 30);

  static async open(zip: Zip): Promise<Workbook> {
    const book = new Workbook(zip);
    await book.readSheetNames();
    await book.readStyles();
    await book.readStrings();
    return book;
  }

  private constructor(private readonly zip: Zip) {}

  /** Streams a sheet as tab-separated text. Empty rows become empty lines, so that line numbers equal row numbers. */
  async *textOf(sheet: string, numbers?: NumberColumns): AsyncGenerator<Buffer> {
    const part = this.sheets.get(sheet);
    if (!part) throw unreadable(this.zip.file, `it has no sheet ${sheet}, only ${[...this.sheets.keys()].join(", ")}`);
    let [lines, value, rowCount, width] = ["", "", 0, 0];
    let cells: string[] = [];
    const chunks = this.walk(part, (name, { r: reference, t: type, s: style }, text, parent) => {
      if (name === "v" || (name === "t" && parent !== "rPh")) value += text;
      if (name === "c") {
        const column = reference ? columnOf(reference) : cells.length;
        const cell = (cells[column] = this.cellText(value, type, Number(style ?? 0)));
        numbers?.see(column, (type ?? "n") === "n" && cell !== "" && cell === value ? Number(cell) : cell);
        value = "";
      } else if (name === "row") {
        const number = Math.min(MAX_ROWS, Number(reference ?? rowCount + 1));
        // A workbook omits empty cells, so short rows are padded.
        cells.length = width = Math.max(width, cells.length);
        lines += "\n".repeat(Math.max(0, number - rowCount - 1)) + tabSeparated(cells);
        [cells, rowCount] = [[], number];
      }
    });
    for await (const _ of chunks) {
      yield Buffer.from(lines);
      lines = "";
    }
  }

  async numberColumnsOf(sheet: string): Promise<Set<number>> {
    const numbers = new NumberColumns();
    let lineCount = 0;
    for await (const lines of this.textOf(sheet, numbers))
      if ((lineCount += lines.toString().split("\n").length - 1) > NumberColumns.SAMPLE_ROWS) break;
    return numbers.indices;
  }

  private cellText(value: string, type = "n", style: number): string {
    if (type === "s") return this.strings[Number(value)] ?? "";
    const kind = this.kindsByStyle[style] ?? "number";
    const elapsedMs = Math.round(Number(value) * DAY_MS);
    if (type !== "n" || value === "" || kind === "number" || !(Math.abs(elapsedMs) < 3e6 * DAY_MS)) return value;
    const [day, clock] = new Date(this.dayZeroMs + elapsedMs)
      .toISOString()
      .replace(/(\.000)?Z/, "")
      .split("T") as [string, string];
    if (kind === "clock" && elapsedMs < 3 * DAY_MS) return `${Math.floor((24 * elapsedMs) / DAY_MS)}${clock.slice(2)}`;
    return clock === "00:00:00" ? day : `${day} ${clock}`;
  }

  private async readSheetNames(): Promise<void> {
    const parts = new Map<string | undefined, string>();
    await this.readAll("xl/_rels/workbook.xml.rels", (_, { Id: id, Target: target = "" }) => {
      parts.set(id, target.startsWith("/") ? target.slice(1) : `xl/${target}`);
    });
    await this.readAll("xl/workbook.xml", (element, attributes) => {
      const { name = "", state = "visible", date1904 } = attributes;
      const part = parts.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]) ?? "";
      if (element === "sheet" && state === "visible" && !part.includes("chartsheets/")) this.sheets.set(name, part);
      if (date1904 === "1" || date1904 === "true") this.dayZeroMs = Date.UTC(1904, 0, 1);
    });
  }

  private async readStyles(): Promise<void> {
    const formats = new Map<string, string>();
    await this.readAll("xl/styles.xml", (name, { numFmtId: id = "0", formatCode = "" }, _, parent) => {
      if (name === "numFmt" && parent === "numFmts") formats.set(id, formatCode);
      if (name === "xf" && parent === "cellXfs") this.kindsByStyle.push(kindOf(id, formats.get(id)));
    });
  }

  private async readStrings(): Promise<void> {
    let runs = "";
    await this.readAll("xl/sharedStrings.xml", (name, _, text, parent) => {
      if (name === "t" && parent !== "rPh") runs += text;
      if (name !== "si") return;
      this.strings.push(runs);
      runs = "";
    });
  }

  private async readAll(part: string, onElement: OnElement): Promise<void> {
    if (!this.zip.names.includes(part)) return;
    const chunks = this.walk(part, onElement);
    while (!(await chunks.next()).done);
  }

  /** Parses one XML part, and yields after each chunk so that the caller can drain its output. */
  private async *walk(part: string, onElement: OnElement): AsyncGenerator<void> {
    const [parser, decoder] = [new SaxesParser(), new TextDecoder()];
    const open: string[] = [];
    let text = "";
    parser.on("opentag", ({ name }) => {
      open.push(name.slice(name.indexOf(":") + 1));
      text = "";
    });
    for (const event of ["text", "cdata"] as const) parser.on(event, (more) => (text += more));
    parser.on("closetag", ({ attributes }) => onElement(open.pop()!, attributes, text, open.at(-1) ?? ""));
    for await (const chunk of this.zip.read(part)) {
      parser.write(decoder.decode(chunk, { stream: true }));
      yield;
    }
    parser.close();
  }
}

/** "AB7" is in column 27. */
function columnOf(reference: string): number {
  let column = 0;
  for (const letter of reference.replace(/\d+/, "")) column = 26 * column + parseInt(letter, 36) - 9;
  return Math.min(column, MAX_COLUMNS) - 1;
}

function kindOf(formatId: string, format: string | undefined): CellKind {
  if (format === undefined)
    return BUILT_IN_CLOCKS.test(formatId) ? "clock" : BUILT_IN_DATES.test(formatId) ? "date" : "number";
  const codes = format.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]/gi, "");
  return /[dy]/i.test(codes) ? "date" : /[hs]/i.test(codes) ? "clock" : "number";
}

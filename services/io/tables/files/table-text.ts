import { open, stat } from "node:fs/promises";
import { dirname } from "node:path";
import type { Bytes } from "./csv.js";
import { decoded, fileStem, rereadable } from "./file-bytes.js";
import type { StatedZone } from "../times/stated-zone.js";
import { jsonTable, type JsonTable } from "./json-table.js";
import { windows1252ToUtf8 } from "./text-encoding.js";
import { unreadable } from "./unreadable.js";
import type { Workbook } from "./workbook.js";
import { Zip } from "./zip.js";
import { TableFindings } from "../../../core/contract/table-findings.js";

const UNPACK = "Unpack it, or pack it with gzip or zip";
/** Each entry has a format's magic bytes in hexadecimal, and the advice for its user. */
const UNSUPPORTED_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^d0cf11e0/, "it is an old .xls, or has a password. Save it as .xlsx or CSV, or run: soffice --convert-to csv FILE"],
  [/^50415231/, "it is Parquet. Convert it with: duckdb -c \"COPY (FROM 'FILE') TO 'out.csv'\""],
  [/^25504446/, "it is a PDF. Ask for the table as CSV or .xlsx"],
  [/^(377abcaf|52617221|fd377a58|425a683.|28b52ffd)/, `it is packed as 7z, rar, xz, bzip2 or zstd. ${UNPACK}`],
  [/^504b0304/, "it is a zip file or a workbook inside another file or a pipe. Unpack it first"],
];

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
  /** The indices of the columns that the file holds as numbers. Their decimal mark is a point, whatever any setting says. */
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
}

/** Finds the table in a file of JSON. */
type JsonReader = (file: string, text: string) => JsonTable;

/** Opens each file, and every table in a zip file. `a.zip/b.csv` names one table, and `a.xlsx/Prices` one sheet. */
export async function openTexts(
  files: readonly string[],
  _settings: TextSettings = {},
  readJson: JsonReader = jsonTable,
): Promise<TableText[]> {
  const texts: TableText[] = [];
  for (const file of files) {
    const container = await containerOf(file);
    if (!(await isZip(container))) texts.push(await plainText(file, fileStem(file), await rereadable(file), readJson));
    else texts.push(...(await textsInZip(await Zip.open(container), file.slice(container.length + 1), readJson)));
  }
  return texts;
}

/** Opens a path that must hold exactly one table. */
export async function openText(file: string, settings?: TextSettings): Promise<TableText> {
  const [text, another] = await openTexts([file], settings);
  if (another) throw unreadable(file, `it holds several tables. Name one, as ${another.file}`);
  return text!;
}

export function memberText(
  zip: Zip,
  member: string,
  name = fileStem(member),
  readJson: JsonReader = jsonTable,
): Promise<TableText> {
  const file = `${zip.file}/${member}`;
  return plainText(file, name, () => decoded(file, zip.read(member)), readJson);
}

/** Returns the real file in a path: `a.zip` for `a.zip/b.csv`, and otherwise the path itself. */
export async function containerOf(file: string): Promise<string> {
  const isInside = await stat(file).then(
    () => false,
    (error: unknown) => (error as NodeJS.ErrnoException).code === "ENOTDIR",
  );
  return isInside ? containerOf(dirname(file)) : file;
}

async function textsInZip(zip: Zip, member: string, readJson: JsonReader): Promise<TableText[]> {
  const { names, file } = zip;
  if (names.includes("xl/workbook.xml")) return [await sheetText(zip, member)];
  if (names.includes("xl/workbook.bin") || names.includes("content.xml"))
    throw unreadable(file, "it is an .xlsb or .ods workbook. Save it as .xlsx or CSV");
  if (member) return [await memberText(zip, member, fileStem(member), readJson)];
  // A .txt beside a .csv is a report or a licence.
  const tables = [/\.(csv|tsv)(\.gz)?$/i, /\.(txt|json|dat)$/i, /./]
    .map((kind) => names.filter((name) => kind.test(name)))
    .find((some) => some.length > 0);
  if (!tables) throw unreadable(file, "it holds no files");
  const texts: TableText[] = [];
  for (const table of tables)
    texts.push(await memberText(zip, table, fileStem(tables.length === 1 ? file : table), readJson));
  return texts;
}

async function sheetText(zip: Zip, named: string): Promise<TableText> {
  const { Workbook } = await import("./workbook.js");
  const book = await Workbook.open(zip).catch((error: unknown) => Promise.reject(unreadable(zip.file, error)));
  const [file, sheet] = named ? [`${zip.file}/${named}`, named] : [zip.file, await firstSheetOfNumbers(zip.file, book)];
  const second = [...book.sheets.keys()].find((each) => each !== sheet);
  const others = second && !named ? ` (name another as ${zip.file}/${second})` : "";
  const bytes = (): Bytes => decoded(file, book.textOf(sheet));
  const findings = new TableFindings();
  findings.add(`sheet ${sheet}${others}`);
  return {
    file,
    name: named || fileStem(file),
    delimiter: "\t",
    firstLine: 1,
    findings,
    bytes,
  };
}

/** Finds the first sheet that holds numbers, because a sheet of notes may come before it. */
async function firstSheetOfNumbers(file: string, book: Workbook): Promise<string> {
  const [first = "", second] = book.sheets.keys();
  for (const sheet of second ? book.sheets.keys() : []) {
    if (/\d.*\t.*\d/.test((await firstChunk(decoded(file, book.textOf(sheet)))).toString())) return sheet;
  }
  return first;
}

async function plainText(file: string, name: string, stored: () => Bytes, readJson: JsonReader): Promise<TableText> {
  const head = await firstChunk(stored());
  const refusal = UNSUPPORTED_FORMATS.find(([magic]) => magic.test(head.toString("hex", 0, 4)));
  if (refusal) throw unreadable(file, refusal[1]);
  const findings = new TableFindings();
  const bytes = (): Bytes => windows1252ToUtf8(stored(), (finding) => findings.add(finding));
  if (!/^\s*(\{\s*["}]|\[\s*[[{\]])/.test(head.toString())) return { file, name, firstLine: 1, findings, bytes };

  const chunks: Buffer[] = [];
  for await (const chunk of bytes()) chunks.push(chunk);
  const { text, firstLine, symbol, zone } = readJson(file, Buffer.concat(chunks).toString());
  findings.add("JSON, whose records count as lines");
  return {
    file,
    name,
    symbol,
    zone,
    delimiter: "\t",
    firstLine,
    findings,
    bytes: () => decoded(file, [Buffer.from(text)]),
  };
}

async function firstChunk(bytes: Bytes): Promise<Buffer> {
  for await (const chunk of bytes) if (chunk.length > 0) return chunk;
  return Buffer.alloc(0);
}

/** A pipe never counts as a zip file, because checking would consume its first bytes. */
async function isZip(file: string): Promise<boolean> {
  if (!(await stat(file).catch(() => undefined))?.isFile()) return false;
  const handle = await open(file).catch((error: unknown) => Promise.reject(unreadable(file, error)));
  const { buffer } = await handle.read(Buffer.alloc(4)).finally(() => handle.close());
  return /^504b(0304|0506)/.test(buffer.toString("hex"));
}

import { stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { TableFindings } from "../../../core/contract/table-findings.js";
import { count } from "../../../core/text/number-format.js";
import { utf8Text } from "./code-pages/utf8-text.js";
import { COLUMNAR_ENDING, columnarFormatOf } from "./columnar/columnar-format.js";
import type { Part } from "./columnar/columnar-text.js";
import { filesIn, groupParts, isHidden } from "./columnar/partitions.js";
import { fileAccess } from "./columnar/random-access.js";
import { fileStem, headOf, rereadable, unpacked } from "./file-bytes.js";
import { jsonTable } from "./json-table.js";
import { isJson, jsonText, type JsonReader } from "./json-text.js";
import type { TableText, TextSettings } from "./text-types.js";
import { unreadable } from "./unreadable.js";
import { Zip } from "./zip.js";

export type { TableText, TextSettings };

const UNPACK = "Unpack it, or pack it with gzip or zip";
/** Each entry has a format's magic bytes in hexadecimal, and the advice for its user. */
const UNSUPPORTED_FORMATS: readonly (readonly [RegExp, string])[] = [
  [/^d0cf11e0/, "it is an old .xls, or has a password. Save it as .xlsx or CSV, or run: soffice --convert-to csv FILE"],
  [/^50415245.{0,6}[01][^9ad]/, "it is encrypted Parquet. Write it again without encryption"],
  [/^4645413100/, "it is Feather of version 1. Read it with pandas, and write it again with to_feather"],
  [/^25504446/, "it is a PDF. Ask for the table as CSV or .xlsx"],
  [/^(377abcaf|52617221|fd377a58|425a683.|28b52ffd)/, `it is packed as 7z, rar, xz, bzip2 or zstd. ${UNPACK}`],
  [/^504b0304/, "it is a zip file or a workbook inside another file or a pipe. Unpack it first"],
];
const MAGIC_BYTES = 8;

interface Opening {
  readonly settings: TextSettings;
  readonly readJson: JsonReader;
}

/**
 * Opens each file, and every table in a zip file or a folder. `a.zip/b.csv` names one table, and `a.xlsx/Prices` one
 * sheet.
 */
export async function openTexts(
  files: readonly string[],
  settings: TextSettings = {},
  readJson: JsonReader = jsonTable,
): Promise<TableText[]> {
  const opening = { settings, readJson };
  const texts: TableText[] = [];
  for (const file of files) {
    const container = await containerOf(file);
    const magic = await magicOf(container);
    if (/^504b(0304|0506)/.test(magic))
      texts.push(...(await textsInZip(await Zip.open(container), file.slice(container.length + 1), opening)));
    else if ((await stat(file).catch(() => undefined))?.isDirectory())
      texts.push(...(await textsInFolder(file, settings)));
    else
      texts.push(
        packedAs(
          magic.startsWith("1f8b") ? "gzipped" : "",
          await storedText({ file, bytes: await rereadable(file) }, fileStem(file), opening),
        ),
      );
  }
  return texts;
}

/** Opens a path that must hold exactly one table. */
export async function openText(file: string, settings?: TextSettings): Promise<TableText> {
  const [text, another] = await openTexts([file], settings);
  if (another) throw unreadable(file, `it holds several tables. Name one, as ${another.file}`);
  return text!;
}

export async function memberText(
  zip: Zip,
  member: string,
  name = fileStem(member),
  opening: Opening = { settings: {}, readJson: jsonTable },
): Promise<TableText> {
  return packedAs("zipped", await storedText(memberOf(zip, member), name, opening));
}

/** Returns the real file in a path: `a.zip` for `a.zip/b.csv`, and otherwise the path itself. */
export async function containerOf(file: string): Promise<string> {
  const isInside = await stat(file).then(
    () => false,
    (error: unknown) => (error as NodeJS.ErrnoException).code === "ENOTDIR",
  );
  return isInside ? containerOf(dirname(file)) : file;
}

function memberOf(zip: Zip, member: string): Part {
  const file = `${zip.file}/${member}`;
  return { file, bytes: () => unpacked(file, zip.read(member)) };
}

function packedAs(packing: string, text: TableText): TableText {
  text.findings.format = `${packing} ${text.findings.format!}`.trim();
  return text;
}

async function textsInZip(zip: Zip, member: string, opening: Opening): Promise<TableText[]> {
  const { names, file } = zip;
  if (names.includes("xl/workbook.xml")) return [await (await import("./sheet-text.js")).sheetText(zip, member)];
  if (names.includes("xl/workbook.bin") || names.includes("content.xml"))
    throw unreadable(file, "it is an .xlsb or .ods workbook. Save it as .xlsx or CSV");
  if (member) return [await memberText(zip, member, fileStem(member), opening)];
  // A .txt beside a .csv is a report or a licence.
  const kind = [/\.(csv|tsv)(\.gz)?$/i, COLUMNAR_ENDING, /\.(txt|json|dat)$/i, /./].find((each) =>
    names.some((name) => each.test(name)),
  );
  if (!kind) throw unreadable(file, "it holds no files");
  const tables = names.filter((name) => kind.test(name));
  if (kind === COLUMNAR_ENDING && tables.length > 1) {
    const parts = tables.filter((table) => !isHidden(table)).map((table) => [table, memberOf(zip, table)] as const);
    if (parts.length > 0)
      return (await textsOfParts(file, new Map(parts), opening.settings)).map((text) => packedAs("zipped", text));
  }
  const texts: TableText[] = [];
  for (const table of tables)
    texts.push(await memberText(zip, table, fileStem(tables.length === 1 ? file : table), opening));
  return texts;
}

async function textsInFolder(folder: string, settings: TextSettings): Promise<TableText[]> {
  const parts = new Map<string, Part>();
  const others: string[] = [];
  for (const path of await filesIn(folder)) {
    const file = join(folder, path);
    const isPart = COLUMNAR_ENDING.test(path) || columnarFormatOf(Buffer.from(await magicOf(file), "hex"));
    if (isPart) parts.set(path, { file, bytes: await rereadable(file) });
    else others.push(path);
  }
  if (parts.size === 0) throw unreadable(folder, "it is a folder with no Parquet or Arrow files. Name the files in it");
  const texts = await textsOfParts(folder, parts, settings);
  if (others.length > 0)
    texts[0]!.findings.warnings.add(
      `Left out ${count(others.length, "file")} in neither Parquet nor Arrow, such as ${others[0]!}.`,
    );
  return texts;
}

async function textsOfParts(
  folder: string,
  parts: ReadonlyMap<string, Part>,
  settings: TextSettings,
): Promise<TableText[]> {
  const { columnarText } = await import("./columnar/columnar-text.js");
  const groups = groupParts(folder, [...parts.keys()]);
  const texts: TableText[] = [];
  for (const { name, paths } of groups) {
    const own = paths.map((path) => parts.get(path)!);
    const file = own.length === 1 ? own[0]!.file : groups.length === 1 ? folder : `${folder} (${name})`;
    texts.push(await columnarText({ file, name }, own, settings));
  }
  return texts;
}

async function storedText(stored: Part, name: string, { settings, readJson }: Opening): Promise<TableText> {
  const { file } = stored;
  const head = await headOf(stored.bytes(), MAGIC_BYTES);
  if (columnarFormatOf(head))
    return (await import("./columnar/columnar-text.js")).columnarText({ file, name }, [stored], settings);
  const refusal = UNSUPPORTED_FORMATS.find(([magic]) => magic.test(head.toString("hex", 0, MAGIC_BYTES)));
  if (refusal) throw unreadable(file, refusal[1]);
  const findings = new TableFindings();
  findings.format = "text";
  const bytes = await utf8Text({ ...stored, head }, settings.encoding, findings);
  const text = { file, name, firstLine: 1, findings, bytes };
  return (await isJson(text)) ? jsonText(text, readJson) : text;
}

/** Returns a file's first bytes in hexadecimal. A pipe has none, because checking would consume them. */
async function magicOf(file: string): Promise<string> {
  const found = await stat(file).catch(() => undefined);
  if (!found?.isFile()) return "";
  const head = fileAccess(file, found.size).read(0, Math.min(found.size, MAGIC_BYTES));
  return (await head.catch((error: unknown) => Promise.reject(unreadable(file, error)))).toString("hex");
}

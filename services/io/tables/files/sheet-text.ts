import { TableFindings } from "../../../core/contract/table-findings.js";
import { decoded, fileStem, headOf } from "./file-bytes.js";
import type { TableText } from "./text-types.js";
import { unreadable } from "./unreadable.js";
import { Workbook } from "./workbook.js";
import type { Zip } from "./zip.js";

/** Opens the sheet that is named, or else the workbook's first sheet of numbers. */
export async function sheetText(zip: Zip, named: string): Promise<TableText> {
  const fail = (error: unknown): Promise<never> => Promise.reject(unreadable(zip.file, error));
  const book = await Workbook.open(zip).catch(fail);
  const [file, sheet] = named ? [`${zip.file}/${named}`, named] : [zip.file, await firstSheetOfNumbers(zip.file, book)];
  const second = [...book.sheets.keys()].find((each) => each !== sheet);
  const others = second && !named ? ` (name another as ${zip.file}/${second})` : "";
  const findings = new TableFindings();
  findings.format = `workbook, sheet ${sheet}`;
  findings.encoding = "UTF-8";
  findings.add(`sheet ${sheet}${others}`);
  return {
    file,
    name: named || fileStem(file),
    delimiter: "\t",
    firstLine: 1,
    typedColumns: await book.numberColumnsOf(sheet).catch(fail),
    findings,
    bytes: () => decoded(file, book.textOf(sheet)),
  };
}

/** Finds the first sheet that holds numbers, because a sheet of notes may come before it. */
async function firstSheetOfNumbers(file: string, book: Workbook): Promise<string> {
  const [first = "", second] = book.sheets.keys();
  for (const sheet of second ? book.sheets.keys() : []) {
    if (/\d.*\t.*\d/.test((await headOf(decoded(file, book.textOf(sheet)), 1)).toString())) return sheet;
  }
  return first;
}

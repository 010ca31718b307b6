import type { TableText } from "../../../io/tables/files/table-text.js";
import { plainName } from "../../../io/tables/headers/headings.js";
import { openTable } from "../../../io/tables/open-table.js";
import type { Column, Table } from "../../../io/tables/table.js";
import type { RailCommandSettings } from "../settings.js";
import type { Archive } from "./archives/archive.js";
import { recogniseArchive } from "./archives/recognise-archive.js";
import { railLayouts, type Role } from "./layouts.js";
import { refuseXml } from "./refuse-xml.js";

export interface RailTable extends Table<Record<"journey" | "stop", Column> & Partial<Record<Role, Column>>> {
  readonly kind: keyof ReturnType<typeof railLayouts>;
  readonly archive: Archive | undefined;
}

export async function openRailTable(text: TableText, settings: RailCommandSettings): Promise<RailTable> {
  await refuseXml(text);
  const archive = await recogniseArchive(text);
  if (archive) text.findings.add(archive.name);
  // Every layout requires a journey and a stop, and has only roles for columns.
  return { ...(await openTable(text, railLayouts(archive), settings)), archive } as RailTable;
}

/** The columns that serve, in turn, in a row whose cell for `role` is empty. */
export function fallbacksOf(table: RailTable, role: "stop" | "line" | "actual"): Column[] {
  const columns = (table.archive?.fallbacks?.[role] ?? []).flatMap(
    (heading) => otherColumnCalled(table, heading) ?? [],
  );
  for (const { index } of columns) table.findings.describeColumn(index, { role: `${role}, where that is empty` });
  return columns;
}

export function otherColumnCalled({ otherColumns }: RailTable, heading: string): Column | undefined {
  return otherColumns.find((column) => plainName(column.heading) === plainName(heading));
}

export function isNamedByUser({ name }: Column, { columns }: RailCommandSettings): boolean {
  return columns.some((item) => item.split("=")[0]!.trim() === name);
}

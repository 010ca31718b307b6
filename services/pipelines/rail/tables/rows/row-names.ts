import { zoneFinder } from "../../../../core/contract/settings.js";
import type { TimeZone } from "../../../../core/time/time-zone.js";
import { CellError } from "../../../../io/tables/cell-error.js";
import { NO_VALUE } from "../../../../io/tables/numbers.js";
import { detached, type Row } from "../../../../io/tables/row.js";
import type { Column } from "../../../../io/tables/table.js";
import type { RailCommandSettings } from "../../settings.js";
import { fallbacksOf, otherColumnCalled, type RailTable } from "../open-rail-table.js";
import { isSpreadsheetError, ROUNDED, tidyName } from "./name-cells.js";

/** Reads the names in a rail table's rows, and keeps one string for each name, however many rows repeat it. */
export class RowNames {
  readonly defaultZone: TimeZone;
  readonly zoneOf: (network: string) => TimeZone;
  private readonly defaultNetwork: string;
  private readonly known = new Map<string, string>();
  private readonly above: (string | undefined)[] = [];
  private readonly otherStops: Column[];
  private readonly lines: Column[];
  private readonly holdsRunId: Column | undefined;

  constructor(
    private readonly table: RailTable,
    settings: RailCommandSettings,
  ) {
    const { network, line } = table.columns;
    const zoneOf = zoneFinder(settings);
    this.defaultNetwork = settings.network ?? table.name;
    this.defaultZone = zoneOf(this.defaultNetwork);
    this.zoneOf = network ? zoneOf : () => this.defaultZone;
    this.otherStops = fallbacksOf(table, "stop");
    this.lines = line ? [line, ...fallbacksOf(table, "line")] : [];
    const within = table.archive?.runIdWithin;
    this.holdsRunId = within && otherColumnCalled(table, within.heading);
    if (this.holdsRunId) table.findings.describeColumn(this.holdsRunId.index, { role: "holds the run's id" });
  }

  network(row: Row): string {
    const { network } = this.table.columns;
    return network ? this.nameIn(row, network) : this.defaultNetwork;
  }

  /** Returns an empty string if the row names no line. */
  line(row: Row): string {
    for (const column of this.lines) if (!row.isEmpty(column.index)) return this.nameIn(row, column);
    return "";
  }

  journey(row: Row): string {
    return this.required(row, this.table.columns.journey);
  }

  stop(row: Row): string {
    const { stop } = this.table.columns;
    const other = row.isEmpty(stop.index) ? this.otherStops.find(({ index }) => !row.isEmpty(index)) : undefined;
    return this.required(row, other ?? stop);
  }

  /** What the rows of one train have in common: the archive's id of the run, or else the journey and any `run_key`. */
  trainKey(row: Row, journey: string): string {
    const { columns, archive } = this.table;
    const runId = this.holdsRunId && archive!.runIdWithin!.pattern.exec(row.cell(this.holdsRunId.index))?.[0];
    return runId ?? (columns.run_key ? `${journey}\n${row.cell(columns.run_key.index)}` : journey);
  }

  private required(row: Row, column: Column): string {
    if (row.isEmpty(column.index)) throw new CellError(column, "", "is empty.");
    return this.nameIn(row, column);
  }

  /** Most names repeat the row above, and comparing in place spares making a string. */
  private nameIn(row: Row, column: Column): string {
    const { index } = column;
    const above = this.above[index];
    const start = row.startOf(index);
    if (above && above.length === row.endOf(index) - start && row.text.startsWith(above, start)) return above;
    const cell = row.cell(index);
    return (this.above[index] = this.known.get(cell) ?? this.newName(cell, column));
  }

  private newName(slice: string, column: Column): string {
    // The cell is copied, because a slice would keep all the text around it in memory.
    const cell = detached(slice);
    if (ROUNDED.test(cell))
      throw new CellError(column, cell, "was rounded by a spreadsheet. Use the file as it first came.");
    // Rows with no journey would otherwise all join one that is called NaN. A stop may truly have the code NA.
    if (NO_VALUE.test(cell) || isSpreadsheetError(cell)) {
      if (column.name === "journey") throw new CellError(column, cell, "names no train.");
      return column.name === "line" ? "" : cell;
    }
    const name = tidyName(cell);
    this.known.set(cell, name);
    return name;
  }
}

import { nameField } from "../../../../core/contract/event-fields.js";
import { NO_VALUE } from "../../../../io/tables/numbers.js";
import { detached, type Row } from "../../../../io/tables/row.js";
import { headingOf, type Column } from "../../../../io/tables/table.js";
import { type RailTable } from "../open-rail-table.js";
import type { CallLabels } from "../runs/call-row.js";
import { isSpreadsheetError, ROUNDED, tidyName } from "./name-cells.js";

/** Reads what passengers are told of a call. No delay depends on a label, so a bad one is dropped and its row kept. */
export class RowLabels {
  private readonly known = new Map<string, string | undefined>();
  private readonly hasLabels: boolean;

  constructor(private readonly table: RailTable) {
    const { stop_label, headsign, platform, actual_platform } = table.columns;
    this.hasLabels = (stop_label ?? headsign ?? platform ?? actual_platform) !== undefined;
  }

  of(row: Row): CallLabels | undefined {
    if (!this.hasLabels) return undefined;
    const { stop, stop_label, headsign, platform, actual_platform } = this.table.columns;
    return {
      stopName: stop_label?.index === stop.index ? undefined : this.labelIn(row, stop_label),
      headsign: this.labelIn(row, headsign),
      platform: this.labelIn(row, platform),
      actualPlatform: this.labelIn(row, actual_platform),
    };
  }

  private labelIn(row: Row, column: Column | undefined): string | undefined {
    if (!column) return undefined;
    const slice = row.cell(column.index);
    if (this.known.has(slice)) return this.known.get(slice);
    const cell = detached(slice);
    const label = NO_VALUE.test(cell) ? undefined : this.soundLabel(cell, column);
    this.known.set(cell, label);
    return label;
  }

  private soundLabel(cell: string, column: Column): string | undefined {
    const label = tidyName(cell);
    if (!ROUNDED.test(cell) && !isSpreadsheetError(cell) && nameField.safeParse(label).success) return label;
    this.table.findings.add(`labels under ${headingOf(column)} left out where garbled or too long`);
    return undefined;
  }
}

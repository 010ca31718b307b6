import type { RowRecord } from "../../../core/contract/input-record.js";
import type { TableReading } from "../../../core/contract/configured-pipeline.js";
import { zoneFinder } from "../../../core/contract/settings.js";
import { nestedJsonTable } from "../../../io/tables/files/nested-json-table.js";
import { openText, openTexts } from "../../../io/tables/files/table-text.js";
import { mergeByTime, timeOrdered } from "../../../io/tables/time-order.js";
import type { TimedRecords } from "../../../io/tables/timed-record.js";
import { openSavedMessages } from "../feeds/saved-messages.js";
import type { RailCommandSettings } from "../settings.js";
import { unpackTides } from "./archives/tides-package.js";
import { openCallsTable } from "./calls-table.js";
import { openWeatherTable } from "./weather-table.js";

/**
 * Reads the events of calls tables and saved feed messages in time order, with the weather for each of their
 * networks.
 */
export async function* readRailTables(
  files: readonly string[],
  settings: RailCommandSettings,
  reading: TableReading,
): AsyncGenerator<RowRecord[]> {
  const { writeTime, onOpen, explain } = reading;
  const { tables, otherFiles } = await openSavedMessages(files, settings, reading);
  const { callTexts, trips } = await unpackTides(
    await openTexts(otherFiles, settings, nestedJsonTable),
    settings,
    reading,
  );
  for (const text of callTexts) {
    onOpen?.(text.file, text.findings);
    tables.push(await openCallsTable(text, settings, writeTime, trips));
    explain?.(text.file, text.findings);
  }

  const weather: TimedRecords[] = [];
  if (settings.weather !== undefined) {
    const [text, zoneOf] = [await openText(settings.weather, settings), zoneFinder(settings)];
    for (const network of new Set(tables.flatMap(({ networks }) => networks))) {
      weather.push(await timeOrdered(await openWeatherTable(text, network, zoneOf(network), settings, writeTime)));
    }
    explain?.(text.file, text.findings);
  }
  // The weather goes first, because a reading counts from its own time on.
  yield* mergeByTime([...weather, ...tables.map(({ records }) => records)]);
}

import { describeSource } from "../core/contract/input-record.js";
import { SignalboxError } from "../core/errors.js";
import { CellError } from "../io/tables/cell-error.js";
import { openText, type TextSettings } from "../io/tables/files/table-text.js";
import type { Layout } from "../io/tables/headers/headings.js";
import { numberReader } from "../io/tables/number-reader.js";
import { openTable, widthFault } from "../io/tables/open-table.js";
import type { Station } from "./evaluation.js";

const STATION_COLUMNS = {
  required: {
    stop: ["stop id", "stop code", "station code", "code", "ds100", "ds100 slug", "tiploc", "crs", "station", "name"],
    latitude: ["lat", "stop lat", "breite"],
    longitude: ["lon", "lng", "long", "stop lon", "laenge", "länge"],
  },
  optional: { name: ["stop name", "station name"] },
} satisfies Layout;

/** Reads a table of stations, and skips those without coordinates. */
export async function readStations(file: string, settings?: TextSettings): Promise<Station[]> {
  const table = await openTable(await openText(file, settings), { stations: STATION_COLUMNS });
  const { stop, name = stop, ...place } = table.columns;
  const readNumber = numberReader(table, [place.latitude, place.longitude]);
  // A slug has hyphens for spaces.
  const codeIn = (cell: string): string => cell.replace(/slug/i.test(stop.heading) ? /[ -]+/g : / +/g, " ");
  const stations: Station[] = [];
  const faults = table.rows((row) => {
    const fault =
      widthFault(row, table) ??
      CellError.faultOf(() => {
        const [latitude, longitude] = [readNumber(row, place.latitude), readNumber(row, place.longitude)];
        if (latitude === undefined || longitude === undefined) return;
        if (Math.abs(latitude) > 90) throw new CellError(place.latitude, String(latitude), "is not in degrees.");
        if (Math.abs(longitude) > 180) throw new CellError(place.longitude, String(longitude), "is not in degrees.");
        stations.push({ stop: codeIn(row.cell(stop.index)), name: row.cell(name.index), latitude, longitude });
      });
    return fault && `${describeSource({ file, line: row.line })}: ${fault.message}`;
  });
  for await (const [first] of faults) if (first) throw new SignalboxError("unreadable-table", first);
  return stations;
}

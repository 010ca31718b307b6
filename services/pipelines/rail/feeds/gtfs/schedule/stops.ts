import { detached } from "../../../../../io/tables/row.js";
import { passengerName } from "./passenger-name.js";
import type { StaticFiles } from "./static-files.js";
import { eachRow } from "./static-rows.js";
import { endsWithId } from "./trip-index.js";

interface Stop {
  readonly name: string | undefined;
  readonly platformName: string | undefined;
  /** Empty for a station, and for a stop that belongs to none. */
  readonly station: string;
  readonly coordinates: { readonly latitude: number; readonly longitude: number } | undefined;
}

/** The stops of stops.txt, and the stations that they belong to. With no static feed it is empty. */
export class Stops {
  private readonly byId = new Map<string, Stop>();

  async read(files: StaticFiles): Promise<void> {
    const optional = ["stop_name", "platform_code", "parent_station", "stop_lat", "stop_lon"];
    await eachRow(files, "stops.txt", ["stop_id"], optional, (cells) => {
      const [id = "", name = "", platform = "", station = "", latitude = "", longitude = ""] = cells.map(detached);
      const platformName = platform === "" ? undefined : passengerName(platform);
      this.byId.set(id, {
        name: passengerName(name),
        platformName,
        station,
        coordinates: coordinatesOf(latitude, longitude),
      });
    });
  }

  get(id: string): Stop | undefined {
    return this.byId.get(id);
  }

  /** Whether a realtime id means the published stop itself, its station, or another platform there. */
  isSameStation(published: string, given: string): boolean {
    return this.isSameStop(published, given) || this.stationOf(published) === this.stationOf(given);
  }

  /** Whether a realtime id says no more than the published one does. */
  isSameStop(published: string, given: string): boolean {
    if (published === given || this.get(published)?.station === given) return true;
    return this.byId.has(published) && !this.byId.has(given) && endsWithId(published, given);
  }

  /** Whether stops.txt puts two stops together, by their parents or else by their names. Undefined if it cannot tell. */
  areTogether(first: string, second: string): boolean | undefined {
    const [a, b] = [this.get(first), this.get(second)];
    if (a?.station && b?.station) return a.station === b.station;
    if (!a?.name || !b?.name) return undefined;
    // The platforms of a station that has no row of its own are named alike, as "Bay" and "Bay platform 2" are.
    const [one, other] = [a.name, b.name].map((name) => `${name.replace(/\s\d+\w?$/, "")} `) as [string, string];
    return one.startsWith(other) || other.startsWith(one);
  }

  private stationOf(id: string): string {
    return this.get(id)?.station || id;
  }
}

/** Coordinates that cannot be right are left out, since they must not cost a train its timetable. */
function coordinatesOf(...cells: [latitude: string, longitude: string]): Stop["coordinates"] {
  const [latitude = NaN, longitude = NaN] = cells.map((cell) => (cell.trim() === "" ? NaN : Number(cell)));
  const isPlaceholder = latitude === 0 && longitude === 0;
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 && !isPlaceholder ? { latitude, longitude } : undefined;
}

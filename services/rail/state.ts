import type { Archive, Persistent } from "../state/archive.js";
import type { KeyLife } from "../stream/pipeline.js";
import { signalIdStem } from "../stream/signal-id.js";
import type { TimeZone } from "../time/time-zone.js";
import { HOUR_MS, MINUTE_MS } from "../time/units.js";
import { Calendar } from "./calendar.js";
import { Forecaster } from "./forecast/forecaster.js";
import { Journeys } from "./journeys.js";
import { RailRecord } from "./scorecard/rail-record.js";
import type { RailSettings } from "./settings.js";
import { Weather } from "./weather.js";

/** The state of one network. */
export class NetworkState implements Persistent {
  readonly name: string;
  readonly signalIdPrefix: string;
  readonly journeys: Journeys;
  readonly weather: Weather;
  readonly forecaster: Forecaster;
  readonly record: RailRecord;

  constructor(life: KeyLife, settings: RailSettings, zone: TimeZone) {
    this.name = life.key;
    this.signalIdPrefix = `${signalIdStem(life)}/`;
    this.journeys = new Journeys(settings.abandonHours * HOUR_MS);
    this.weather = new Weather(settings.weatherMaxAgeMinutes * MINUTE_MS);
    this.forecaster = new Forecaster(settings, new Calendar(zone, settings.holidays), this.weather);
    this.record = new RailRecord(settings);
  }

  persist(archive: Archive): void {
    for (const part of [this.journeys, this.weather, this.forecaster, this.record]) part.persist(archive);
  }
}

import { DAY_MS, MINUTE_MS } from "../../../core/time/units.js";

/** The share of steps between rows that must go one way for the rows' order to count as evidence. */
const MIN_ORDERED_SHARE = 0.9;

/** Where the clock turned, among the rows that fall in one repeated hour. */
class Turns {
  readonly backLines: number[] = [];
  readonly onLines: number[] = [];
  firstLine = NaN;
  lastLine = NaN;
  private lastWallMs = NaN;

  /** A step counts if it is at least `minStepMs` long, so with 0 a tie counts both ways. */
  add(line: number, wallMs: number, minStepMs: number): void {
    const stepMs = wallMs - this.lastWallMs;
    if (stepMs <= -minStepMs) this.backLines.push(line);
    if (stepMs >= minStepMs) this.onLines.push(line);
    [this.firstLine, this.lastLine, this.lastWallMs] = [this.firstLine || line, line, wallMs];
  }

  /** The line at which the other pass through the hour begins, if the clock turned exactly once. */
  turnLine(isNewestFirst: boolean): number | undefined {
    const lines = isNewestFirst ? this.onLines : this.backLines;
    return lines.length === 1 ? lines[0] : undefined;
  }
}

interface Hour {
  readonly all: Turns;
  readonly byKey: Map<string, Turns>;
  /** Whether rows of other hours lie among this one's, as when the table is grouped by key. */
  isBroken: boolean;
  sharedTurnLine?: number;
}

/** Tells from the order of rows which of them are in the second pass through an hour that the clocks repeat. */
export class RepeatedHours {
  private readonly hours = new Map<number, Hour>();
  private readonly latest = new Map<string, { wallMs: number; isRepeated: boolean }>();
  private readonly steps = { outside: { on: 0, back: 0 }, inside: { on: 0, back: 0 } };
  private previousHour: Hour | undefined;
  private isNewestFirst: boolean | undefined;

  /** With `allowsTies`, as for trades, one key's rows may share a time or be a little out of order. */
  constructor(private readonly allowsTies: boolean) {}

  add(key: string, line: number, wallMs: number, isRepeated: boolean): void {
    const before = this.latest.get(key);
    const steps = isRepeated && before?.isRepeated ? this.steps.inside : this.steps.outside;
    if (before && wallMs !== before.wallMs) steps[wallMs > before.wallMs ? "on" : "back"]++;
    this.latest.set(key, { wallMs, isRepeated });
    const hour = isRepeated ? this.hourAt(wallMs) : undefined;
    if (hour) {
      hour.isBroken ||= hour.byKey.size > 0 && hour !== this.previousHour;
      hour.all.add(line, wallMs, MINUTE_MS);
      if (!hour.byKey.has(key)) hour.byKey.set(key, new Turns());
      hour.byKey.get(key)!.add(line, wallMs, this.allowsTies ? MINUTE_MS : 0);
    }
    this.previousHour = hour;
  }

  /** Draws the conclusions, once every row has been added. Returns whether any row is in a repeated hour. */
  finish(): boolean {
    const { outside, inside } = this.steps;
    const hasOutside = outside.on + outside.back > 0;
    const { on, back } = hasOutside ? outside : inside;
    if (on === back || (hasOutside && Math.max(on, back) < MIN_ORDERED_SHARE * (on + back))) return false;
    this.isNewestFirst = back > on;
    for (const hour of this.hours.values()) {
      const line = hour.isBroken ? undefined : hour.all.turnLine(this.isNewestFirst);
      const spans = ({ firstLine, lastLine }: Turns): boolean => firstLine < line! && line! <= lastLine;
      if (line !== undefined && [...hour.byKey.values()].some(spans)) hour.sharedTurnLine = line;
    }
    return this.hours.size > 0;
  }

  /** Returns undefined where the order does not settle it. */
  isSecondPass(key: string, line: number, wallMs: number): boolean | undefined {
    if (this.isNewestFirst === undefined) return undefined;
    const hour = this.hourAt(wallMs);
    const turnLine = hour.sharedTurnLine ?? hour.byKey.get(key)?.turnLine(this.isNewestFirst);
    return turnLine === undefined ? undefined : line >= turnLine !== this.isNewestFirst;
  }

  private hourAt(wallMs: number): Hour {
    const day = Math.floor(wallMs / DAY_MS);
    if (!this.hours.has(day)) this.hours.set(day, { all: new Turns(), byKey: new Map(), isBroken: false });
    return this.hours.get(day)!;
  }
}

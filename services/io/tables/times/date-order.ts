import { SignalboxError } from "../../../core/errors.js";
import { HOUR_MS } from "../../../core/time/units.js";
import { mostly } from "../majority.js";
import type { Table } from "../table.js";
import { hasTaiwaneseYear, needsOrder, parseDate, type DateOrder } from "./dates.js";
import type { TimeParts } from "./time-parts.js";

/** An order wins if its proofs outnumber the other order's a hundred to one, which allows for typos. */
const PROOFS_PER_TYPO = 100;
/** A lone date against this many proofs is a typo too. */
const PROOFS_PER_LONE_TYPO = 10;
export const ORDER_NAMES: Readonly<Record<DateOrder, string>> = {
  dmy: "day first",
  mdy: "month first",
  ymd: "year first",
  roc: "years of Taiwan's calendar",
  thai: "day first, with years of Thailand's calendar",
};

/** Extracts the times from a row, given a function that reads its cells. */
export type TimesIn = (cell: (index: number) => string) => TimeParts[];

interface DateAtLine {
  readonly date: string;
  readonly line: number;
}

/**
 * Infers the date order by reading until a date fits only one order. Returns undefined if the first rows need no order.
 * `usual` is the layout's order, which applies if no date contradicts it.
 */
export async function dateOrderOf(
  table: Table,
  timesIn: TimesIn,
  given?: DateOrder,
  usual?: DateOrder,
): Promise<DateOrder | undefined> {
  const dates = table.sample
    .flatMap((cells) => timesIn((index) => cells[index] ?? "").map(({ date }) => date))
    .filter((date) => /\d/.test(date));
  const doubtful = new Set([...new Set(dates)].filter(needsOrder));
  const headings = table.findings.columns.map(({ heading }) => heading).join();
  const areUnbroken = mostly(dates, (date) => /^\d{7}$/.test(date) && doubtful.has(date));
  const isTaiwanese = mostly(dates, hasTaiwaneseYear, 0.1) || (areUnbroken && /\p{Script=Han}/u.test(headings));
  let order: DateOrder | undefined = isTaiwanese && (given ?? "ymd") === "ymd" ? "roc" : given;
  if (!order && areUnbroken) {
    const finding = `${table.file}: "${dates[0]!}" could count its years from 1911, as in Taiwan, or from 1900.`;
    throw new SignalboxError(
      "ambiguous-date",
      `${finding} For Taiwan, pass --date-order roc. Otherwise write the years in full.`,
    );
  }
  if (!order && doubtful.size > 0) {
    // An odd date among others that show their order costs only its own row.
    const isOdd =
      dates.length > 2 &&
      dates.filter((date) => doubtful.has(date)).length <= Math.max(1, dates.length / PROOFS_PER_TYPO);
    order = await inferred(table, timesIn, usual).catch((error: unknown) => {
      if (isOdd && error instanceof SignalboxError && error.code === "ambiguous-date") return undefined;
      throw error;
    });
    if (order === "dmy" && /\p{Script=Thai}/u.test(headings)) order = "thai";
  }
  if (!order) return undefined;
  table.findings.add(ORDER_NAMES[order]);
  table.findings.pinningOptions.set("--date-order", order);
  return order;
}

async function inferred(table: Table, timesIn: TimesIn, usual: DateOrder | undefined): Promise<DateOrder> {
  const evidence = new DateOrderEvidence();
  let rowCount = 0;
  const batches = table.rows((row) => {
    rowCount++;
    for (const time of timesIn((index) => (index < row.width ? row.cell(index) : ""))) evidence.add(time, row.line);
    return undefined;
  });
  for await (const _ of batches) if (evidence.isProven && rowCount >= table.sample.length) break;

  const refusal = ({ date, line }: DateAtLine, problem: string, orders = "dmy or mdy"): SignalboxError =>
    new SignalboxError(
      "ambiguous-date",
      `${table.file} line ${line}: "${date}" ${problem}. Pass --date-order ${orders}.`,
    );
  const { dmy, mdy } = evidence.proofs;
  if (evidence.hasTaiwaneseYears) return "roc";
  if (evidence.mayStartWithYear)
    throw refusal(evidence.first!, "could begin or end with its year", "dmy, mdy or ymd (or roc for Taiwan's years)");
  const outvotes = (proofs: number, typos: number): boolean =>
    proofs > (typos === 1 ? PROOFS_PER_LONE_TYPO : PROOFS_PER_TYPO * typos);
  if (outvotes(dmy.count, mdy.count)) return "dmy";
  if (outvotes(mdy.count, dmy.count)) return "mdy";
  if (dmy.first && mdy.first)
    throw refusal(
      dmy.first,
      `has its day first, but "${mdy.first.date}" on line ${mdy.first.line} has its month first`,
    );

  const { ambiguous } = evidence;
  // Nobody who writes dates with points puts the month first.
  const order =
    usual ?? evidence.continuousOrder ?? (!ambiguous || /\d\.\s?\d/.test(ambiguous.date) ? "dmy" : undefined);
  if (order) return order;
  const [asDmy, asMdy] = (["dmy", "mdy"] as const).map((each) =>
    new Date(parseDate(ambiguous!.date, each)).toLocaleDateString("en-GB", {
      day: "numeric",
      month: "long",
      timeZone: "UTC",
    }),
  );
  throw refusal(ambiguous!, `could be ${asDmy!} or ${asMdy!}, and no other row settles it`);
}

class DateOrderEvidence {
  readonly proofs: Record<"dmy" | "mdy", { count: number; first?: DateAtLine }> = {
    dmy: { count: 0 },
    mdy: { count: 0 },
  };
  first: DateAtLine | undefined;
  /** The first date that means a different day in each order. */
  ambiguous: DateAtLine | undefined;
  private readonly readings = new Map<string, { dmy: number; mdy: number } | undefined>();
  private readonly longestStepMs = { dmy: 0, mdy: 0 };
  private last = { dmy: NaN, mdy: NaN };

  get isProven(): boolean {
    return this.proofs.dmy.count + this.proofs.mdy.count > 0;
  }

  /** Whether short years such as 99 lead up to Taiwan's year 100, which was 2011. */
  get hasTaiwaneseYears(): boolean {
    return [...this.readings.keys()].filter(hasTaiwaneseYear).length > 1;
  }

  /** The order in which the rows run straight through midnight, if in the other order they would jump a month. */
  get continuousOrder(): DateOrder | undefined {
    const continuous = (["dmy", "mdy"] as const).filter((order) => this.longestStepMs[order] <= 3 * HOUR_MS);
    return continuous.length === 1 ? continuous[0] : undefined;
  }

  /**
   * Whether dates such as 210304 or 21-03-04 may start with a short year. With separators, the last field must vary
   * more than the first or, with hyphens, as much.
   */
  get mayStartWithYear(): boolean {
    const dates = [...this.readings].flatMap(([date, reading]) => (reading ? [date] : []));
    if (dates.some((date) => /^\d{6}$/.test(date))) return true;
    const fields = dates.map((date) => /^\D*(\d\d)(\D+)\d\d?\D+(\d\d)\D*$/.exec(date));
    if (fields.some((each) => !each) || dates.some((date) => Number.isNaN(parseDate(date, "ymd")))) return false;
    const [firsts, lasts] = [1, 3].map((at) => new Set(fields.map((each) => each![at])).size) as [number, number];
    return lasts > firsts || (lasts === firsts && fields[0]?.[2] === "-");
  }

  add({ date, clockMs = 0 }: TimeParts, line: number): void {
    if (!this.readings.has(date))
      this.readings.set(
        date,
        needsOrder(date) ? { dmy: parseDate(date, "dmy"), mdy: parseDate(date, "mdy") } : undefined,
      );
    const reading = this.readings.get(date);
    if (!reading) return;
    const dateAtLine = { date, line };
    this.first ??= dateAtLine;
    if (reading.dmy !== reading.mdy) this.ambiguous ??= dateAtLine;
    for (const [order, other] of [
      ["dmy", "mdy"],
      ["mdy", "dmy"],
    ] as const) {
      if (Number.isNaN(reading[other]) && !Number.isNaN(reading[order])) {
        this.proofs[order].count++;
        this.proofs[order].first ??= dateAtLine;
      }
      const stepMs = Math.abs(reading[order] + clockMs - this.last[order]);
      if (stepMs > this.longestStepMs[order]) this.longestStepMs[order] = stepMs;
      this.last[order] = reading[order] + clockMs;
    }
  }
}

import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { Random } from "../../../../core/state/random.js";
import { formatIsoDay } from "../../../../core/time/iso.js";
import { DAY_MS } from "../../../../core/time/units.js";
import { Replay } from "../../../../runtime/replay/replay.js";
import { scratchFile } from "../../../../testing/command.js";
import { dailyPipeline } from "../../pipeline.js";
import { Summariser } from "../../reports/from-days.js";
import { dailySettingsSchema } from "../../settings.js";
import { readDailyTables } from "../daily-tables.js";
import { FastPath } from "./fast-path.js";
import { KnownTickers } from "./known-tickers.js";
import { parsedChunks } from "./parsed-chunks.js";
import { CLOSE } from "./plain-days.js";

const NEVER = Infinity;
const COLUMNS = ["ticker", "date", "open", "close", "adj_close", "low", "high", "volume", "note"];
const TICKERS = ["A", "AB", "BRK.B", "7203", "SPXW 240621C05000000", "Škoda", "平安银行"];
const ODD_CELLS = [
  ...["", " ", "x", "N/A", "0", "0.0", "-1", "-2.5", ".5", "5.", "1.2.3", "1e2", " 7", "7\t", "1,234", '"7"', '"'],
  ...["41.290000915527344", "9007199254740993.5", "9".repeat(15), "9".repeat(19), `0.${"0".repeat(18)}1`],
  ...["2020-02-30", "2020-13-01", "2020-01-00", "1799-12-31", "2199-01-01", "2020-1-02", "2020-01-02 10:00"],
  ...["A ", "\u00a0A", '"A"', "S\u030ckoda", "__proto__", "A\rB", "\0"],
];

/** A table whose rows are mostly sound, with repeated dates, and spoiled at the rate of one in `spoilEvery`. */
function tableOf(random, rowCount, spoilEvery) {
  const pick = (items) => items[random.below(items.length)];
  const [columns, delimiter, lineEnd] = [
    random.shuffle([...COLUMNS]),
    pick([",", ",", "\t", ";"]),
    pick(["\n", "\r\n"]),
  ];
  const quoted = pick([[], [], ["ticker", "date"], COLUMNS]);
  const lineOf = (cells) =>
    columns.map((name) => (quoted.includes(name) ? `"${cells[name]}"` : cells[name])).join(delimiter);
  let dayCount = 0;
  function soundCells() {
    dayCount += 0.4;
    const close = (50 + random.uniform()).toFixed(pick([2, 2, 4, 15]));
    return {
      ...{ ticker: pick(TICKERS), date: formatIsoDay(Date.UTC(1900, 0) + (dayCount + random.below(200)) * DAY_MS) },
      ...{ open: close, close, adj_close: close, low: (49 - random.uniform()).toFixed(2), high: "52.25", note: "" },
      // The sum of fractions depends on their order.
      volume: (1000 * random.uniform()).toFixed(2),
    };
  }
  const spoilers = [
    (cells) => lineOf({ ...cells, [pick(columns)]: pick(ODD_CELLS) }),
    (cells) => lineOf({ ...cells, [pick(columns)]: pick(ODD_CELLS) }),
    (cells) => lineOf({ ...cells, [pick(columns)]: pick(ODD_CELLS) }),
    (cells) => lineOf({ ...cells, open: "" }) + lineEnd + lineOf({ ...cells, close: "51.5" }),
    (cells) => lineOf({ ...cells, note: `"${lineEnd}${lineOf(soundCells())}${lineEnd}"` }),
    (cells) => lineOf(cells).slice(0, random.below(60)),
    (cells) => lineOf(cells) + pick([delimiter, `${delimiter}1`, "\r", lineEnd, `\r${lineOf(soundCells())}`]),
    () => columns.join(delimiter),
  ];
  const lines = Array.from({ length: rowCount }, (_, index) =>
    (index > 50 && random.below(spoilEvery) === 0 ? pick(spoilers) : lineOf)(soundCells()),
  );
  return (
    pick(["", "\ufeff", `Prices${lineEnd}`]) + [columns.join(delimiter), ...lines].join(lineEnd) + pick(["", lineEnd])
  );
}

/** All that a user could learn from reading the files, in the order in which it is told. */
async function outcomeOf(pipeline, batches) {
  const [replay, told] = [new Replay(pipeline), []];
  try {
    for await (const { warnings, rejections } of replay.run(batches)) told.push(...warnings, ...rejections);
  } catch (error) {
    told.push(error.message);
  }
  const states = replay.states().map((state) => [state.ticker, state.dayCount, state.summaries()]);
  return [...told, ...states].map((each) => JSON.stringify(each));
}

async function expectBothPathsEqual(files, threadAfterBytes, given = {}) {
  const [settings, fastPath] = [dailySettingsSchema.parse(given), new FastPath(Date.now(), threadAfterBytes)];
  const summariser = new Summariser(settings, fastPath);
  const outcome = await outcomeOf(summariser.pipeline, summariser.readTables(files, {}));
  const general = await outcomeOf(dailyPipeline(), readDailyTables(files, settings, {}));
  expect(outcome.find((each, index) => each !== general[index])).toBeUndefined();
  expect(outcome).toHaveLength(general.length);
  return fastPath.takenCount;
}

test("the fast path and the general one agree, on malformed tables too", async () => {
  const random = new Random(1);
  let takenCount = 0;
  for (let round = 0; round < 10; round++) {
    const tables = Array.from({ length: 1 + (round % 2) }, () => tableOf(random, 1500, [5, 30, 200][round % 3]));
    const files = tables.map((table, index) => scratchFile(`${index}.csv`, table));
    // A named encoding is read in chunks that end within lines and characters.
    const settings = round % 5 === 4 ? { encoding: "utf-8" } : {};
    takenCount += await expectBothPathsEqual(files, round % 8 === 7 ? 20_000 : NEVER, settings);
  }
  expect(takenCount).toBeGreaterThan(4000);
});

test("they agree on a table that is long enough for the thread to reuse its blocks", async () => {
  const file = scratchFile("a.csv", tableOf(new Random(2), 33_000, 300));
  expect(statSync(file).size).toBeGreaterThan(2 ** 21);
  expect(await expectBothPathsEqual([file], 0)).toBeGreaterThan(16_000);
});

test("the lines that the thread read ahead come before the error that ended the file", async () => {
  function* bytes() {
    yield Buffer.from("1\nx\n2\n");
    throw new Error("cut short");
  }
  const groups = parsedChunks(bytes(), { delimiter: 0x2c, roles: Uint8Array.of(CLOSE) }, 0);
  expect((await groups.next()).value).toMatchObject([{ first: 0, end: 2 }]);
  await expect(groups.next()).rejects.toThrow("cut short");
});

test("tickers with one hash are told apart", () => {
  const [tickers, names] = [new KnownTickers(), Array.from({ length: 200 }, (_, index) => `T${index}`)];
  for (const name of names) tickers.set(name, { name });
  const find = (name) => tickers.find(Buffer.from(`,${name},`), 1, 1 + name.length, 7)?.name;
  expect([...names, ...names, "T"].map(find)).toEqual([...names, ...names, undefined]);
});

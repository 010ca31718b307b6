import { existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { TransientError } from "../../io/feeds/reconnecting.js";
import { scratchFolder } from "../../testing/command.js";
import { saveHistory } from "./save-history.js";

const SENSORS = ["a", 'b,"é"'];
const reading = (sensor, index) => ({
  at: `2024-01-01T00:0${index >> 1}:00Z`,
  sensor,
  value: index === 3 ? "x\ny" : index,
});
const MINUTE_ONE_MS = Date.UTC(2024, 0, 1, 0, 1);

/** Six readings a sensor, two to a minute and three to a page. */
const historyOf = (fields) => ({
  description: "readings",
  series: SENSORS,
  columns: ["at", "sensor", "value"],
  defaultSpanMs: 1e12,
  async *read(sensor, { fromMs }) {
    const all = [0, 1, 2, 3, 4, 5].map((index) => reading(sensor, index)).filter(({ at }) => Date.parse(at) >= fromMs);
    yield* [all.slice(0, 3), all.slice(3)];
  },
  ...fields,
});

function save(file, request, history = historyOf(), warnings = []) {
  const monitor = { interrupted: () => undefined, warn: (message) => warnings.push(message) };
  return saveHistory(history, { file, ...request }, { signal: new AbortController().signal, monitor });
}
const newFile = (name = "out.csv") => join(scratchFolder(), name);

test.each(["out.csv", "out.jsonl"])("%s, cut at any byte, is completed to the same bytes", async (name) => {
  const file = newFile(name);
  expect(await save(file)).toBe(12);
  const whole = readFileSync(file);
  for (let length = 0; length <= whole.length; length += name === "out.csv" ? 1 : 7) {
    truncateSync(file, length);
    await save(file);
    expect(readFileSync(file, "utf8")).toBe(whole.toString());
  }
});

test("a later run extends a file as if it had been one, and adds a new series from the same start", async () => {
  const [file, other] = [newFile(), newFile()];
  expect([await save(file, { toMs: MINUTE_ONE_MS }), await save(file), await save(file), await save(other)]).toEqual([
    4, 8, 0, 12,
  ]);
  expect(readFileSync(file, "utf8")).toBe(readFileSync(other, "utf8"));
  expect(await save(file, {}, historyOf({ series: ["c", "a"] }))).toBe(6);
});

test("a failure between two rows of the same time loses and repeats neither", async () => {
  const [file, other] = [newFile(), newFile()];
  let failures = 1;
  async function* read(...request) {
    for await (const page of historyOf().read(...request)) {
      yield page;
      if (failures-- > 0) throw new TransientError("server", "Busy.");
    }
  }
  await Promise.all([save(file, {}, historyOf({ read })), save(other)]);
  expect(readFileSync(file, "utf8")).toBe(readFileSync(other, "utf8"));
});

test.each([
  [
    "was not downloaded",
    (file) => writeFileSync(file, "at,sensor,value\n2020-01-01T00:00Z,a,1"),
    /no .*download shows/,
  ],
  ["replaced a download", async (file) => (await save(file), writeFileSync(file, "at,sensor,value\n2020")), /replaced/],
  [
    "holds another history",
    (file) => save(file, {}, historyOf({ description: "totals" })),
    /holds totals, and not readings/,
  ],
  ["has a line added", async (file) => (await save(file), writeFileSync(file, "note\n", { flag: "a" })), /line 14/],
  ["starts later", (file) => save(file, { fromMs: MINUTE_ONE_MS }), /only be extended at its end/],
])("a file that %s is left alone", async (_, prepare, message) => {
  const file = newFile();
  await prepare(file);
  const before = readFileSync(file, "utf8");
  await expect(save(file, { fromMs: Date.UTC(2024, 0, 1) })).rejects.toThrow(message);
  expect(readFileSync(file, "utf8")).toBe(before);
});

test("a series without rows is named, and a download without any fails and leaves no file", async () => {
  const [file, warnings] = [newFile(), []];
  await expect(save(file, { fromMs: Date.UTC(2024, 1, 1) })).rejects.toThrow(/no readings for a, b/);
  expect(readdirSync(dirname(file))).toEqual([]);
  const read = (sensor, span) => historyOf().read(sensor, sensor === "a" ? span : { fromMs: Infinity });
  await save(file, {}, historyOf({ read }), warnings);
  expect([existsSync(file), warnings]).toEqual([true, [expect.stringContaining("no readings for b")]]);
});

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseLines, scratchFile, scratchFolder, signalbox } from "../../testing/command.js";
import { duckdb } from "../../testing/duckdb.js";

/** Drops nulls, and spells integers and times alike, since Parquet has one null for absent and null fields. */
function plain(value) {
  if (typeof value === "bigint") return Number(value);
  if (value instanceof Date || /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(typeof value === "string" ? value : ""))
    return new Date(value).getTime();
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([name, each]) => (each === null ? [] : [[name, plain(each)]])),
  );
}

const BARS = Array.from(
  { length: 60 },
  (_, at) => `${1704187800 + 60 * at},10.5,11,10,${10 + (at % 7) / 10},${at % 9}\n`,
);
const barsFile = () => scratchFile("X.csv", `time,open,high,low,close,volume\n${BARS.join("")}`);

test("DuckDB reads the signals that replay writes, with their nested fields", async () => {
  const calls = [1, 2, 3].map((seq) => `J,${seq},S${seq},2024-01-02T09:${seq}0:00Z,2024-01-02T09:${seq}1:00Z\n`);
  const file = scratchFile("calls.csv", `journey,seq,stop,scheduled_arrival,actual_arrival\n${calls.join("")}`);
  const out = join(scratchFolder(), "s.parquet");
  const [{ stdout }] = await Promise.all(
    [[], ["--out", out]].map((more) => signalbox(["replay", "rail", file, ...more])),
  );
  expect(parseLines(stdout)[0].forecasts).toHaveLength(2);
  expect(plain(await duckdb(`FROM '${out}'`))).toEqual(plain(parseLines(stdout)));
});

test("the features in Parquet equal those in CSV, read back, and are never overwritten as input", async () => {
  const [bars, folder] = [barsFile(), scratchFolder()];
  const [csv, parquet] = [join(folder, "f.csv"), join(folder, "f.parquet")];
  await Promise.all([csv, parquet].map((out) => signalbox(["features", "market", bars, "--out", out])));
  const rows = await duckdb(`FROM '${parquet}'`);
  expect(rows[59].timestamp).toEqual(new Date("2024-01-02T10:29:00Z"));
  expect(plain(rows)).toEqual(plain(await duckdb(`FROM '${csv}'`)));
  const [again, onto] = await Promise.all(
    [[], ["--out", parquet]].map((more) => signalbox(["features", "market", parquet, ...more])),
  );
  expect(again.stdout).toBe(readFileSync(csv, "utf8"));
  expect(onto.stderr).toContain("would overwrite the input");
});

test("a job that fails leaves the earlier file, and one with no signals writes the columns", async () => {
  const folder = scratchFolder();
  const [kept, empty] = [join(folder, "kept.jsonl"), join(folder, "empty.parquet")];
  writeFileSync(kept, "earlier");
  const log = scratchFile("a.jsonl", '{"type":"bar","symbol":"X","time":0,"open":1,"high":1,"low":1,"close":1}\n');
  const clock = scratchFile("b.jsonl", '{"type":"clock","network":"n","time":"2024-01-02T09:00:00Z"}\n');
  const [failed] = await Promise.all([
    signalbox(["replay", "market", log, scratchFile("bad.csv", "nothing\n"), "--out", kept]),
    signalbox(["replay", "rail", clock, "--out", empty]),
  ]);
  expect([failed.code, readFileSync(kept, "utf8")]).toEqual([1, "earlier"]);
  expect(readdirSync(folder).sort()).toEqual(["empty.parquet", "kept.jsonl"]);
  expect(await duckdb(`SELECT journey, time FROM '${empty}'`)).toEqual([]);
});

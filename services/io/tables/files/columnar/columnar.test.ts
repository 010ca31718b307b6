import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { daily } from "../../../../pipelines/daily/definition.js";
import { market } from "../../../../pipelines/market/definition.js";
import { scratchFile, scratchFolder } from "../../../../testing/command.js";
import { duckdb } from "../../../../testing/duckdb.js";
import { readWith } from "../../../../testing/tables.js";
import { openText } from "../table-text.js";
import { groupParts } from "./partitions.js";

// pandas, pyarrow and polars wrote these from the same three days in Tokyo.
const sample = (name) => new URL(`../../../../testing/columnar/${name}`, import.meta.url).pathname;
const BARS = `SELECT ['A/B', 'C'][i % 2 + 1] AS symbol, TIMESTAMP '2024-01-02 09:30' + INTERVAL (i // 2) MINUTE AS time,
  (97.15 + i % 7 / 100)::DECIMAL(20, 3) AS open, 98.1::FLOAT AS high, 96.5::DECIMAL(6, 2) AS low, open::DOUBLE AS close,
  i * 7 % 100 AS volume FROM range(2500) t(i)`;

async function written(query, name, options = "FORMAT parquet") {
  const file = join(scratchFolder(), name);
  await duckdb(`COPY (${query}) TO '${file}' (${options})`);
  return file;
}

test("Parquet in each codec, and a partitioned folder, give the events of the CSV", async () => {
  const eventsOf = async (file) => (await readWith(market, [file], { timezone: "America/New_York" })).events;
  const expected = await eventsOf(await written(BARS, "b.csv", "FORMAT csv"));
  expect(expected).toHaveLength(2500);
  for (const codec of ["snappy", "zstd", "gzip", "lz4", "brotli", "uncompressed"]) {
    const file = await written(BARS, "b.parquet", `FORMAT parquet, COMPRESSION ${codec}, ROW_GROUP_SIZE 2048`);
    expect(JSON.stringify(await eventsOf(file))).toBe(JSON.stringify(expected));
  }
  const folder = await written(`SELECT *, 2024 AS y FROM (${BARS})`, "b", "FORMAT parquet, PARTITION_BY (symbol, y)");
  writeFileSync(join(folder, "_SUCCESS"), "");
  expect(JSON.stringify(await eventsOf(folder))).toBe(JSON.stringify(expected));
});

test("each type is spelled without loss", async () => {
  const text = await openText(
    await written(
      `SELECT 9007199254740993 AS id, -0.05::DECIMAL(30, 10) AS d, 'nan'::DOUBLE AS n, true AS b, [1] AS list,
        {'x': NULL::INT, 'y': 2} AS s, TIMESTAMP_NS '1969-12-31 23:59:59.123456789' AS t, DATE '1960-02-29' AS day,
        TIME '09:15:00.25' AS clock, 'a' || chr(9) || '"b"' || chr(10) || 'c' AS note`,
      "t.parquet",
    ),
  );
  let content = "";
  for await (const chunk of text.bytes()) content += chunk;
  expect(content).toBe(
    "id\td\tn\tb\ts.x\ts.y\tt\tday\tclock\tnote\n" +
      '9007199254740993\t-0.05\t\ttrue\t\t2\t1969-12-31 23:59:59.123456789\t1960-02-29\t09:15:00.250\t"a\t""b""\nc"\n',
  );
  expect([...text.typedColumns]).toEqual([0, 1, 2, 4, 5]);
  expect([...text.findings].join()).toContain("left out list");
});

test.each([
  "lz4.feather",
  "zstd.arrow",
  "stream.arrows",
  "unnamed-index.parquet",
  "two-levels.parquet",
  "int96.parquet",
])("%s keeps a zoned midnight on its day, and is refused when cut short", async (name) => {
  const bytes = readFileSync(sample(name));
  for (const file of [sample(name), scratchFile(`${name}.gz`, gzipSync(bytes))]) {
    const { events } = await readWith(daily, [file], { decimal: "comma" });
    expect(events.map(({ date, close }) => `${date} ${close}`)).toEqual([
      "2024-01-02 10.2",
      "2024-01-03 10.3",
      "2024-01-04 10.4",
    ]);
  }
  expect((await readWith(market, [sample(name)])).events[0].time).toBe("2024-01-01T15:00:00Z");
  await expect(readWith(daily, { [name]: bytes.subarray(0, -30) })).rejects.toThrow("damaged or cut short");
});

test("a header of digits is not taken for a row", async () => {
  const file = await written(
    `SELECT time AS "0", open AS "1", high AS "2", low AS "3", close AS "4" FROM (${BARS}) WHERE symbol = 'C'`,
    "b.parquet",
  );
  const { events, faults } = await readWith(market, [file], { columns: "time,open,high,low,close" });
  expect([events.length, faults]).toEqual([1250, []]);
});

test("files that only their names tell apart are separate tables", () => {
  const namesOf = (...paths) => groupParts("/data/all", paths).map(({ name }) => name);
  expect(namesOf("600519.parquet", "000001.parquet", "year=2024/AAPL.parquet")).toEqual(["000001", "600519", "AAPL"]);
  expect(namesOf("A/bars.parquet", "B/bars.parquet")).toEqual(["A", "B"]);
  expect(groupParts("/data/all", ["part-10.parquet", "part-2.parquet"])).toEqual([
    { name: "all", paths: ["part-2.parquet", "part-10.parquet"] },
  ]);
});

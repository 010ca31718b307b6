import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../testing/command.js";
import { duckdb } from "../../../testing/duckdb.js";
import { ParquetTable } from "./parquet-table.js";

test("a field or a type that comes in a later row group loses nothing", async () => {
  const file = join(scratchFolder(), "t.parquet");
  const table = new ParquetTable(file, { fields: new Map([["n", "integer"]]) }, "json");
  const time = "2024-01-02T03:04:05Z";
  await table.addGroup([{ n: 1, time, when: time, any: 1, list: [], inner: null }]);
  await table.addGroup([{ n: 2, time, when: time, any: "one", list: [{ a: [1, null] }, null], inner: {} }]);
  await table.addGroup([{ n: 2.5, when: "soon", any: [true], inner: { day: "2024-01-02" }, late: false }]);
  await table.finish();
  const at = new Date(time);
  expect(await duckdb(`FROM '${file}'`)).toEqual([
    { n: 1, time: at, when: time, any: "1", list: [], inner: null, late: null },
    { n: 2, time: at, when: time, any: '"one"', list: [{ a: [1, null] }, null], inner: { day: null }, late: null },
    {
      n: 2.5,
      time: null,
      when: "soon",
      any: "[true]",
      list: null,
      inner: { day: new Date("2024-01-02") },
      late: false,
    },
  ]);
});

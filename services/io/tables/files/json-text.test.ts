import { truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFile } from "../../../testing/command.js";
import { openText } from "./table-text.js";

test("JSON beyond the limit is refused with the way forward", async () => {
  const file = scratchFile("big.json", `[${'{"t":1,"c":2},\n'.repeat(100)}`);
  truncateSync(file, 900e6);
  await expect(openText(file)).rejects.toThrow(/JSON of over \d+ MB.*Parquet or CSV/);
});

test("only the columns that hold numbers are typed", async () => {
  const { typedColumns } = await openText(
    scratchFile("t.json", '[{"a":1.5,"b":"1,5","c":2},{"a":null,"b":2,"c":"n/a"}]'),
  );
  expect([...typedColumns]).toEqual([0, 2]);
});

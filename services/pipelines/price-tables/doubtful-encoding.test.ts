import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readWith } from "../../testing/tables.js";
import { daily } from "../daily/definition.js";
import { market } from "../market/definition.js";

const TIED = "格力";
const rowsOf = (name) => `${name},2024-01-02,5,7,4,6\n`;
const tableOf = (name, heading = "symbol") => `${heading},date,open,high,low,close\n${rowsOf(name)}`;
const read = (text, codePage, settings = {}, pipeline = market) =>
  readWith(pipeline, { "A.csv": iconv.encode(text, codePage) }, settings);

test("a symbol that fits two code pages is refused with both, and --encoding settles it", async () => {
  for (const pipeline of [market, daily])
    await expect(read(tableOf(TIED), "gbk", {}, pipeline)).rejects.toThrow(
      new RegExp(`GBK gives "${TIED}", and .* gives ".+"\\. Pass --encoding gbk or --encoding `),
    );
  expect((await read(tableOf(TIED), "gbk", { encoding: "gbk" })).events[0].symbol).toBe(TIED);
});

test("so is one that comes late", async () => {
  const text = tableOf("ACME") + rowsOf("ACME").repeat(8000) + rowsOf(TIED);
  await expect(read(text, "gbk", {}, daily)).rejects.toThrow("too little text to show its encoding");
});

test.each([
  ["in an ignored column", tableOf(TIED, "Remark")],
  ["under a known heading in that code page", tableOf(TIED, "代码")],
])("the same name %s is read in silence", async (_, text) => {
  const { events, said } = await read(text, "gbk");
  expect([events.length, said]).toEqual([1, expect.not.stringContaining("--encoding")]);
});

test("a name that may be Western is read so, with a warning if it may be something else", async () => {
  const { events, said } = await read(tableOf("Maďarsko"), "windows-1250");
  expect([events[0].symbol, said]).toEqual(["Maïarsko", expect.stringContaining('Windows-1250 gives "Maďarsko"')]);
});

test("ordinary Western names get no warning", async () => {
  for (const name of ["Zürich", "Genève", "Société Générale", "São Paulo", "Ørsted", "A Coruña", "5 €", "£5", "°C"]) {
    const { events, said } = await read(tableOf(name), "windows-1252");
    expect([events[0].symbol, said]).toEqual([name, expect.not.stringContaining("--encoding")]);
  }
});

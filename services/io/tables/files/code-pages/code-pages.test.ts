import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { scratchFile } from "../../../../testing/command.js";
import { openText } from "../table-text.js";

const tableOf = (name) => `ticker,date,close\n${name},2024-01-02,10.5\n${name},2024-01-03,10.6\n`;

async function read(bytes, settings = {}) {
  const { findings, ...text } = await openText(scratchFile("t.csv", bytes), settings);
  let content = "";
  for await (const chunk of text.bytes()) content += chunk.toString("latin1");
  const pinned = findings.pinningOptions.get("--encoding");
  return { content: Buffer.from(content, "latin1").toString(), warnings: [...findings.warnings].join(), pinned };
}

test.each([
  ["gbk", ["平安银行", "贵州茅台", "茅台", "日期,开盘,收盘"]],
  ["windows-1251", ["Сбербанк", "ГАЗПРОМ", "Дата"]],
  ["shift_jis", ["トヨタ自動車", "日付,始値", "ｿﾌﾄﾊﾞﾝｸ"]],
  ["euc-kr", ["삼성전자", "날짜,종가"]],
  ["big5", ["台積電", "開盤價"]],
  ["windows-1250", ["Łódź", "ČEZ", "Komerční banka", "Plzeň", "Żywiec"]],
  ["windows-1254", ["Şişecam", "Kapanış", "İş Bankası"]],
  ["windows-1252", ["Zürich", "Genève", "Société Générale", "São Paulo", "Ørsted", "A Coruña", "5 €", "£5", "°C"]],
])("one short name in %s is read", async (encoding, names) => {
  for (const name of names) {
    const { content, pinned } = await read(iconv.encode(tableOf(name), encoding));
    expect({ content, pinned }).toEqual({ content: tableOf(name), pinned: encoding });
  }
});

test("the option names the code page", async () => {
  const bytes = iconv.encode(tableOf("Győr"), "windows-1250");
  expect(await read(bytes, { encoding: "cp1252" })).toEqual({
    content: tableOf("Gyõr"),
    warnings: "",
    pinned: "cp1252",
  });
  await expect(read(bytes, { encoding: "klingon" })).rejects.toThrow('There is no encoding "klingon"');
});

test("the option wins over UTF-8, with a warning", async () => {
  const { content, warnings } = await read(tableOf("é"), { encoding: "latin1" });
  expect([content, warnings]).toEqual([tableOf("Ã©"), expect.stringContaining("looks like UTF-8")]);
  expect((await read(iconv.encode(tableOf("平安"), "gbk"), { encoding: "utf-8" })).warnings).toMatch(/are not utf-8/);
});

test("a name that comes late, or after rows in UTF-8, is read", async () => {
  const [plain, late] = [tableOf("ACME").repeat(20_000), tableOf("Сбербанк")];
  for (const start of [plain, tableOf("Газпром") + plain]) {
    const { content } = await read(Buffer.concat([Buffer.from(start), iconv.encode(late, "windows-1251")]));
    expect(content === start + late).toBe(true);
  }
});

test("UTF-8 in any script stays as it is", async () => {
  for (const name of ["茅台", "ВТБ", "ΟΤΕ", "טבע", "Łó", "m²", "Điện", "µ°"])
    expect(await read(tableOf(name))).toEqual({ content: tableOf(name), warnings: "", pinned: "utf-8" });
});

import { expect, test } from "vitest";
import { readWith } from "../../../testing/tables.js";
import { listings } from "../definition.js";
import { numberIn } from "./quantity.js";

const rowsOf = (cellsOf) => Array.from({ length: 40 }, (_, row) => cellsOf(row));
const CARS = [
  ",Name,Driven,Power,Fuel,New,Link,Year,Price",
  ...rowsOf(
    (row) =>
      `${row},Make${row % 5} Model${row} GT,"${10 + 7 * row},500 km",${row === 3 ? "null" : 60.5 + row} bhp,${row % 2 ? "Diesel" : "Petrol"},${row % 10 ? "" : "8.6 Lakh"},x/${row},${1980 + row},${row === 1 ? "Ask" : row + 1.25}`,
  ),
].join("\n");

test.for([
  ["998 CC", 998],
  ["26.6 km/kg", 26.6],
  ["$12,500", 12_500],
  ["1,20,000 kms", 120_000],
  ["45,000 mi.", 45_000],
  ["8.61 Lakh", 861_000],
  ["Rs. 1.2 Cr", 12_000_000],
  ["49k km", 49_000],
  ["1.5 L", 1.5],
  ["150 000 km", 150_000],
  ["5,6 l/100 km", 5.6],
  ["190Nm@ 2000rpm", 190],
  ["12.500,- €", 12_500, ","],
  ["65 kW (88 PS)", 65],
  ["5.5 Lakh/-", 550_000],
  ["$12k, firm", 12_000],
  ["03/2016", expect.closeTo(2016.2, 1)],
  ["Jan-2016", expect.closeTo(2016.04, 1)],
  ["28.11.2005", expect.closeTo(2005.9, 1)],
  ["null bhp", undefined],
  ["2.0 TDI 140 Sport", undefined],
])("%s holds %s", ([cell, number, mark]) => {
  expect(numberIn(cell, mark)).toEqual(number);
});

test("columns are typed from their contents, which is said, and no row is lost", async () => {
  const { events, said } = await readWith(listings, { "cars.csv": CARS });
  expect(said).toContain('price=Price, with 1 cell such as "Ask" taken as none');
  expect(said).toContain(
    "number: Driven (km), Power (bhp), Year; category: Fuel; text: Name; ignore: column 1 (row numbers), New (90.0% empty), Link (identifiers)",
  );
  expect(events).toHaveLength(40);
  expect(events[3]).toMatchObject({ catalog: "cars", id: "3", price: 4.25, fields: { Driven: 31_500, Power: null } });
});

test("the user overrules a type, and is told of a column that does not exist", async () => {
  const { events } = await readWith(listings, { "cars.csv": CARS }, { types: "new=number,Year=category" });
  expect(events[0]).toMatchObject({
    fields: { New: 860_000, Year: "1980" },
    kinds: { New: "number", Year: "category" },
  });
  await expect(readWith(listings, { "cars.csv": CARS }, { types: "Colour=text" })).rejects.toThrow(
    'no column "Colour"',
  );
  await expect(readWith(listings, { "cars.csv": CARS }, { target: "Cost" })).rejects.toThrow(
    "has no column called Cost",
  );
});

test("a continental export with a title and a description of several lines is read alike", async () => {
  const rows = rowsOf((row) => `"Gut, gepflegt\r\nNr ${row}";${10 + 7 * row}.500 km;${row},5;${row + 1}.250 €`);
  const { events } = await readWith(listings, {
    "autos.csv": ["Angebote;;;", "", "Text;Stand;Verbrauch;Preis", ...rows].join("\r\n"),
  });
  expect(events).toHaveLength(40);
  expect(events[2]).toMatchObject({ price: 3250, fields: { Stand: 24_500, Verbrauch: 2.5 } });
});

test("a table with no header needs its columns named", async () => {
  const files = { "cars.csv": "Audi A4,2015,9000\nFiat Uno,2001,800\n" };
  await expect(readWith(listings, files)).rejects.toThrow("has no header. Name its columns in order");
  expect((await readWith(listings, files, { columns: "name,year,price" })).events).toMatchObject([
    { price: 9000 },
    { price: 800 },
  ]);
});

test("prices are read behind any currency's code, and an instalment is none", async () => {
  const prices = ['"AED 45,000"', "PKR 25 lacs", "R 129 900", '"£5,995 + VAT"', "$299/mo", "4.125"];
  const { events } = await readWith(listings, {
    "cars.csv": ["name,price_usd", ...prices.map((price) => `Fiat Uno,${price}`)].join("\n"),
  });
  expect(events.map(({ price }) => price)).toEqual([45_000, 2_500_000, 129_900, 5995, undefined, 4.125]);
});

test.each([{}, { decimal: "point" }])("one odd cell does not change a column's decimal mark (%j)", async (settings) => {
  const driven = ["52,000", "31,500", "1,20,000", "0,000", "47,000", "68,000"];
  const content = ["name,price,driven", ...driven.map((cell) => `Alba Nova,"2,40,000","${cell} kms"`)].join("\n");
  const { events } = await readWith(listings, { "cars.csv": content }, settings);
  expect(events.map(({ fields }) => fields.driven)).toEqual([52_000, 31_500, 120_000, 0, 47_000, 68_000]);
});

test("a few points group thousands beside a column of decimal commas", async () => {
  const content = "price;driven;litres\n240.000;52.000;1,6\n175.000;4.700;2";
  const { events } = await readWith(listings, { "cars.csv": content });
  expect(events.map(({ price, fields }) => [price, fields.driven])).toEqual([
    [240_000, 52_000],
    [175_000, 4700],
  ]);
});

test("--decimal beats what the cells suggest", async () => {
  const content = "price;driven\n900;1.250\n800;2.5\n700;3.75";
  const { events } = await readWith(listings, { "cars.csv": content }, { decimal: "comma" });
  expect(events.map(({ fields }) => fields.driven)).toEqual([1250, 2.5, 3.75]);
});

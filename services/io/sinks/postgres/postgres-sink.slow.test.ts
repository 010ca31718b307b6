import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { chownSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { PostgresServer } from "../../../../scripts/stack/postgres-server.js";
import { ensurePrograms } from "../../../../scripts/stack/system-packages.js";
import { needs } from "../../../../scripts/testing/needs.js";
import { parseAddress } from "./address.js";
import { PostgresSink } from "./postgres-sink.js";

let postgres;
beforeEach(async (context) => {
  needs(context, () => ensurePrograms("postgres", "openssl"));
  postgres ??= await PostgresServer.start();
});
afterAll(() => postgres?.remove());

function open(name, { url = postgres.url, signalSchema = z.unknown(), database = undefined, ...settings } = {}) {
  const monitor = { delivered: vi.fn(), setAside: vi.fn(), failed: vi.fn(), warn: vi.fn() };
  const address = parseAddress(url);
  const sink = new PostgresSink({ address, pipeline: { name, signalSchema, database }, ...settings }, monitor);
  const stop = new AbortController();
  onTestFinished(() => {
    stop.abort();
    return sink.close();
  });
  const outgoing = (value) => ({ id: value.id, key: "k", json: JSON.stringify(value), value });
  return {
    monitor,
    prepare: () => sink.prepare(stop.signal),
    run: () => void sink.run(stop.signal).catch(() => undefined),
    write: (...values) => sink.write(values.map(outgoing), stop.signal),
  };
}

const rowsOf = (name, columns = "*") =>
  postgres.query(`SELECT ${columns} FROM ${name}_signals ORDER BY forwarded_order`);
const STOPS = {
  stops: { rowsOf: ({ stops }) => stops.map((stop) => ({ stop })), columns: { stop: { type: "text" } } },
};

test("a schema's plain fields become typed columns, whatever they are called", async () => {
  const signalSchema = z.object({
    id: z.string(),
    select: z.enum(["a", "b"]),
    'x"; DROP TABLE y; --': z.boolean(),
    xmax: z.number(),
    signal: z.string(),
    seenAt: z.iso.datetime(),
    itemCount: z.int().nullable(),
    nested: z.object({}),
  });
  const signal = { id: "1", select: "a", 'x"; DROP TABLE y; --': true, seenAt: "2026-01-02T03:04:05Z", itemCount: 3 };
  await open("names", { signalSchema }).write(signal);
  expect(await rowsOf("names")).toEqual([
    {
      id: "1",
      signal,
      forwarded_at: expect.any(Date),
      forwarded_order: "1",
      select: "a",
      'x"; drop table y; --': true,
      seen_at: new Date(signal.seenAt),
      item_count: "3",
    },
  ]);
});

test("any text stays a value, and what PostgreSQL cannot hold blocks nothing", async () => {
  const database = { columns: { note: { type: "text" } }, indexes: [["note"]] };
  const sink = open("texts", { database });
  const long = randomBytes(9000).toString("hex");
  const kept = [
    "'); DROP TABLE texts_signals; --",
    '{"a",NULL}\\',
    "NULL",
    "\\u0000",
    "$1 😀",
    "",
    "\\N",
    "a\tb\r\n\\.\n",
  ];
  const texts = [...kept, "a\0b", "a\ud800b", "a\udc00b", `${long}1`, `${long}2`];
  const signals = texts.map((note) => ({ id: `id${note}`, note }));
  await sink.write(...signals);
  await sink.write(...signals);
  const rows = await rowsOf("texts");
  const mended = Array(3).fill("a\ufffdb");
  expect(rows.map(({ note }) => note)).toEqual([...kept, ...mended, null, null]);
  expect(rows.map(({ signal }) => signal.note)).toEqual([...kept, ...mended, `${long}1`, `${long}2`]);
  expect(sink.monitor.failed).not.toHaveBeenCalled();
});

test("a value of the wrong type, or a function that throws, leaves its column empty", async () => {
  const columns = {
    count: { type: "integer" },
    at: { type: "time" },
    day: { type: "date" },
    price: { type: "number", of: ({ quote }) => quote.price },
  };
  const sink = open("types", { database: { columns, details: STOPS } });
  await sink.write(
    { id: "bad", count: 1.5, at: "2026-02-30T00:00:00Z", day: "soon" },
    { id: "good", count: 2, at: 0, day: "2026-02-28", quote: { price: 0.1 }, stops: [] },
  );
  expect(await rowsOf("types", "count, at, day::text, price")).toEqual([
    { count: null, at: null, day: null, price: null },
    { count: "2", at: new Date(0), day: "2026-02-28", price: 0.1 },
  ]);
  expect(sink.monitor.warn).toHaveBeenCalledWith(expect.stringContaining("the column price of types_signals"));
});

test("details are written once, and are replaced with their signal", async () => {
  const sink = open("trips", { database: { columns: {}, details: STOPS } });
  const stops = () => postgres.query("SELECT signal_id || stop AS row FROM trips_stops ORDER BY 1");
  for (const _ of [1, 2]) await sink.write({ id: "1", stops: ["a", "b"] }, { id: "2", stops: ["c"] });
  expect((await stops()).map(({ row }) => row)).toEqual(["1a", "1b", "2c"]);
  expect(sink.monitor.warn).not.toHaveBeenCalled();
  await sink.write({ id: "1", stops: ["d"] });
  expect((await stops()).map(({ row }) => row)).toEqual(["1d", "2c"]);
  expect(sink.monitor.warn).toHaveBeenCalledWith(expect.stringContaining("same id"));
});

test("a large batch that overlaps earlier ones is stored once and in order, with no failure", async () => {
  const sink = open("overlaps", { database: { columns: {}, details: STOPS } });
  const signals = Array.from({ length: 4000 }, (_, index) => ({ id: String(index), stops: ["a".repeat(2000)] }));
  await sink.write(...signals.slice(0, 10));
  await sink.write(...signals.slice(5));
  expect(await rowsOf("overlaps", "id")).toEqual(signals.map(({ id }) => ({ id })));
  expect(await postgres.query("SELECT count(*)::int FROM overlaps_stops")).toEqual([{ count: 4000 }]);
  expect(sink.monitor.failed).not.toHaveBeenCalled();
});

test("a table whose ids are not unique is refused", async () => {
  await postgres.query("CREATE TABLE keyless_signals (id text, signal jsonb)");
  await expect(open("keyless").write({ id: "1" })).rejects.toThrow("keyless_signals has no primary key on id");
});

test("a column finds its field however that is spelled, even if the first signals lack it", async () => {
  const sink = open("spelled", { database: { columns: { source_url: { type: "text" } } } });
  await sink.write({ id: "1" }, { id: "2", sourceURL: "a" }, { id: "3", sourceUrl: "b" }, { id: "4", sourceURL: "c" });
  expect((await rowsOf("spelled")).map((row) => row.source_url)).toEqual([null, "a", "b", "c"]);
});

test("sinks that start at once make the tables once, and a later version adds its columns", async () => {
  const sinks = [1, 2, 3, 4].map(() => open("race", { database: { columns: {}, details: STOPS } }));
  await Promise.all(sinks.map((sink) => sink.write({ id: "1", stops: [], size: 1 })));
  for (const { monitor } of sinks) expect(monitor.failed).not.toHaveBeenCalled();
  await open("race", { database: { columns: { size: { type: "number" } } } }).write({ id: "2", size: 2 });
  expect(await rowsOf("race", "size")).toEqual([{ size: null }, { size: 2 }]);
  const changed = open("race", { database: { columns: { size: { type: "time" } } } });
  await expect(changed.prepare()).rejects.toThrow("The column size of race_signals is double precision");
});

test("a table that is dropped is made again", async () => {
  const sink = open("dropped");
  await sink.write({ id: "1" });
  await postgres.query("DROP TABLE dropped_signals");
  await sink.write({ id: "2" });
  expect(await rowsOf("dropped", "id")).toEqual([{ id: "2" }]);
});

test("retention removes old signals with their details", async () => {
  const database = { columns: { time: { type: "time" } }, ageColumn: "time", details: STOPS };
  const sink = open("aged", { database, retentionDays: 1.5 });
  const aged = (days) => ({ id: String(days), time: Date.now() - days * 86_400_000, stops: ["a"] });
  await sink.write(aged(2), aged(1), { id: "timeless", stops: [] });
  sink.run();
  await vi.waitFor(async () => expect(await rowsOf("aged", "id")).toEqual([{ id: "1" }, { id: "timeless" }]), 20_000);
  expect(await postgres.query("SELECT signal_id FROM aged_stops")).toEqual([{ signal_id: "1" }]);
});

test("the reader role may read and not write, and must exist", async () => {
  const settings = { readerRole: "Wall Display", database: { columns: {}, details: STOPS } };
  await expect(open("shown", settings).prepare()).rejects.toThrow('no role "Wall Display"');
  await postgres.query('CREATE ROLE "Wall Display"');
  await open("shown", settings).prepare();
  const sql =
    "SELECT table_name, privilege_type FROM information_schema.table_privileges WHERE grantee = $1 ORDER BY 1";
  expect(await postgres.query(sql, ["Wall Display"])).toEqual(
    ["shown_signals", "shown_stops"].map((name) => ({ table_name: name, privilege_type: "SELECT" })),
  );
});

test.for([
  ["a wrong password", () => postgres.urlOf("signalbox", "postgres", "hunter2"), /authentication failed.*PGPASSWORD/],
  ["no password", () => postgres.urlOf("signalbox", "postgres", ""), /needs a password/],
  ["a missing database", () => postgres.urlOf("absent"), /"absent" does not exist. Create it/],
  ["a server without TLS", () => `${postgres.url}?sslmode=require`, /sslmode=disable/],
  ["a missing file", () => `${postgres.url}?sslmode=verify-full&sslrootcert=absent.pem`, /absent.pem.*Check the files/],
  ["a password with a slash", () => "postgres://me:12/hunter2@127.0.0.1/db", /Percent-encode/],
])("%s is refused without showing the password", async ([, urlOf, expected]) => {
  const error = await (async () => open("refused", { url: urlOf() }).prepare())().catch((thrown) => thrown);
  expect(error.message).toMatch(expected);
  expect(error.message).not.toMatch(new RegExp(`hunter2|${postgres.password}`));
});

test("sslmode means what it does to psql", async () => {
  const prepare = (query) => open("secure", { url: `${postgres.url}?${query}` }).prepare();
  await Promise.all([prepare("sslmode=prefer"), prepare("sslmode=disable")]);

  const data = join(postgres.folder, "data");
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout server.key -out server.crt";
  const names = "-subj /CN=test -addext subjectAltName=IP:127.0.0.1";
  execFileSync("openssl", `${request} ${names}`.split(" "), { cwd: data, stdio: "ignore" });
  for (const file of ["server.key", "server.crt"]) chownSync(join(data, file), statSync(data).uid, statSync(data).gid);
  await postgres.query("ALTER SYSTEM SET ssl = on");
  await postgres.restart();
  await prepare("sslmode=require");
  await prepare(`sslmode=verify-full&sslrootcert=${join(data, "server.crt")}`);
  await expect(prepare("sslmode=verify-full")).rejects.toThrow(/certificate.*sslrootcert/);
});

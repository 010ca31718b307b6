import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { embedded } from "../http.js";
import { compareCommands } from "./compare-commands.js";
import { compareRoutes, compareSchemas, compareTopics } from "./compare-documents.js";
import { compareExports } from "./compare-exports.js";
import { compareMetrics } from "./compare-metrics.js";
import { readCommands } from "./read-commands.js";
import { readDocuments } from "./read-documents.js";
import { readMetrics } from "./read-metrics.js";
import { LIBRARY } from "./typescript-program.js";

const RELEASES = readdirSync(new URL(".", import.meta.url)).filter((name) => /^\d+\.\d+\.\d+/.test(name));
const textOf = (release, file) => readFileSync(new URL(`${release}/${file}`, import.meta.url), "utf8");
const listOf = (release, name) => JSON.parse(textOf(release, `${name}.json`));

const documents = readDocuments();
let commands, metrics;
beforeAll(async () => {
  const pinnedCommands = RELEASES.map((release) => listOf(release, "commands"));
  [commands, metrics] = await Promise.all([readCommands(pinnedCommands), readMetrics()]);
});

// A failure here is mended in the code. The pinned files say what users have, and never change.
// A close below zero appears in a signal only after an event that 0.1.0 would have rejected.
const signedCloses = (place) =>
  ["firstClose", "lastClose"].map((field) => `${place}.${field} no longer keeps to exclusiveMinimum 0.`);

describe.each(RELEASES)("a program written against %s", (release) => {
  const [schemas, routes] = [listOf(release, "schemas"), listOf(release, "routes")];

  test("compiles against the exports", () => {
    expect(compareExports(textOf(release, "exports.d.ts"), LIBRARY)).toEqual([]);
  });

  test("has its commands, arguments, flags and variables", () => {
    expect(compareCommands(listOf(release, "commands"), commands)).toEqual([]);
  });

  test("has its settings, and the fields of its events and signals", () => {
    expect(compareSchemas(schemas, documents.schemas)).toEqual(signedCloses("daily.signal"));
  });

  test("has its routes, with their parameters and responses", () => {
    expect(compareRoutes({ routes, schemas }, documents)).toEqual(
      signedCloses("GET /v1/daily/latest response 200 application/json.items"),
    );
  });

  test("is answered on each of those routes", async () => {
    const service = await embedded();
    for (const [route, { parameters }] of Object.entries(routes)) {
      const [method, path] = route.split(" ");
      const query = Object.entries(parameters.properties)
        .filter(([name]) => name.startsWith("query "))
        .map(([name, schema]) => [name.split(" ")[1], schema.default ?? "1"]);
      const body = method === "POST" ? '{"type":"reset","all":true}' : undefined;
      const response = await fetch(`${service.url()}${path}?${new URLSearchParams(query)}`, { method, body });
      await response.body.cancel();
      const type = response.headers.get("content-type").split(";")[0];
      expect(Object.keys(routes[route].responses), route).toContain(`${response.status} ${type}`);
    }
  });

  test("has its topics", () => {
    expect(compareTopics(listOf(release, "topics"), documents.topics)).toEqual([]);
  });

  test("has its metrics, with their types and labels", () => {
    expect(compareMetrics(listOf(release, "metrics"), metrics)).toEqual([]);
  });
});

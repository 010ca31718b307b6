import { readFileSync } from "node:fs";
import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020.js";
import { describe, expect, test } from "vitest";
import { modelEvents } from "../runtime/processing/control.js";
import { bars, barsOfSymbols } from "../testing/bars.js";
import { backtest, brokers, bySymbol, deployment, eventually } from "../testing/deployment.js";
import { call, embedded, getJson, post, subscribe } from "../testing/http.js";

const SYMBOLS = ["A", "B", "C", "D", "E&F/é"];
const DOCUMENT = JSON.parse(readFileSync(new URL("../../schemas/openapi.json", import.meta.url), "utf8"));

/** Two replicas, each with some of the partitions. */
async function onKafka() {
  const live = await deployment({ partitions: 3 });
  const replicas = [live.serve(), live.serve()];
  const ownsSome = ({ logs }) =>
    logs().findLast(({ assignment }) => assignment)?.assignment[live.topic("events")].length < 3;
  await eventually(() => expect(replicas.map(ownsSome)).toEqual([true, true]));
  return replicas;
}

async function inAFolder() {
  const service = await embedded(["market"]);
  return [service, service];
}

function fits(schema, value) {
  const validate = new Ajv({ strict: false, validateFormats: false }).compile(DOCUMENT.components.schemas[schema]);
  return validate(value) || validate.errors;
}

describe.each([
  ["in a folder", inAFolder, false],
  ["on Kafka", onKafka, !brokers],
])("the API %s", (_, start, isSkipped) => {
  test.skipIf(isSkipped)("takes events at one replica, and shows their signals at any", async () => {
    const [one, other] = await start();
    const [before, after] = [0, 500].map((first) => barsOfSymbols(200, SYMBOLS).slice(first, first + 500));
    const swapped = [...modelEvents("logistic", "A"), ...after];
    const expected = await backtest([...before, ...swapped]);
    const chosen = await subscribe(other, `/v1/market/signals?symbol=B&symbol=${encodeURIComponent(SYMBOLS[4])}`);
    const [stream, rejected] = [
      await subscribe(other, "/v1/market/signals"),
      await subscribe(other, "/v1/market/rejected"),
    ];

    const receipt = (await post(one, [{ ...before[0], close: "high" }, ...before, before.at(-1)])).body;
    expect(receipt).toEqual({
      accepted: 501,
      rejected: [{ line: 1, code: "invalid", message: expect.stringContaining("close") }],
    });
    await stream.first(500);
    stream.close();
    await post(other, swapped);
    const resumed = await subscribe(one, "/v1/market/signals", { "Last-Event-ID": stream.events()[299].id });
    expect(bySymbol([...(await stream.first(500)).slice(0, 300), ...(await resumed.first(700))])).toEqual(
      bySymbol(expected),
    );
    expect(bySymbol(await chosen.first(400))).toEqual(bySymbol(expected.filter((line) => /"symbol":"[BE]/.test(line))));
    expect(JSON.parse((await rejected.first(1))[0]).code).toBe("duplicate");

    for (const replica of [one, other]) {
      const latest = expected.slice(-5).map((line) => JSON.parse(line));
      await eventually(async () => expect(await getJson(replica, "/v1/market/latest")).toEqual(latest));
      expect(await getJson(replica, "/v1/market/latest?symbol=C")).toEqual([latest[2]]);
      const { time, open, high, low, close } = after.at(-1);
      const history = await getJson(replica, `/v1/market/history?subject=${encodeURIComponent(SYMBOLS[4])}`);
      expect([history.length, history.at(-1)]).toMatchObject([
        90,
        { time, open, high, low, close, action: latest[4].action },
      ]);
      expect(history.at(-1).sma20).toBeCloseTo(history.slice(-20).reduce((sum, bar) => sum + bar.close / 20, 0));
    }
    const status = await eventually(async () => {
      const found = await getJson(other, "/v1/market/status");
      expect(found.partitions.reduce((sum, { keys }) => sum + keys, 0)).toBe(5);
      expect(found.rejections.map(({ code }) => code).sort()).toEqual(["duplicate", "invalid"]);
      return found;
    });
    expect([fits("Status", status), fits("Receipt", receipt), fits("Index", await getJson(one, "/v1"))]).toEqual([
      true,
      true,
      true,
    ]);
    expect(await one.metric('signalbox_rejected_total{pipeline="market",code="invalid"}')).toBe(1);
    expect(await (await one.get("/v1/market/events?key=C")).text()).toBe(
      [...before, ...after].flatMap((bar) => (bar.symbol === "C" ? `${JSON.stringify(bar)}\n` : [])).join(""),
    );
  });
});

describe.skipIf(!brokers)("on Kafka", () => {
  test("the latest signal of a quiet key outlasts a kill -9, and a Redis that is wiped", async () => {
    const live = await deployment();
    const first = live.serve();
    await live.feed(bars(5));
    await live.caughtUp();
    await first.crash();
    const second = live.serve();
    const showsIt = () =>
      eventually(async () =>
        expect(await (await second.get("/v1/market/latest")).json()).toMatchObject([{ time: bars(5)[4].time }]),
      );
    await second.ready();
    await showsIt();
    expect(await getJson(second, "/v1/market/history?subject=ACME")).toHaveLength(5);
    await live.redis.flushall();
    await showsIt();
  });

  test.skipIf(process.platform !== "linux")(
    "a thousand subscribers share a few connections to Kafka, which close when they have left",
    async () => {
      const service = (await deployment({ partitions: 3 })).serve();
      const openFiles = () => service.metric("signalbox_process_open_fds");
      const events = barsOfSymbols(4, SYMBOLS);
      await service.ready();
      await post(service, events.slice(0, 10));
      await eventually(async () => expect(await getJson(service, "/v1/market/latest")).toHaveLength(5));
      await eventually(async () => expect(await service.metric('signalbox_events_total{pipeline="market"}')).toBe(10));
      const idleCount = await openFiles();
      const streams = await Promise.all(
        Array.from({ length: 1000 }, (_, index) =>
          subscribe(service, `/v1/market/signals?from=beginning${index % 2 ? "&symbol=B" : ""}`),
        ),
      );
      // A partition has at most four readers, each with two connections: the newest records, the bounds and two older.
      expect((await openFiles()) - idleCount - streams.length).toBeLessThanOrEqual(3 * 4 * 2 + 2);
      await post(service, events.slice(10));
      const all = await backtest(events);
      const expected = [bySymbol(all), bySymbol(all.filter((line) => line.includes('"symbol":"B"')))];
      for (const [index, stream] of streams.entries())
        expect(bySymbol(await stream.first(index % 2 ? 4 : 20))).toEqual(expected[index % 2]);
      for (const stream of streams) stream.close();
      await eventually(async () => expect(await openFiles()).toBeLessThan(idleCount + 4));
    },
  );
});

test("the OpenAPI document follows its specification, and each of its routes answers", async () => {
  expect(await new Validator().validate(DOCUMENT)).toEqual({ valid: true });
  const service = await embedded();
  await post(service, [{ type: "clock", network: "x", time: bars(1)[0].time }], { pipeline: "rail" });
  await eventually(async () => expect(await getJson(service, "/v1/rail/keys")).toEqual(["x"]));
  for (const [path, { get }] of Object.entries(DOCUMENT.paths)) {
    const query = (get.parameters ?? [])
      .filter((each) => each.in === "query")
      .map(({ name, schema }) => `${name}=${schema.default ?? schema.examples?.[0] ?? schema.enum?.[0] ?? "x"}`);
    const response = await service.get(`${path}?${query.join("&")}`);
    expect([path, response.status]).toEqual([path, 200]);
    expect(response.headers.get("content-type")).toContain(Object.keys(get.responses[200].content)[0]);
    await response.body.cancel();
  }
  expect(fits("Refusal", (await call(`${service.url()}/v1/ships/latest`)).body)).toBe(true);
});

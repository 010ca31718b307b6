import { expect, test } from "vitest";
import { bars } from "../../testing/bars.js";
import { eventually } from "../../testing/deployment.js";
import { call, getJson, post } from "../../testing/http.js";
import { localService } from "../../testing/local-service.js";
import { historyOf } from "./history.js";

test("a history is cut by from, to and limit", async () => {
  const [service, times] = [await localService(), bars(6).map(({ time }) => time)];
  const placesOf = async (query) =>
    (await getJson(service, `/v1/market/history?subject=ACME&${query}`))
      .map(({ time }) => times.indexOf(time))
      .join("");
  await post(service, bars(6));
  await eventually(async () => expect(await placesOf("_=123")).toBe("012345"));
  const cases = {
    "limit=2": "45",
    "limit=999": "012345",
    [`from=${times[3]}`]: "345",
    [`from=${Date.parse(times[1])}&limit=2`]: "12",
    [`to=${times[3]}&limit=2`]: "23",
    "from=beginning&limit=1": "0",
    "from=2024-03-04T10:04:00+01:00": "45",
    "from=2024-03-05": "",
  };
  for (const [query, places] of Object.entries(cases)) expect([query, await placesOf(query)]).toEqual([query, places]);
});

test("a parameter that would mislead is refused", async () => {
  const service = await localService();
  const refusals = {
    "bad-parameter": ["limit=0", "limit=x", "from=yesterday", "subject=B"]
      .map((query) => `history?subject=A&${query}`)
      .concat("signals?from=now&from=beginning"),
    "unknown-filter": [
      "history?subject=A&action=buy",
      "history?subject=A&since=1",
      "status?symbol=A",
      "events?key=A&limit=1",
    ],
  };
  for (const [code, paths] of Object.entries(refusals))
    for (const path of paths) expect([path, (await getJson(service, `/v1/market/${path}`)).code]).toEqual([path, code]);
  const dryRun = await call(`${service.url()}/v1/market/events?dryRun=true`, {
    method: "POST",
    body: JSON.stringify(bars(1)),
  });
  expect([dryRun.status, await service.eventCount()]).toEqual([400, 0]);
});

test("points with no time can be limited, but not chosen by time", async () => {
  const gateway = { views: { historyOf: async () => ['{"n":1}', '{"n":2}'] } };
  expect(await historyOf(gateway, { subject: ["a"], limit: ["1"] })).toEqual(['{"n":2}']);
  await expect(historyOf(gateway, { subject: ["a"], from: ["2024-03-05"] })).rejects.toThrow('no "time"');
});

test("a parameter that asks for no effect is let pass, as in the first release", async () => {
  const service = await localService();
  const posted = await call(`${service.url()}/v1/market/events?key=ACME&symbol=ACME&from=desk-7&dryRun=false&_=1`, {
    method: "POST",
    body: JSON.stringify(bars(1)[0]),
  });
  expect([posted.status, await service.eventCount()]).toEqual([200, 1]);
  const statusOf = async (path) => (await call(`${service.url()}/v1/market/${path}`)).status;
  for (const path of [
    "history?subject=ACME&symbol=ACME&key=ACME&order=asc&page=1&offset=0&since=0&until=&utm_source=mail",
    "history?subject=tech/ACME&symbol=ACME&basket=tech",
    "status?from=dashboard&page=home&t=1700000000",
    "events?key=ACME&symbol=ACME",
  ])
    expect(await statusOf(path), path).toBe(200);
  for (const query of ["symbol=OTHER", "order=desc", "page=2", "offset=10"])
    expect(await statusOf(`history?subject=ACME&${query}`), query).toBe(400);
});

import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { ensurePrograms } from "../../../scripts/stack/system-packages.js";
import { needs } from "../../../scripts/testing/needs.js";
import { bars, barsOfSymbols } from "../../testing/bars.js";
import { simulatedDays } from "../../testing/days.js";
import { eventually } from "../../testing/deployment.js";
import { embedded, getJson, post } from "../../testing/http.js";
import { simulatedListings } from "../../testing/listings.js";
import { behindNginx, localService } from "../../testing/local-service.js";
import { moduleOf, readings, RELEASED_HEAT } from "../../testing/modules.js";
import { at, train } from "../../testing/trains.js";

const MARKUP = "<img src=x onerror=alert(1)>";
const OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

let browser;
afterAll(() => browser?.close());

/** Opens the page, and collects in `faults` its errors, dialogs, policy breaches and requests to anywhere else. */
async function open(context, service, route, options = {}) {
  needs(context, () => ensurePrograms("chromium"));
  const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  browser ??= await chromium.launch({ executablePath, args: [...OFFLINE, "--disable-gpu"] });
  const page = await browser.newPage({ locale: "en-GB", timezoneId: "UTC", ...options });
  onTestFinished(() => page.close());
  const [faults, url] = [[], service.url()];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  page.on("console", (message) => /Content Security|TypeError/.test(message.text()) && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  await page.goto(`${url}/#${route}`);
  const shows = (selector, pattern) =>
    eventually(async () =>
      expect((await page.locator(selector).allTextContents()).join(" ").replace(/\s+/g, " ")).toMatch(pattern),
    );
  return Object.assign(page, { faults, shows });
}

/** How many pixels of a chart have one of the theme's colours. */
function pixelsOf(page, chart, colour) {
  return page
    .locator(`${chart} canvas`)
    .first()
    .evaluate((canvas, name) => {
      const wanted = parseInt(getComputedStyle(canvas).getPropertyValue(name).slice(1), 16);
      const pixels = new DataView(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
      let count = 0;
      for (let at = 0; at < pixels.byteLength; at += 4) if (pixels.getUint32(at) >>> 8 === wanted) count++;
      return count;
    }, colour);
}

function lateTrains(stops) {
  const [late, cancelled] = [train("1A", stops), train("2B", stops, 5)];
  return [late.timetable, cancelled.timetable, late.departs(1, 5), late.arrives(2, 6), cancelled.cancel(12)];
}

test("the market view starts empty, follows new bars, and works from the keyboard", async (context) => {
  const service = await embedded();
  const page = await open(context, service, "");
  await page.shows("main", /No market signals yet.*feed market simulated/);

  await post(service, barsOfSymbols(400, ["ACME", "ZETA"]));
  await page.shows(".model", /The model 0\.\d{3}.*Close within its bar.*The base rate 0\.500/);
  await page.shows(".return", /Before costs.*After costs.*%/);
  await page.shows(".candles dt", /^Close Over 90 bars Chance of a higher high [a-z ]+thresholds?$/);
  const marks = await getJson(service, "/v1/market/history?subject=ACME");
  const [buys, sells] = ["buy", "sell"].map((wanted) => marks.filter(({ action }) => action === wanted).length);
  await page.getByRole("img", { name: `90 candles of ACME, with ${buys} buy and ${sells} sell marks` }).waitFor();
  expect(await pixelsOf(page, ".candles", "--good")).toBeGreaterThan(1000);

  while ((await page.evaluate(() => document.activeElement.textContent)) !== "ZETA") await page.keyboard.press("Tab");
  await page.keyboard.press("Enter");
  await page.shows(".candles h2", /^ZETA$/);
  const next = bars(401, { symbol: "ZETA", seed: 2 })[400];
  await post(service, [next]);
  await page.shows(".candles header", /15:40/);
  await page.shows(".candles dd", new RegExp(`^${next.close.toFixed(2)}`));
  expect(await page.evaluate(() => document.activeElement.textContent)).toBe("ZETA");

  await page.getByRole("searchbox").pressSequentially("acm");
  await page.shows(".watch tbody a", /^ACME$/);
  expect(page.faults).toEqual([]);
});

const BRACKET = `export default {
  name: "<b>mine</b>",
  onBar: ({ bar: { time, close }, position }) => ({
    note: ${JSON.stringify(MARKUP)},
    ...(time % 600_000 === 0 && { position: 0.5, stopLoss: close * 0.998, takeProfit: close * 1.002 }),
    ...(time % 600_000 === 300_000 && position > 0 && { position: -1 }),
  }),
};`;

test("under a strategy it draws trades, equity and the forecast band, and the note stays text", async (context) => {
  const strategy = moduleOf({ "bracket.js": BRACKET });
  const service = await embedded([
    "market",
    "--strategy",
    strategy,
    "--target",
    "return",
    "--set",
    "market.forecastBars=5",
  ]);
  await post(service, bars(201));
  const page = await open(context, service, "market");
  await page.shows(".position", /Position: long 50%.*Stop-loss \d.*Take-profit \d.*<img src=x/);
  await page.shows(".watch", /Higher close ?Position.*ACME.*long 50%/);
  await page.shows(
    ".candles dl",
    /Chance of a higher close \d+%.*Expected in 5 bars.*80% interval, in bps -\d.* to \+\d/,
  );
  await page.shows(".return", /Return of <b>mine<\/b>.*After costs.*closed trades/);
  await page.shows(".model", /\d% of moves ended within their 80% interval/);
  const name =
    /^90 candles of ACME, with the equity, and [1-9]\d* entry, [1-9]\d* exit and [1-9]\d* stop marks, and the forecast band$/;
  await page.getByRole("img", { name }).hover();
  // Only the stop-losses and the equity have these colours.
  for (const colour of ["--warn", "--second"])
    expect(await pixelsOf(page, ".candles", colour), colour).toBeGreaterThan(50);

  await page.setViewportSize({ width: 360, height: 700 });
  await eventually(async () => expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360));
  expect([await page.locator("main img, main b").count(), page.faults]).toEqual([0, []]);
});

test("the rail view has a board with forecasts and cancellations, and a journey's fan", async (context) => {
  const service = await embedded(["rail"]);
  await post(service, lateTrains("ABCDE"), { pipeline: "rail" });
  const page = await open(context, service, "");
  await page.getByRole("combobox", { name: "Stop" }).selectOption("D");
  await page.shows(".board tbody", /^ ?E S1 09:35 cancelled – E S1 09:30 09:3\d 09:\d\d–09:\d\d 2 min ago ?$/);
  await page.getByRole("img", { name: "The delay of 1A at 2 calls, and its forecast for 3 more" }).waitFor();
  await page.shows(".journey", /Arrived at B at 09:15.*Delay now \+6\.0 min/);
  expect(await pixelsOf(page, ".journey", "--accent")).toBeGreaterThan(100);
  await page.locator(".board tbody a").first().click();
  await page.shows(".journey header", /2B.*Cancelled from A/);
  expect(page.faults).toEqual([]);
});

test("the rail view names stops and destinations, and shows held trains and those that have not started", async (context) => {
  const service = await embedded(["rail", "--set", "rail.refreshSeconds=60"]);
  const [held, next, later] = [train("1A", "ABC"), train("2B", "ABC", 55), train("3C", "ABC", 200)];
  const calls = held.timetable.calls.map((call) => ({ ...call, stopName: `${call.stop} Street` }));
  const timetables = [{ ...held.timetable, headsign: MARKUP, calls }, next.timetable, later.timetable];
  const events = [...timetables.map((each) => ({ ...each, time: at(-30) })), held.departs(1), held.arrives(2)];
  await post(service, [...events, { type: "clock", network: "south", time: at(14) }], { pipeline: "rail" });
  const page = await open(context, service, "rail?stop=B&journey=1A");
  await page.shows(".board option:checked", /^B Street$/);
  await page.shows(
    ".board tbody",
    /<img src=x.* 09:10 09:\d\d .* 5 min ago at platform C S1 10:05 10:\d\d .* C S1 12:30 scheduled/,
  );
  await page.shows(".journey header", /Last heard at B Street at 09:09\. Forecast at 09:1\d/);
  await page.locator(".board tbody a").nth(1).click();
  await page.shows(".journey header", /2B No report yet/);
  await page.locator(".board tbody a").nth(2).click();
  await page.shows(".journey", /3C There is no recent signal/);
  expect([await page.locator("main img").count(), page.faults]).toEqual([0, []]);
});

test("on a phone every view fits, in either theme, and markup in a name stays text", async (context) => {
  const service = await embedded();
  await post(service, [...bars(80, { symbol: MARKUP }), { type: MARKUP }, bars(1, { symbol: MARKUP })[0]]);
  await post(service, lateTrains(["A", "B", MARKUP, "D"]), { pipeline: "rail" });
  const page = await open(context, service, "", { viewport: { width: 360, height: 700 }, colorScheme: "dark" });
  for (const view of ["Market", "Rail", "Health"]) {
    await page.getByRole("link", { name: view }).click();
    await page.shows(`main.${view.toLowerCase()}`, MARKUP);
    await page.locator("signalbox-chart").first().hover();
    expect(
      await page.evaluate(() => [document.documentElement.scrollWidth, document.querySelectorAll("main img").length]),
    ).toEqual([360, 0]);
  }
  await page.shows(".rejections", /duplicate.*was already accepted/);
  await page.shows(".pipeline", /1 of 1 partitions live.*Events a second.*Lag, in records 0/);

  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await background()).toBe("rgb(13, 18, 26)");
  await page.getByRole("button", { name: "Light theme" }).press("Space");
  await page.reload();
  expect([await background(), page.faults]).toEqual(["rgb(243, 245, 248)", []]);
});

test("it asks for the token, says when the service is gone, and comes back with it", async (context) => {
  const flags = ["--token", "write", "--read-token", "hunter2"];
  const service = await embedded(flags);
  await post(service, bars(5), { headers: { Authorization: "Bearer write" } });
  const page = await open(context, service, "market");
  for (const [token, outcome] of [
    ["wrong", /That token is wrong/],
    ["hunter2", /Watch list.*ACME/],
  ]) {
    await page.getByLabel("Token").fill(token);
    await page.keyboard.press("Enter");
    await page.shows("main", outcome);
  }
  await service.crash();
  await page.shows("body", /Disconnected.*does not answer.*What you see is from.*ACME/);
  await embedded([...flags, "--port", new URL(service.url()).port], service.folder);
  await page.shows(".top [role=status]", /^Live$/);
  expect(page.faults).toEqual([]);
});

test("a page of a listed origin subscribes and posts through nginx, and one of another origin cannot", async (context) => {
  const site = await behindNginx(context, undefined, 'default_type text/html; return 200 "<p>An app";');
  const service = await localService({ token: "write", readToken: "read", allowOrigin: [site.url()] });
  const api = `${(await behindNginx(context, service)).url()}/v1/market`;
  const page = await open(context, site, "");
  const visit = () =>
    page.evaluate(
      async ([api, body]) => {
        const source = new EventSource(`${api}/signals?from=beginning&access_token=read`);
        const signal = new Promise((resolve) => {
          source.onmessage = ({ data }) => resolve(JSON.parse(data).symbol);
          source.onerror = () => resolve("refused");
        });
        const postAs = (token) =>
          fetch(`${api}/events`, {
            method: "POST",
            body,
            headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
          }).then(
            ({ status }) => status,
            () => "refused",
          );
        return [await postAs("read"), await postAs("write"), await signal];
      },
      [api, JSON.stringify(bars(1))],
    );
  expect(await visit()).toEqual([403, 200, "ACME"]);
  await page.goto(site.url().replace("127.0.0.1", "localhost"));
  expect([await visit(), await service.eventCount()]).toEqual([Array(3).fill("refused"), 1]);
});

test("the daily and listings views draw their signals, and keep names as text", async (context) => {
  const service = await embedded();
  await post(service, simulatedDays(["ACME", MARKUP]), { pipeline: "daily" });
  const cars = simulatedListings(200);
  await post(service, [...cars, { ...cars[0], price: 1, fields: { name: MARKUP } }], { pipeline: "listings" });

  const page = await open(context, service, "daily");
  await page.shows(".watch tbody", /<img src=x.*2024-12.*ACME/);
  await page.getByRole("link", { name: "ACME" }).click();
  await page.getByRole("img", { name: /^24 months of ACME/ }).waitFor();
  expect(await pixelsOf(page, ".candles", "--good")).toBeGreaterThan(500);

  await page.getByRole("link", { name: "Listings" }).click();
  await page.shows(".watch tbody tr:first-child", /<img src=x.*cheap/);
  await page.shows(".candles dl", /Median error \d.*In the 80% range \d/);
  await page.getByRole("img", { name: "The prices of 200 listings against their estimates" }).waitFor();
  expect(page.faults).toEqual([]);
});

test("headlines are marked on the chart", async (context) => {
  const [service, history] = [await embedded(["market"]), bars(40)];
  await post(service, history);
  const page = await open(context, service, "market");
  await page.getByRole("img", { name: /^40 candles of ACME.*marks$/ }).waitFor();
  const before = await pixelsOf(page, ".candles", "--second");
  const next = bars(41)[40];
  await post(service, [{ type: "news", symbol: "ACME", time: next.time, headline: MARKUP, sentiment: 0.5 }, next]);
  await page.getByRole("img", { name: /and headlines at 1$/ }).waitFor();
  expect((await getJson(service, "/v1/market/history?subject=ACME")).at(-1).headlines).toEqual([
    { text: MARKUP, sentiment: 0.5 },
  ]);
  expect(await pixelsOf(page, ".candles", "--second")).toBeGreaterThan(before);
  expect(page.faults).toEqual([]);
});

test("a pipeline with no view of its own gets the general one, where its text stays text", async (context) => {
  const service = await embedded(["--module", moduleOf({ "heat.ts": RELEASED_HEAT })]);
  const page = await open(context, service, "");
  await page.shows("main", /No heat signals yet/);

  const events = readings(1500).map((each) => ({ ...each, sensor: each.sensor === "s0" ? MARKUP : each.sensor }));
  await post(service, events, { pipeline: "heat" });
  await page.shows(".watch", new RegExp(`Subject ?rise.*${MARKUP.replace(/[()]/g, "\\$&")}.*s5`));
  await page.getByRole("link", { name: "s5" }).click();
  await page.getByRole("img", { name: "rise in the last 6 signals of s5" }).waitFor();
  await eventually(async () => expect(await pixelsOf(page, ".candles", "--accent")).toBeGreaterThan(100));
  expect(await page.getByRole("table", { name: "Recent signals of s5" }).getByRole("row").count()).toBe(7);
  expect(page.faults).toEqual([]);
});

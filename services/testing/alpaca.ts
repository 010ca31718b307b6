import { provider } from "./provider.js";

export const credentials = { key: "key-id-1", secret: "secret-hunter2" };
export const START_MS = Math.floor(Date.now() / 60_000 - 60) * 60_000;
const timeAt = (second) => new Date(START_MS + second * 1000).toISOString().replace("Z", "000001Z");
export const bar = (minute) => ({
  t: timeAt(60 * minute),
  o: 10,
  h: 12,
  l: 9,
  c: 10 + minute / 100,
  v: 5,
  n: 2,
  vw: 10,
});
export const trade = (second, i, x = "V") => ({ t: timeAt(second), p: 10 + i, s: 1, i, x, c: ["@"], z: "C" });

/**
 * Alpaca's stream and historical endpoints, as its documentation has them. Its clock is at `second`, and its pages are
 * short. Every symbol but APPL has the same `history`, and its plan has only delayed SIP data.
 */
export async function alpaca(second, history, pageItems = 3) {
  function answer({ pathname, searchParams: query }, headers) {
    const [, market, channel] = /^\/(v2\/stocks|v1beta3\/crypto\/us)\/(bars|trades)$/.exec(pathname) ?? [];
    const [isStocks, nowMs] = [market === "v2/stocks", START_MS + mock.second * 1000];
    const date = { date: new Date(nowMs).toUTCString() };
    const [startMs, endMs] = [Date.parse(query.get("start")), Date.parse(query.get("end")) || Infinity];
    if (
      isStocks &&
      (headers["apca-api-key-id"] !== credentials.key || headers["apca-api-secret-key"] !== credentials.secret)
    )
      return [403, { message: "forbidden." }];
    if (
      !(isStocks ? ["iex", "sip"] : [null]).includes(query.get("feed")) ||
      query.has("timeframe") !== (channel === "bars")
    )
      return [400];
    if (query.get("feed") === "sip" && endMs > (mock.planMs ?? Date.now()) - 15 * 60_000)
      return [403, { message: "subscription does not permit querying recent SIP data" }];
    const items = (history[channel] ?? []).filter(({ t }) => Date.parse(t) >= startMs && Date.parse(t) <= endMs);
    const symbols = query
      .get("symbols")
      .split(",")
      .filter((symbol) => symbol !== "APPL")
      .sort();
    const all = symbols.flatMap((symbol) => items.map((item) => [symbol, item]));
    const from = Number(query.get("page_token"));
    const page = {};
    for (const [symbol, item] of all.slice(from, from + pageItems)) (page[symbol] ??= []).push(item);
    return [
      200,
      { [channel]: page, next_page_token: from + pageItems < all.length ? String(from + pageItems) : null },
      date,
    ];
  }
  function onSocket(socket, { pathname }) {
    mock.path = pathname;
    const say = (frame) => socket.send(JSON.stringify([frame]));
    say({ T: "success", msg: "connected" });
    socket.on("message", (text) => {
      const { action, key, secret, ...channels } = JSON.parse(text);
      if (action === "subscribe") say({ T: "subscription", ...(mock.channels = channels) });
      else if (mock.errors.length > 0) say({ T: "error", ...mock.errors.shift() });
      else
        say(
          key === credentials.key && secret === credentials.secret
            ? { T: "success", msg: "authenticated" }
            : { T: "error", code: 402, msg: "auth failed" },
        );
    });
  }
  const mock = Object.assign(await provider({ answer, onSocket }), { second, errors: [] });
  mock.push = (T, ...items) =>
    mock.sockets.at(-1).send(JSON.stringify(items.map((item) => ({ T, S: "AAPL", ...item }))));
  return mock;
}

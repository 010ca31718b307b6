import { bars, START_MS } from "./bars.js";
import { provider } from "./provider.js";

export const KLINES = bars(2600, { symbol: "BTCUSDT" });

/**
 * A mock of Binance's GET /api/v3/klines and kline stream, from its documentation.
 * `minute` is the open kline, and sets its clock unless `nowMs` does. BTCUSDT and ETHUSDT have the same klines, and OLDUSDT was delisted after
 * ten. A symbol's history waits for its promise in `delays`.
 */
export async function binance(minute) {
  const startOf = (index) => START_MS + index * 60_000;
  const pricesOf = (index) => {
    const { open, high, low, close, volume } = KLINES[index];
    return [open, high, low, index < mock.minute ? close : open, volume].map((value) => value.toFixed(8));
  };
  async function answer({ pathname, searchParams: query }) {
    if (pathname !== "/api/v3/klines" || query.get("interval") !== "1m") return [404];
    const symbol = query.get("symbol");
    if (!/^(BTC|ETH|OLD)USDT$/.test(symbol)) return [400, { code: -1121, msg: "Invalid symbol." }];
    await mock.delays[symbol];
    const limit = Math.min(mock.maxLimit ?? 1000, Number(query.get("limit") ?? 500));
    const all = Array.from({ length: symbol === "OLDUSDT" ? 10 : mock.minute + 1 }, (_, index) => index).filter(
      (index) => startOf(index) >= Number(query.get("startTime")),
    );
    const page = query.has("startTime") ? all.slice(0, limit) : all.slice(-limit);
    return [
      200,
      page.map((index) => [startOf(index), ...pricesOf(index), startOf(index + 1) - 1, "0", 1, "0", "0", "0"]),
      { date: new Date(mock.nowMs ?? startOf(mock.minute) + 1000).toUTCString() },
    ];
  }
  function push(index, s = "BTCUSDT") {
    const [o, h, l, c, v] = pricesOf(index);
    const k = {
      t: startOf(index),
      T: startOf(index + 1) - 1,
      s,
      i: "1m",
      o,
      c,
      h,
      l,
      v,
      x: index < mock.minute,
    };
    mock.sockets.at(-1).send(JSON.stringify({ stream: `${s.toLowerCase()}@kline_1m`, data: { e: "kline", s, k } }));
  }
  const onSocket = (socket, { pathname, search }) =>
    /^\/stream\?streams=([a-z]+@kline_1m\/?)+$/.test(pathname + search) || socket.close(1008);
  const mock = Object.assign(await provider({ answer, onSocket }), {
    minute,
    push,
    delays: {},
    closeBar() {
      push(mock.minute);
      push(mock.minute++);
    },
  });
  return mock;
}

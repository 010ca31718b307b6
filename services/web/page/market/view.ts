import { get, type Status } from "../api.js";
import { chart } from "../chart.js";
import { clock, day, fixed, percent, price, signedPercent } from "../format.js";
import { card, figure, nothingYet, table } from "../parts.js";
import { linkTo, onChoice, type Place } from "../place.js";
import { Scores } from "../scores.js";
import { html, nothing, type TemplateResult } from "../vendor/lit-html.js";
import { candles, type Bar } from "./candles.js";
import { modelCard, returnCard } from "./scorecards.js";

const LISTED_SYMBOLS = 100;
const PIXELS_PER_BAR = 9;

interface Signal extends Pick<Bar, "time" | "close" | "action" | "probability"> {
  readonly symbol: string;
  readonly basket?: string;
  readonly target: string;
  readonly horizon?: number;
  readonly reason: string;
  readonly model: string;
}

export async function marketView(place: Place): Promise<TemplateResult> {
  const [signals, status] = await Promise.all([get<Signal[]>("/market/latest"), get<Status>("/market/status")]);
  const chosen = signals.find((signal) => subjectOf(signal) === place.choices.symbol) ?? signals[0];
  if (!chosen) return nothingYet("market");
  const history = await get<Bar[]>("/market/history", { subject: subjectOf(chosen) });
  const bars = history.slice(-Math.floor(innerWidth / PIXELS_PER_BAR));
  const scores = new Scores(status);
  const question =
    chosen.target === "return" ? `Is the close higher in ${chosen.horizon!} bars?` : "Is the next high higher?";
  return html`${watchList(signals, chosen, place)} ${chartCard(chosen, bars)} ${modelCard(scores, question)}
  ${returnCard(scores)}`;
}

function subjectOf({ symbol, basket }: Signal): string {
  return basket === undefined ? symbol : `${basket}/${symbol}`;
}

function watchList(signals: readonly Signal[], chosen: Signal, place: Place): TemplateResult {
  const { find = "" } = place.choices;
  const found = signals
    .map((signal) => ({ ...signal, symbol: subjectOf(signal) }))
    .filter(({ symbol }) => symbol.toLowerCase().includes(find.trim().toLowerCase()));
  const rows = found.slice(0, LISTED_SYMBOLS).map(
    ({ symbol, close, probability, action }) =>
      html`<tr>
        <th scope="row">
          <a href=${linkTo("market", { find, symbol })} aria-current=${symbol === subjectOf(chosen)}>${symbol}</a>
        </th>
        <td>${price(close)}</td>
        <td>${percent(probability)}</td>
        <td><span class="badge ${action}">${action}</span></td>
      </tr>`,
  );
  const rest =
    found.length === 0 ? "No symbol matches." : `${fixed(found.length - rows.length, 0)} more: narrow the search.`;
  return card(
    "watch",
    "Watch list",
    html`<input
      type="search"
      aria-label="Find a symbol"
      placeholder="Find"
      value=${find}
      @input=${onChoice(place, "find")}
    />`,
    html`<div class="scrolls">${table("Watch list", ["Symbol", "Close", "Chance up", "Signal"], rows)}</div>
      ${rows.length > 0 && rows.length === found.length ? nothing : html`<p class="note">${rest}</p>`}`,
  );
}

function chartCard(
  { symbol, time, close, action, probability, reason, model }: Signal,
  bars: readonly Bar[],
): TemplateResult {
  const change = close / (bars[0]?.open ?? NaN) - 1;
  const countOf = (wanted: string): number => bars.filter((bar) => bar.action === wanted).length;
  const description = `${bars.length} candles of ${symbol}, with ${countOf("buy")} buy and ${countOf("sell")} sell marks`;
  return card(
    "candles",
    symbol,
    html`<p class="note">${day(time)}, ${clock(time)} · model: ${model}</p>`,
    html`<dl class="figures">
        ${figure("Close", price(close))}
        ${figure(`Over ${bars.length} bars`, signedPercent(change, 2), change < 0 ? "bad" : "good")}
        ${figure("Chance up", percent(probability))} ${figure(reason.replaceAll("-", " "), action, action)}
      </dl>
      ${chart("tall", description, candles(bars))}`,
  );
}

import { get, type Status } from "../api.js";
import { clock, day } from "../format.js";
import { card, nothingYet, picker } from "../parts.js";
import { onChoice, type Place } from "../place.js";
import { Scores } from "../scores.js";
import { html, nothing, type TemplateResult } from "../vendor/lit-html.js";
import { board, busiestStop, dueCalls } from "./board.js";
import { errorCard } from "./errors.js";
import { journeyCard } from "./journey.js";
import { historyOf, type Signal } from "./signals.js";

// So that the board does not jump between stops as trains come and go.
const firstStops = new Map<string, string>();

export async function railView(place: Place): Promise<TemplateResult> {
  const [all, status] = await Promise.all([get<Signal[]>("/rail/latest"), get<Status>("/rail/status")]);
  const networks = sortedSet(all.map(({ network }) => network));
  const network = networks.find((each) => each === place.choices.network) ?? networks[0];
  if (network === undefined) return nothingYet("rail");
  const signals = all.filter((signal) => signal.network === network);
  // The newest report stands in for the clock, so that a recording is shown as it was.
  const newest = signals.reduce((a, b) => (Date.parse(b.time) > Date.parse(a.time) ? b : a));
  const due = await dueCalls(signals, Date.parse(newest.time));

  if (!firstStops.has(network) && due.length > 0) firstStops.set(network, busiestStop(due));
  const stop = place.choices.stop ?? firstStops.get(network) ?? newest.stop;
  const stops = sortedSet([stop, ...signals.map((signal) => signal.stop), ...due.map(({ call }) => call.stop)]);
  const here = due.filter(({ call }) => call.stop === stop);
  const running = here.filter(({ signal }) => signal.forecasts.length > 0);
  const chosen =
    signals.find(({ journey }) => journey === place.choices.journey) ??
    (running.find(({ signal }) => signal.forecasts.length > 3) ?? running[0])?.signal ??
    newest;
  const reports = await historyOf(chosen);

  const networkPicker = picker("Network", networks, network, onChoice({ ...place, choices: {} }, "network"));
  const pickers = html`<div class="pickers">
    ${networks.length > 1 ? networkPicker : nothing}
    ${picker("Stop", stops, stop, onChoice({ ...place, choices: { network } }, "stop"))}
  </div>`;
  const content = html`${board(here, chosen, { network, stop })}
    <p class="note">
      As of ${clock(newest.time)} on ${day(newest.time)}. Times are arrivals at this stop, and the range is an 80%
      interval.
    </p>`;
  return html`${card("board", "Departure board", pickers, content)} ${journeyCard(chosen, reports)}
  ${errorCard(new Scores(status))}`;
}

function sortedSet(names: readonly string[]): string[] {
  return [...new Set(names)].sort((a, b) => a.localeCompare(b));
}

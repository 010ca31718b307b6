import { get, Refused, type Index } from "./api.js";
import { dailyView } from "./daily/view.js";
import { healthView } from "./health/view.js";
import { listingsView } from "./listings/view.js";
import { marketView } from "./market/view.js";
import { currentPlace, type Place } from "./place.js";
import { railView } from "./rail/view.js";
import { shell, tokenForm, type Shown } from "./shell.js";
import { followTheme } from "./theme.js";
import { render, type TemplateResult } from "./vendor/lit-html.js";

const REFRESH_MS = 1000;
// A view of thousands of symbols must not keep the service busy.
const REST_PER_LOADING_TIME = 4;
const MAX_REST_MS = 5000;

const VIEWS: Record<string, (place: Place, index: Index) => Promise<TemplateResult>> = {
  market: marketView,
  rail: railView,
  daily: dailyView,
  listings: listingsView,
  health: healthView,
};

let shown: Shown = { views: [], view: "", connection: "connecting" };
let latestRound = 0;
let timer: number | undefined;

async function refresh(): Promise<void> {
  clearTimeout(timer);
  const [round, startedMs] = [++latestRound, performance.now()];
  const loaded = await load().catch(failed);
  if (round !== latestRound) return;
  shown = loaded;
  draw();
  const restMs = Math.min(MAX_REST_MS, Math.max(REFRESH_MS, REST_PER_LOADING_TIME * (performance.now() - startedMs)));
  if (!document.hidden && shown.connection !== "locked") timer = setTimeout(() => void refresh(), restMs);
}

async function load(): Promise<Shown> {
  const index = await get<Index>("");
  const views = Object.keys(VIEWS).filter((name) => name === "health" || index.pipelines.includes(name));
  const asked = currentPlace();
  const place = views.includes(asked.view) ? asked : { view: views[0]!, choices: {} };
  const content = await VIEWS[place.view]!(place, index);
  return { views, view: place.view, notice: index.notice, content, connection: "live", loadedAtMs: Date.now() };
}

/** What was last loaded stays, marked as old. */
function failed(error: unknown): Shown {
  if (error instanceof Refused && error.code === "unauthorized")
    return { views: [], view: "", connection: "locked", content: tokenForm(() => void refresh()) };
  const trouble = error instanceof Refused ? error.message : "The service does not answer.";
  return { ...shown, connection: "disconnected", trouble };
}

function draw(): void {
  render(shell(shown), document.body);
}

addEventListener("themechange", draw);
addEventListener("hashchange", () => void refresh());
document.addEventListener("visibilitychange", () => void refresh());
followTheme();
void refresh();

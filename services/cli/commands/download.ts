import type { FeedHistory, FeedMonitor } from "../../core/contract/live-feed.js";
import { SignalboxError, UsageError } from "../../core/errors.js";
import { count, fixed } from "../../core/text/number-format.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { SECOND_MS } from "../../core/time/units.js";
import { DOWNLOAD_OPTIONS, type DownloadOptions } from "../download/options.js";
import { saveHistory, type DownloadProgress } from "../download/save-history.js";
import { feedContextOf } from "../feeding/feed-context.js";
import { assertFlagsApply, settingsFor } from "../options/configure.js";
import { resolveSpecs, type Invocation } from "../options/invocation.js";
import { note, showProgress } from "../output/terminal.js";

const MAX_NAME_CHARACTERS = 100;
const EXAMPLE = "signalbox download binance:BTCUSDT --from 2024-01-01 --out btc.csv";

export async function run(invocation: Invocation): Promise<void> {
  const { from, to, out } = resolveSpecs(DOWNLOAD_OPTIONS, invocation.sources) as DownloadOptions;
  const { history, sources } = await openHistory(invocation);
  const file =
    out ??
    `${sources
      .join("-")
      .replace(/[^\p{L}\d.]+/gu, "-")
      .slice(0, MAX_NAME_CHARACTERS)}.csv`;
  const startedMs = performance.now();
  let latest: DownloadProgress | undefined;
  function onProgress(progress: DownloadProgress): void {
    const { share, addedRows, reachedMs } = progress;
    const text = `Saving ${history.description} to ${file}: ${Math.floor(share * 100)}%, ${count(addedRows, "row")}, up to ${formatIsoTime(reachedMs)}`;
    (latest || process.stderr.isTTY ? showProgress : note)(text);
    latest = progress;
  }
  try {
    await saveHistory(
      history,
      { file, fromMs: from, toMs: to, onProgress },
      feedContextOf(invocation.options, monitor()),
    );
  } catch (error) {
    if (!latest || !(error instanceof SignalboxError)) throw error;
    throw new SignalboxError(
      error.code,
      `${error.message} ${file} keeps what was saved. Run the same command to go on.`,
    );
  }
  const seconds = fixed((performance.now() - startedMs) / SECOND_MS, 1);
  note(
    latest
      ? `Saved ${count(latest.addedRows, "row")} to ${file} in ${seconds} s, up to ${formatIsoTime(latest.reachedMs)}.`
      : `${file} is up to date.`,
  );
}

/** A pipeline's name has no colon, so a first argument with one is a source, and each pipeline is asked if it knows it. */
async function openHistory(invocation: Invocation): Promise<{ history: FeedHistory; sources: readonly string[] }> {
  const { args, pipelines } = invocation;
  const names = args.slice(0, args[0]?.includes(":") ? 0 : 1);
  const definitions = pipelines.namesOr(names).map((name) => pipelines.named(name));
  const sources = args.slice(names.length);
  if (sources.length === 0) throw new UsageError(`Name a feed to download, as in: ${EXAMPLE}`);
  for (const definition of definitions) {
    const feed = await (await definition.configure(settingsFor(definition, invocation))).openFeed?.(sources);
    if (!feed) continue;
    assertFlagsApply([definition], invocation);
    if (feed.history) return { history: feed.history, sources };
    throw new UsageError(
      `That feed tells only the present, and has no history to download. To record it from now on, use: signalbox feed ${definition.name} SOURCE --dry-run > events.jsonl`,
    );
  }
  // An address may hold a key, so only its start is quoted.
  throw new UsageError(
    `"${sources[0]!.split(/[?@]/)[0]!}" is not a feed of ${names[0] ?? "any pipeline"}. An example is: ${EXAMPLE}`,
  );
}

function monitor(): FeedMonitor {
  const warned = new Set<string>();
  return {
    connected: () => undefined,
    interrupted: (_, message, waitMs) => note(`${message} Trying again in ${fixed(waitMs / SECOND_MS, 1)} s.`),
    warn(message) {
      if (!warned.has(message)) note(`Warning: ${message}`);
      warned.add(message);
    },
  };
}

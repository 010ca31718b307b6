import { setMaxListeners } from "node:events";
import { viewOf } from "../../core/contract/default-view.js";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { UsageError } from "../../core/errors.js";
import { SECOND_MS } from "../../core/time/units.js";
import type { Sink } from "../../io/sinks/sink.js";
import { createLogger } from "../../runtime/logger.js";
import { inBackground, pause, untilAborted, withTimeout } from "../../runtime/waiting.js";
import { listen } from "../../web/server.js";
import { Delivery } from "../forwarding/delivery.js";
import { filtersOf, splitArguments } from "../forwarding/filters.js";
import { folderPlaces } from "../forwarding/folder-places.js";
import { identityOf } from "../forwarding/identity.js";
import { ForwardMonitor } from "../forwarding/monitor.js";
import { selectionRulesOf, Selector } from "../forwarding/selector.js";
import type { SourceContext } from "../forwarding/source.js";
import { targetOf } from "../forwarding/targets.js";
import { configure } from "../options/configure.js";
import type { Invocation } from "../options/invocation.js";
import type { Options } from "../options/option-table.js";
import { interruptSignal } from "../output/terminal.js";
import { kafkaAccess } from "../service/access.js";
import { kafkaAlternative } from "../service/kafka-alternative.js";

// Together these stay under the ten seconds that Docker allows.
const STOP_TIMEOUT_MS = 7 * SECOND_MS;
const CLOSE_TIMEOUT_MS = SECOND_MS;

export async function run(invocation: Invocation): Promise<void> {
  const { options } = invocation;
  const { args, flags } = splitArguments(invocation.args);
  if (args[0] === undefined) throw new UsageError("Name the pipeline, as in: signalbox forward PIPELINE --to TARGET.");
  const { pipeline } = await configure(args[0], invocation);
  const filters = filtersOf(Object.keys(viewOf(pipeline).filters), flags, options.filter);
  if (args.length > 1) throw new UsageError("A forwarder takes one pipeline, and its target follows --to.");
  const target = await targetOf(pipeline, invocation);
  const url = kafkaAlternative("url", invocation);
  const rules = selectionRulesOf(options);
  const { group, folder } = identityOf(
    pipeline.name,
    target.identity + (rules ? JSON.stringify(rules) : ""),
    filters,
    invocation,
  );

  const logger = createLogger(options.logLevel);
  const monitor = new ForwardMonitor(pipeline.name, target.name, logger);
  const selector = rules && new Selector(rules, pipeline, invocation, folder, monitor);
  const ending = new AbortController();
  const stopping = new AbortController();
  const stop = stopping.signal;
  setMaxListeners(0, stop);
  for (const cause of [interruptSignal(), ending.signal]) cause.addEventListener("abort", () => stopping.abort());
  const sink = await target.open(monitor, folder);
  const { metricsPort: port } = options;
  const server = port === undefined ? undefined : await listen(monitor, { host: options.host, port }, logger);
  if (server) logger.info({ url: server.url }, "Serving metrics.");

  // The source does not wait for the target, so that a start from now is remembered even while the target is down.
  const prepared = monitor.during(sink.prepare?.(stop) ?? Promise.resolve());
  const context: SourceContext = {
    pipeline: pipeline.name,
    group,
    folder,
    fromBeginning: options.fromBeginning,
    delivery: new Delivery(pipeline, filters, sink, monitor, selector),
    monitor,
    stop,
    onStart(source, from) {
      void inBackground(
        prepared.then(() => {
          monitor.isStarted = true;
          logger.info({ group }, `Forwarding ${source} to ${target.name}, from ${from}.`);
        }),
      );
    },
  };
  const fail = (error: unknown): void => {
    if (!stop.aborted) ending.abort(error);
  };
  const tasks = [prepared.then(() => sink.run?.(stop)), runSource({ url, options, pipeline, sink }, context)];
  const finished = Promise.all(tasks.map((task) => task.catch(fail)));
  await Promise.race([finished, untilAborted(stop).then(() => pause(STOP_TIMEOUT_MS))]);
  await withTimeout(CLOSE_TIMEOUT_MS, Promise.all([sink.close(), selector?.close()]));
  server?.close();
  ending.signal.throwIfAborted();
  logger.info("Stopped.");
}

interface SourceChoice {
  readonly url: string | undefined;
  readonly options: Options;
  readonly pipeline: Pipeline;
  readonly sink: Sink;
}

async function runSource({ url, options, pipeline, sink }: SourceChoice, context: SourceContext): Promise<void> {
  if (url !== undefined) {
    const { StreamForwarder } = await import("../forwarding/http-source.js");
    const places = sink.places ?? folderPlaces(context.folder);
    const settings = {
      url,
      token: options.token ?? options.readToken,
      places,
      isCompacted: pipeline.signalsSupersede ?? false,
    };
    return new StreamForwarder(settings, context).run();
  }
  const { forwardFromKafka } = await import("../forwarding/kafka-source.js");
  const topic = (await import("../../runtime/kafka/topics.js")).topicsOf(context.pipeline, options).signals;
  return forwardFromKafka(
    { access: kafkaAccess(options), topic, sessionMs: options.sessionSeconds * SECOND_MS },
    context,
  );
}

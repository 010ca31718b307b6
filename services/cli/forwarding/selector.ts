import { viewOf } from "../../core/contract/default-view.js";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { UsageError } from "../../core/errors.js";
import { MemoryStore, type Span } from "../../io/sinks/selection/memory-store.js";
import { Selection, type SelectionRules } from "../../io/sinks/selection/selection.js";
import { SignalFields } from "../../io/sinks/selection/signal-fields.js";
import type { OutgoingSignal } from "../../io/sinks/sink.js";
import type { Invocation } from "../options/invocation.js";
import type { Options } from "../options/option-table.js";
import type { ForwardMonitor } from "./monitor.js";

/** Returns undefined where every signal is wanted. The lists are sorted, so that equal rules look the same. */
export function selectionRulesOf({ when = [], changes = [], once }: Options): SelectionRules | undefined {
  if (once && when.length === 0)
    throw new UsageError('--once tells when a condition begins to hold, so it needs one, such as --when "close>100".');
  if (when.length + changes.length === 0) return undefined;
  return { when: when.toSorted(), changes: changes.toSorted(), once };
}

/** Applies `--when`, `--changes` and `--once` to each batch, for any target. */
export class Selector {
  private readonly selection: Selection;
  private readonly memories: MemoryStore;

  constructor(
    rules: SelectionRules,
    pipeline: Pipeline,
    { pipelines }: Invocation,
    folder: string,
    monitor: ForwardMonitor,
  ) {
    const [view, fields] = [viewOf(pipeline), new SignalFields(pipelines.named(pipeline.name).signalSchema)];
    this.selection = new Selection(rules, fields, (signal) => view.subjectOf(signal));
    this.memories = new MemoryStore(folder, JSON.stringify(rules), (message) => monitor.warn(message));
  }

  pass(
    signals: readonly OutgoingSignal[],
    span: Span,
    write: (chosen: OutgoingSignal[]) => Promise<void>,
  ): Promise<void> {
    const { selection } = this;
    if (!selection.needsMemory) return write(selection.choose(signals, undefined));
    return this.memories.during(span, (memory) => write(selection.choose(signals, memory)));
  }

  close(): Promise<void> {
    return this.memories.close();
  }
}

import { viewOf } from "../../core/contract/default-view.js";
import type { Pipeline, View } from "../../core/contract/pipeline.js";
import type { Outcome } from "../processing/processor.js";
import { PackedPoints } from "./packed-points.js";

interface SubjectUpdate {
  readonly subject: string;
  readonly signal: unknown;
  /** The new history points. */
  readonly points: PackedPoints;
}

export interface ViewUpdates {
  /** The keys whose earlier signals are to be dropped first. Undefined stands for every key. */
  readonly resetKeys: ReadonlySet<string | undefined>;
  /** The least recent first. */
  readonly subjects: readonly SubjectUpdate[];
  /** By key and name, each item's new JSON, or undefined if it is removed. */
  readonly items: ReadonlyMap<string, ReadonlyMap<string, string | undefined>>;
}

type Results = Pick<Outcome, "signals" | "plots"> & Partial<Pick<Outcome, "resets" | "items">>;

/**
 * Keeps only as much of a batch as the view would, so that the rest becomes garbage while it is young and cheap to
 * collect.
 */
export class ViewUpdate {
  private readonly subjects = new Map<string, { rank: number; signal: unknown; points: unknown[] }>();
  private readonly resetKeys = new Set<string | undefined>();
  private readonly items = new Map<string, Map<string, string | undefined>>();
  private rank = 0;
  private readonly view: View<unknown>;

  constructor(private readonly pipeline: Pipeline) {
    this.view = viewOf(pipeline);
  }

  add({ signals, plots, resets = [], items = new Map() }: Results): this {
    // A value that is not JSON throws here, before anything has been added.
    const itemTexts = [...items].map(([key, values]) => [key, [...values].map(withText)] as const);
    let [signalCount, plotCount] = [0, 0];
    for (const { key, signalsBefore, plotsBefore } of resets) {
      this.addResults(signals.slice(signalCount, signalsBefore), plots.slice(plotCount, plotsBefore));
      [signalCount, plotCount] = [signalsBefore, plotsBefore];
      this.resetKeys.add(key);
      if (key === undefined) this.items.clear();
      else this.items.delete(key);
      for (const [subject, { signal }] of this.subjects)
        if (key === undefined || keyOfSignal(this.pipeline, signal) === key) this.subjects.delete(subject);
    }
    this.addResults(signals.slice(signalCount), plots.slice(plotCount));
    for (const [key, texts] of itemTexts) {
      const known = this.items.get(key) ?? new Map<string, string | undefined>();
      for (const [name, text] of texts) known.set(name, text);
      this.items.set(key, known);
    }
    return this;
  }

  finish(): ViewUpdates {
    const subjects = [...this.subjects]
      .sort(([, a], [, b]) => a.rank - b.rank)
      .map(([subject, { signal, points }]) => ({
        subject,
        signal,
        points: new PackedPoints(points.slice(-this.view.historyLength)),
      }));
    return { resetKeys: this.resetKeys, subjects, items: this.items };
  }

  private addResults(signals: readonly unknown[], plots: Outcome["plots"]): void {
    const { subjects, view } = this;
    for (const signal of signals) {
      const subject = view.subjectOf(signal);
      const entry = subjects.get(subject);
      if (entry) {
        entry.rank = ++this.rank;
        entry.signal = signal;
      } else {
        subjects.set(subject, { rank: ++this.rank, signal, points: [] });
      }
      if (view.keepsSignals) this.addPoint(subject, signal);
    }
    if (!view.keepsSignals) for (const { subject, point } of plots) this.addPoint(subject, point);
  }

  private addPoint(subject: string, point: unknown): void {
    const { historyLength } = this.view;
    const points = historyLength > 0 ? this.subjects.get(subject)?.points : undefined;
    if (points?.push(point) === 2 * historyLength) points.splice(0, historyLength);
  }
}

function withText([name, value]: readonly [string, unknown]): [string, string | undefined] {
  return [name, JSON.stringify(value)];
}

export function keyOfSignal(pipeline: Pipeline, signal: unknown): string {
  return pipeline.view?.keyOf?.(signal) ?? pipeline.subjectOf(signal);
}

import { viewOf } from "../../core/contract/default-view.js";
import type { Pipeline, View } from "../../core/contract/pipeline.js";
import { assertKnown, type Query } from "./parameters.js";

/** A signal's text, which is parsed at most once however many subscribers filter it. */
export class FilterableSignal {
  private signal: unknown;
  private values: Map<string, readonly unknown[]> | undefined;

  constructor(readonly json: string) {}

  valuesOf(view: View<unknown>, filter: string): readonly unknown[] {
    let values = this.values?.get(filter);
    if (values) return values;
    values = view.valuesOf((this.signal ??= JSON.parse(this.json)), filter);
    (this.values ??= new Map()).set(filter, values);
    return values;
  }
}

export type SignalFilter = (signal: FilterableSignal) => boolean;

/** Returns a test for the signals that match one of the values of each query parameter. */
export function signalFilter(pipeline: Pipeline, query: Query): SignalFilter {
  const view = viewOf(pipeline);
  assertKnown(query, Object.keys(view.filters), `${pipeline.name}'s signals`);
  const conditions = Object.entries(query).map(([filter, values]) => ({ filter, wanted: new Set<unknown>(values) }));
  return (signal) =>
    conditions.every(({ filter, wanted }) => signal.valuesOf(view, filter).some((value) => wanted.has(value)));
}

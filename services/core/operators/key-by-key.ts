import { from, mergeMap, pipe, toArray, type OperatorFunction } from "rxjs";
import { stage } from "./stage.js";

/** The states of this many keys stay in the CPU's cache in any order. */
const FEW_KEYS = 32;
const SAMPLED_ITEMS = 2 * FEW_KEYS;

interface Keyed {
  readonly state: unknown;
}

/**
 * Runs two operators over a batch one key after another, and passes on the results in the order of the log. Among thousands
 * of keys, fetching a state from memory takes longer than updating it, and this fetches each once a batch.
 *
 * `first` may give any number of steps for an item, but must give them before it takes the next. `then` may hold steps
 * back, but must give one result for each, in their order.
 */
export function keyByKey<Item extends Keyed, Step, Result>(
  first: OperatorFunction<Item, Step>,
  then: OperatorFunction<Step, Result>,
): OperatorFunction<Item, Result> {
  return pipe(
    toArray(),
    mergeMap((items) => {
      const places = hasFewKeys(items) ? undefined : placesByKey(items);
      if (!places) return from(items).pipe(first, then);
      let current = 0;
      const origins: number[] = [];
      return from(places).pipe(
        stage((place) => items[(current = place)]!),
        first,
        stage((step) => (origins.push(current), step)),
        then,
        toArray(),
        mergeMap((results) => sortedByOrigin(results, origins, items.length)),
      );
    }),
  );
}

/** Judges by the first items, since a wrong answer costs only time. */
function hasFewKeys(items: readonly Keyed[]): boolean {
  return new Set(items.slice(0, SAMPLED_ITEMS).map(({ state }) => state)).size <= FEW_KEYS;
}

/** Returns undefined if no key comes twice. */
function placesByKey(items: readonly Keyed[]): number[] | undefined {
  const firstPlaces = new Map<unknown, number>();
  const origins = items.map(({ state }, place) => firstPlaces.get(state) ?? (firstPlaces.set(state, place), place));
  return firstPlaces.size === items.length ? undefined : sortedByOrigin([...items.keys()], origins, items.length);
}

/** A stable counting sort. Each origin is a whole number below `originCount`. */
function sortedByOrigin<Value>(values: readonly Value[], origins: readonly number[], originCount: number): Value[] {
  const starts = new Int32Array(originCount + 1);
  origins.forEach((origin) => starts[origin + 1]!++);
  for (let origin = 1; origin < originCount; origin++) starts[origin]! += starts[origin - 1]!;
  const sorted = values.slice();
  origins.forEach((origin, index) => (sorted[starts[origin]!++] = values[index]!));
  return sorted;
}

import { map, Observable, type OperatorFunction } from "rxjs";

type Work = (item: unknown) => unknown;

/** The results of some stages in a row, which all run within one `map`. */
class Staged<Result> extends Observable<Result> {
  constructor(
    readonly items: Observable<unknown>,
    readonly works: readonly Work[],
  ) {
    super((subscriber) => items.pipe(map((item) => passThrough(works, item) as Result)).subscribe(subscriber));
  }
}

/**
 * Does what `map` does, but neighbouring stages share one subscriber. Passing an item from one subscriber to the next takes
 * four calls, which is longer than the work of a small stage.
 */
export function stage<Item, Result>(work: (item: Item) => Result): OperatorFunction<Item, Result> {
  return (source) =>
    source instanceof Staged
      ? new Staged(source.items, [...source.works, work as Work])
      : new Staged(source, [work as Work]);
}

function passThrough(works: readonly Work[], item: unknown): unknown {
  for (let i = 0; i < works.length; i++) item = works[i]!(item);
  return item;
}

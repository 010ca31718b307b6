/** The share of a column's cells that must fit a reading, since a few may be bad. */
export const MIN_FITTING_SHARE = 0.9;

type Test<Item> = (item: Item, at: number) => boolean;

/** Is NaN if there are no items, and so passes no comparison. */
export function shareOf<Item>(items: readonly Item[], fits: Test<Item>): number {
  return items.filter(fits).length / items.length;
}

/** Whether more than `share` of the items fit, so that an odd cell does not decide for its column. */
export function mostly<Item>(items: readonly Item[], fits: Test<Item>, share = 0.5): boolean {
  let count = 0;
  return items.some((item, at) => fits(item, at) && ++count / items.length > share);
}

export function nearlyAll<Item>(items: readonly Item[], fits: Test<Item>): boolean {
  return shareOf(items, fits) >= MIN_FITTING_SHARE;
}

/** Whether more than `share` of the items fit, so that an odd cell does not decide for its column. */
export function mostly<Item>(items: readonly Item[], fits: (item: Item) => boolean, share = 0.5): boolean {
  return items.filter(fits).length > share * items.length;
}

/** Joins neighbouring batches until they have `minItems`. If the source fails, what it gave before is still yielded. */
export async function* largerBatches<Item>(batches: AsyncIterable<Item[]>, minItems: number): AsyncGenerator<Item[]> {
  let held: Item[] = [];
  try {
    for await (const batch of batches) {
      held = held.length === 0 ? batch : held.concat(batch);
      if (held.length < minItems) continue;
      yield held;
      held = [];
    }
  } catch (error) {
    if (held.length > 0) yield held;
    throw error;
  }
  if (held.length > 0) yield held;
}

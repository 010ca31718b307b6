import { expect, test } from "vitest";
import { largerBatches } from "./larger-batches.js";

test.each([undefined, new Error("The file is cut short.")])(
  "every item is given, in order, before %s",
  async (error) => {
    async function* source() {
      yield* [[1], [], [2, 3], [4, 5], [6]];
      if (error) throw error;
    }
    const found = [];
    try {
      for await (const batch of largerBatches(source(), 2)) found.push(batch);
    } catch (thrown) {
      found.push(thrown);
    }
    expect(found).toEqual([[1, 2, 3], [4, 5], [6], ...(error ? [error] : [])]);
  },
);

import { availableParallelism } from "node:os";
import { setTimeout } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { JsonLinesOutput } from "./json-lines-output.js";
import { RowPacker, unpackRows } from "./packed-rows.js";

const linesOf = (signals) => signals.map((signal) => `${JSON.stringify(signal)}\n`).join("");

test("flat rows are unpacked as they were", () => {
  const cell = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.double(),
    fc.constantFrom(null, undefined, true, false, "\ud800"),
  );
  const batches = fc.array(fc.array(fc.tuple(cell, cell, cell), { minLength: 1 }), { minLength: 1 });
  fc.assert(
    fc.property(batches, (cells) => {
      const rows = cells.map((batch) => batch.map(([a, b, c]) => ({ a, ["__proto__"]: b, 7: c })));
      const packer = new RowPacker(rows[0][0], rows.flat().length);
      for (const batch of rows) expect(packer.add(batch)).toBe(true);
      expect(linesOf(unpackRows(structuredClone(packer.packed)))).toBe(linesOf(rows.flat()));
    }),
    { seed: 1 },
  );
});

describe.skipIf(availableParallelism() < 2)("with a second thread", () => {
  afterEach(() => vi.restoreAllMocks());

  /** Writes signals until the thread has taken some. */
  async function started() {
    const [posted, given] = [vi.spyOn(Worker.prototype, "postMessage"), []];
    const sink = {
      text: "",
      write: vi.fn(async (bytes) => void (sink.text += bytes)),
      finish: vi.fn(),
      abandon: vi.fn(),
    };
    const output = new JsonLinesOutput("test", sink, 1);
    async function write(count, more = {}) {
      const signals = Array.from({ length: count }, (_, at) => ({
        id: `é${given.length + at}`,
        value: at / 7,
        ...more,
      }));
      given.push(...signals);
      await output.write(signals);
    }
    while (posted.mock.calls.length === 0) await Promise.all([write(1), setTimeout(5)]);
    return { output, sink, given, write };
  }

  test.each([{}, { value: [1] }, { extra: 1 }, { value: new Date(0) }])(
    "lines keep their order around %o",
    async (odd) => {
      const { output, sink, given, write } = await started();
      for (let batch = 0; batch < 30; batch++) await write(batch === 3 ? 3000 : 1100, batch === 25 ? odd : {});
      await output.finish();
      expect(sink.text === linesOf(given)).toBe(true);
      expect(sink.finish).toHaveBeenCalledOnce();
    },
  );

  test("signals are not held back while no more come, nor lost when the job fails", async () => {
    const { output, sink, given, write } = await started();
    await write(2);
    await vi.waitFor(() => expect(sink.text).toBe(linesOf(given)), 10_000);
    await write(2);
    await output.abandon();
    expect(sink.text).toBe(linesOf(given));
  });

  test("a write that fails, fails the job", async () => {
    const { output, sink, write } = await started();
    sink.write.mockRejectedValue(new Error("The disk is full."));
    await write(2);
    await expect(output.finish()).rejects.toThrow("The disk is full.");
    expect(sink.finish).not.toHaveBeenCalled();
  });
});

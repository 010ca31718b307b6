import fc from "fast-check";
import { expect, test } from "vitest";
import { Admission } from "../../../runtime/processing/admission.js";
import { forAll, mangled } from "../../../testing/mangling.js";
import { marketPipeline } from "../pipeline.js";
import { readPlainBar } from "./read-plain-bar.js";

const pipeline = marketPipeline();
const [withShortcut, general] = [pipeline, { ...pipeline, eventSchema: pipeline.eventSchema.clone() }].map(
  (each) => new Admission(each),
);
const BAR =
  '{"type":"bar","symbol":"ACME","time":"2026-03-02T09:15:00Z","open":100.25,"high":101,"low":99.5,"close":100,"volume":1200}';

const mostly = (usual, ...odd) => fc.oneof({ arbitrary: usual, weight: 12 }, fc.constantFrom(...odd));
const digits = fc.stringMatching(/^[1-9]\d{0,17}(\.\d{1,18})?$/);
const number = mostly(
  fc.oneof(digits, fc.double({ min: 1e-6, max: 1e6, noNaN: true }).map(String)),
  ...["0", "0.0", "-0", "-1", "01", "1.", ".5", "1.2.3", "1e3", "1E-2", "null", '"5"', "", "true", "[1]"],
  ...["1000000000000000001", "1000000000000000200", "0.0000000000000000001", "9".repeat(31), "9".repeat(400)],
);
const time = mostly(
  fc.oneof(
    fc
      .tuple(
        fc.constantFrom("2026-03-02T", "2026-03-02 ", "2024-02-29t", "2026-02-30T", "1000-01-01T", "9999-12-31T"),
        fc.stringMatching(/^[0-2]\d:[0-6]\d:[0-6]\d$/),
        fc.constantFrom("Z", "z", ".5Z", ",123456Z", "+05:30", "-0800", "+01"),
      )
      .map((parts) => `"${parts.join("")}"`),
    digits,
  ),
  ...[
    '"2026-03-02T09:15Z"',
    '"2026-03-02T09:15:00"',
    '"2026-03-02T09:15+01:00"',
    '"2026-03-02T09:15:00.Z"',
    '""',
    "-5",
  ],
);
const symbol = mostly(
  fc.constantFrom('"ACME"', '"A"', '"Aa"', '"B B"', '"}"'),
  ...[
    '""',
    '"__proto__"',
    '"é"',
    '"A\\u0041"',
    '"A\\""',
    '"\t"',
    '"\x7f"',
    "5",
    `"${"x".repeat(200)}"`,
    `"${"x".repeat(201)}"`,
  ],
);
const fields = fc.record({
  type: mostly(fc.constant('"bar"'), '"trade"', '"reset"', '"Bar"', "1"),
  ...{ symbol, time, open: number, high: number, low: number, close: number, volume: number },
});
const extra = mostly(fc.constant([]), [["basket", '"b"']], [["warmUp", "true"]], [["close", "7"]], [["x", "1"]]);
const spelledBar = fc
  .tuple(fields, extra, mostly(fc.constantFrom("", " "), "  ", "\n"))
  .chain(([values, more, space]) =>
    fc
      .shuffledSubarray([...Object.entries(values), ...more], { minLength: 7 })
      .map((pairs) => Buffer.from(`{${pairs.map(([name, value]) => `"${name}":${space}${value}`).join(`,${space}`)}}`)),
  );

/** A record amid other bytes, as in a fetch. */
function recordOf(key, value) {
  const bytes = Buffer.concat([Buffer.from('"}'), key, value, Buffer.from('1"}')]);
  const place = { bytes, keyAt: 2, keyBytes: key.length, valueAt: 2 + key.length, valueBytes: value.length };
  return { kind: "message", key, value, timestampMs: Date.UTC(2027, 0, 1), place };
}

test.each([
  ["spelled in any way", spelledBar, 200],
  ["damaged in any way", mangled(BAR), 15],
])("a bar %s is admitted or rejected just as it would be without the shortcut", async (_, values, leastShortcuts) => {
  let shortcuts = 0;
  await forAll(fc.tuple(values, fc.constantFrom("ACME", "A", "")), 4000, ([value, key]) => {
    for (const record of [recordOf(Buffer.from(key), value), { kind: "line", value }])
      expect(withShortcut.check(record, Infinity)).toStrictEqual(general.check(record, Infinity));
    if (readPlainBar(value, 0, value.length)) shortcuts++;
  });
  expect(shortcuts).toBeGreaterThan(leastShortcuts);
});

test("a pipeline that is copied with a stricter schema does not take the shortcut", () => {
  const eventSchema = pipeline.eventSchema.refine(({ volume }) => volume > 5000);
  const record = { kind: "line", value: Buffer.from(BAR) };
  expect(new Admission({ ...pipeline, eventSchema }).check(record, Infinity).fault.code).toBe("invalid");
});

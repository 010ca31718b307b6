import fc from "fast-check";
import { expect, test } from "vitest";
import { parseIsoTime } from "../../../core/time/iso.js";
import { Row } from "../row.js";
import { IsoCells } from "./iso-cells.js";

test("a time is the same whatever cells came before it", () => {
  const cell = fc.stringMatching(/^(2024-0[23]-(29|30)T(09|24):[056x][09:](:00|:30\.5)?(Z|\+05:30|)|)$/);
  const check = (cells) => {
    const [row, times] = [new Row(","), new IsoCells()];
    for (const text of cells) {
      row.load(`${text},1\n`);
      row.scan(0, 1);
      expect(times.parse(row, 0), text).toBe(parseIsoTime(text));
    }
  };
  fc.assert(fc.property(fc.array(cell, { minLength: 200, maxLength: 200 }), check), { seed: 1, numRuns: 30 });
});

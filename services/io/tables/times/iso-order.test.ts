import { expect, test } from "vitest";
import { hasRisingIsoTimes } from "./iso-order.js";

const [EARLY, LATE] = ["2024-01-02T09:00:00Z", "2024-01-02T10:30:00+01:00"];

test.each([
  ["rising times, ties and empty lines", `A,${EARLY},1\n\nB,${EARLY}\nA,${LATE},2`, true],
  ["Windows line ends", `A,${EARLY}\r\nA,${LATE}\r\n`, true],
  ["a step back on the last line", `A,${LATE}\nA,${EARLY}`, false],
  ["a step back that the offset hides", `A,${LATE}\nA,2024-01-02T10:31:00+02:00\n`, false],
  ["a step back after a lone carriage return", `A,${LATE},1\rA,${EARLY},1\n`, false],
  ["a quoted cell, which may hide a delimiter", `A,${LATE}\n"B,${LATE},",${EARLY}\n`, false],
  ["a time without an offset", `A,${EARLY}\nA,2024-01-02T11:00:00\n`, false],
  ["a row that ends before the column", `A,${EARLY}\nA\n${LATE},${LATE}\n`, false],
])("%s", async (_, body, expected) => {
  const bytes = Buffer.from(`symbol,time\n${body}`);
  for (let cut = 0; cut < bytes.length; cut++) {
    const chunks = [bytes.subarray(0, cut), bytes.subarray(cut)];
    expect(await hasRisingIsoTimes(chunks, { delimiter: ",", index: 1, linesAbove: 1 })).toBe(expected);
  }
});

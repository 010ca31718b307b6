import { appendFileSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchFolder } from "../../testing/command.js";
import { endOf, Journal } from "./journal.js";

const entries = (...values) => values.map((value) => ({ key: value === "" ? null : "ké", value }));
const filesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));

async function valuesOf(journal, fromOffset = journal.bounds.startOffset) {
  const values = [];
  if (fromOffset === journal.bounds.endOffset) return values;
  for await (const frames of journal.read(fromOffset)) {
    for (const { entries, firstOffset } of frames)
      values.push(...entries.slice(Math.max(0, fromOffset - firstOffset)).map(({ value }) => String(value)));
    if (endOf(frames.at(-1)) === journal.bounds.endOffset) return values;
  }
}

async function journalOf(frames, limitBytes) {
  const folder = scratchFolder();
  const journal = await Journal.open(folder, limitBytes);
  for (const values of frames) await journal.append(entries(...values));
  return { folder, journal };
}

test("gives back what was appended, from any offset, across segments and a restart", async () => {
  const frames = fc.array(fc.array(fc.string({ unit: "binary" }), { maxLength: 4 }), { maxLength: 12 });
  const property = fc.asyncProperty(frames, fc.nat(), async (written, start) => {
    const { folder } = await journalOf(written, 1000);
    const fromOffset = start % (written.flat().length + 1);
    expect(await valuesOf(await Journal.open(folder), fromOffset)).toEqual(written.flat().slice(fromOffset));
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test("a reader follows appends made side by side, a frame of megabytes among them", async () => {
  const { journal } = await journalOf([["old"]], 1000);
  const written = Array.from({ length: 30 }, (_, index) => String(index).repeat(index === 7 ? 3e6 : 20));
  const [reader, found] = [journal.read(1), []];
  const first = reader.next();
  for (const value of written) void journal.append(entries(value));
  for (let next = first; found.length < written.length; next = reader.next())
    found.push(...(await next).value.map((frame) => String(frame.entries[0].value)));
  expect(found).toEqual(written);
});

test("a last write that is torn at any byte is dropped whole, and the next one takes its place", async () => {
  const { folder, journal } = await journalOf([["a", "b"]]);
  const [file] = filesIn(folder);
  const soundBytes = statSync(file).size;
  await journal.append(entries("torn", "too"));
  const whole = readFileSync(file);
  for (let cut = soundBytes; cut < whole.length; cut++) {
    for (const zeros of [0, 100]) {
      writeFileSync(file, Buffer.concat([whole.subarray(0, cut), Buffer.alloc(zeros)]));
      await (await Journal.open(folder)).append(entries("c"));
      expect(await valuesOf(await Journal.open(folder))).toEqual(["a", "b", "c"]);
    }
  }
});

test("a torn end does no harm in a segment that is then left behind", async () => {
  const { folder } = await journalOf([["a"]], 8);
  appendFileSync(filesIn(folder)[0], "torn");
  await (await Journal.open(folder, 8)).append(entries("b"));
  expect(await valuesOf(await Journal.open(folder))).toEqual(["a", "b"]);
});

test("damage to any byte before the last write is refused, and never taken for a torn end", async () => {
  const { folder, journal } = await journalOf([["a", "b"]]);
  const [file] = filesIn(folder);
  const earlierBytes = statSync(file).size;
  await journal.append(entries("c"));
  const whole = readFileSync(file);
  for (let at = 0; at < earlierBytes; at++) {
    writeFileSync(file, whole.with(at, whole[at] ^ 0x40));
    await expect(Journal.open(folder)).rejects.toThrow(/journal is damaged at byte \d+/);
  }
});

test("a missing segment is noticed", async () => {
  const { folder } = await journalOf([["a"], ["b"], ["c"]], 8);
  rmSync(filesIn(folder)[1]);
  await expect(valuesOf(await Journal.open(folder))).rejects.toThrow("are gone");
});

test("a newer format is refused by name", async () => {
  const { folder } = await journalOf([["a"]]);
  writeFileSync(filesIn(folder)[0], "signalbox journal 99\n");
  await expect(Journal.open(folder)).rejects.toThrow("has journal format 99, and this release reads 1");
});

test("trimming takes only what is both past the limit and no longer needed", async () => {
  const frames = Array.from({ length: 20 }, () => ["x".repeat(150)]);
  const [roomy, tight] = [(await journalOf(frames, 5000)).journal, (await journalOf(frames, 1000)).journal];
  await roomy.trim(20);
  await tight.trim(3);
  expect([roomy.bounds.startOffset, tight.bounds.startOffset]).toEqual([0, 3]);
  await tight.trim(20);
  expect(await valuesOf(tight)).toHaveLength(4);
});

import { expect, test } from "vitest";
import { z } from "zod";
import { scratchFile, scratchFolder } from "../../../testing/command.js";
import { MemoryStore } from "./memory-store.js";
import { Selection } from "./selection.js";
import { SignalFields } from "./signal-fields.js";
import { SubjectMemory } from "./subject-memory.js";

/** Reads "a1 b0" as subjects with their values, and returns the places of the chosen ones. */
function choose(rules, text, memory) {
  const fields = new SignalFields(z.unknown());
  const selection = new Selection({ when: [], changes: [], once: false, ...rules }, fields, ({ subject }) => subject);
  const signals = text.split(" ").map(([subject, n], id) => ({ id, value: { subject, n: Number(n) } }));
  return selection.choose(signals, selection.needsMemory ? memory : undefined).map(({ id }) => id);
}

test.each([
  [{ when: ["n>1", "n<5"] }, "a1 a2 a2 a5", [1, 2]],
  [{ changes: ["n"] }, "a0 b0 a0 a1 b0 a1 a0", [0, 1, 3, 6]],
  [{ when: ["n>5"], once: true }, "a1 a6 b7 a7 a2 a9 b8", [1, 2, 5]],
  [{ when: ["n>0"], changes: ["n"] }, "a1 a1 a0 a1 a2", [0, 3, 4]],
])("%j chooses from %s", (rules, text, chosen) => expect(choose(rules, text, new SubjectMemory())).toEqual(chosen));

function replica(folder = scratchFolder(), rules = "rules") {
  const warnings = [];
  const store = new MemoryStore(folder, rules, (message) => warnings.push(message));
  async function forward(from, text, { fails = false } = {}) {
    let chosen;
    await store.during(
      { log: "log", from: String(from), to: String(from + text.split(" ").length) },
      async (memory) => {
        chosen = choose({ changes: ["n"] }, text, memory);
        if (fails) throw new Error("stopped");
      },
    );
    return chosen;
  }
  return { folder, warnings, forward };
}

test("a restart at the same place repeats nothing, unless the rules have changed", async () => {
  const [first, second] = [replica(), replica()];
  for (const each of [first, second]) await each.forward(0, "a1 b1");
  expect(await replica(first.folder).forward(2, "a1 b2")).toEqual([1]);
  expect(await replica(second.folder, "other rules").forward(2, "a1 b2")).toEqual([0, 1]);
});

test("a partition that comes back from another replica loses no change", async () => {
  const [first, second] = [replica(), replica()];
  await first.forward(0, "a1");
  await second.forward(1, "a0");
  expect(await first.forward(2, "a1")).toEqual([0]);
});

test("a change whose delivery failed is chosen again", async () => {
  const { forward } = replica();
  await forward(0, "a1 b1");
  await expect(forward(2, "a0 b1", { fails: true })).rejects.toThrow("stopped");
  expect(await forward(2, "a0 b1")).toEqual([0]);
});

test("a folder that cannot be written is a warning", async () => {
  const { forward, warnings } = replica(scratchFile("file"));
  expect([await forward(0, "a1"), await forward(1, "a1")]).toEqual([[0], []]);
  expect(warnings[0]).toContain("--data-dir");
});

test("the memory is bounded, and keeps a subject that goes on reporting", () => {
  const memory = new SubjectMemory([["steady", "1"]]);
  for (let index = 0; index < 350_000; index++) {
    memory.replace(`journey${index}`, "1");
    if (index % 90_000 === 0) expect(memory.replace("steady", "1")).toBe("1");
  }
  expect(memory.size).toBeLessThan(200_010);
});

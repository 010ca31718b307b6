import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { scratchFile, scratchFolder } from "../../testing/command.js";
import { assertWritable, replaceFile } from "./output-file.js";

test("a file is replaced by its pieces, and no draft is left", async () => {
  const file = scratchFile("x.npz", "old");
  await replaceFile(file, [Buffer.from("ne"), Buffer.from("w")]);
  expect([readFileSync(file, "utf8"), readdirSync(dirname(file))]).toEqual(["new", ["x.npz"]]);
});

test("an unwritable path is refused with the cause", async () => {
  const file = join(scratchFolder(), "missing", "x.npz");
  const message = `Cannot write ${file}: its folder does not exist.`;
  await expect(assertWritable(file, [])).rejects.toThrow(message);
  await expect(replaceFile(file, "")).rejects.toThrow(message);
});

import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "../services/testing/command.js";
import { ROOT } from "./bootstrap.js";
import { run, visitDemo } from "./testing/shell.js";

const QUICK = ["--prefer-offline", "--no-audit"];

/** A repository of the working tree, as a fresh clone would have it. */
async function freshClone() {
  const clone = scratchFolder();
  const files = (await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const file of files.filter((each) => each && existsSync(join(ROOT, each))))
    cpSync(join(ROOT, file), join(clone, file));
  await run(clone, "git", "init");
  await run(clone, "git", "add", ".");
  await run(clone, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "test");
  return clone;
}

test("a fresh clone starts with one command, and packs into a command and a typed library", async () => {
  const clone = await freshClone();
  expect(await visitDemo(clone, "npm", "start", "--silent")).toMatch(/^SIMULATED DATA/);

  const user = scratchFolder();
  const tarball = (await run(clone, "npm", "pack", "--silent", "--pack-destination", user)).trim();
  writeFileSync(join(user, "package.json"), '{"type":"module"}');
  await run(user, "npm", "install", ...QUICK, "--omit=optional", `./${tarball}`);
  expect(await visitDemo(user, "node_modules/.bin/signalbox", "demo", "--minutes", "100")).toMatch(/^SIMULATED DATA/);

  const [, example, output] = /```ts\n(.*?)```.*?```text\n(.*?)```/s.exec(
    readFileSync(join(ROOT, "docs/library.md"), "utf8"),
  );
  writeFileSync(join(user, "example.ts"), example);
  const types = ["--typeRoots", join(clone, "node_modules/@types"), "--types", "node"];
  await run(
    user,
    join(clone, "node_modules/.bin/tsc"),
    "--strict",
    "--skipLibCheck",
    "--module",
    "nodenext",
    ...types,
    "example.ts",
  );
  expect(await run(user, "node", "example.js")).toBe(output);
}, 400_000);

test("it installs from a git URL, even where TensorFlow's own download fails", async () => {
  const downloads = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
  onTestFinished(() => downloads.close());
  await once(downloads, "listening");
  const mirror = `TFJS_NODE_CDN_STORAGE=http://127.0.0.1:${downloads.address().port}/`;
  const user = scratchFolder();
  mkdirSync(join(user, "node_modules"));
  await run(user, "env", mirror, "npm", "install", ...QUICK, `git+file://${await freshClone()}`);
  expect(await visitDemo(user, "node_modules/.bin/signalbox", "demo", "--minutes", "100")).toMatch(/^SIMULATED DATA/);
}, 400_000);

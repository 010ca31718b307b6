import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { digestOf, SetAsideFolder } from "../../io/sinks/webhook/set-aside-folder.js";
import { parseLines, scratchFolder } from "../../testing/command.js";
import { signalboxInProcess } from "../../testing/in-process-command.js";
import { slack, webhookReceiver } from "../../testing/webhook-receiver.js";

async function refusedBy(receiver, ids, more = {}) {
  const dataDir = scratchFolder();
  const folder = new SetAsideFolder(dataDir, "market");
  const origin = { target: receiver.url, targetDigest: digestOf(`${receiver.url}/hook`), ...more };
  for (const id of ids) await folder.add({ id, key: "k", reason: "Old.", json: JSON.stringify({ id }), ...origin });
  const run = (command, ...args) => signalboxInProcess([command, "market", "--data-dir", dataDir, ...args]);
  return { folder, run, listed: async () => parseLines((await run("set-aside", "--json")).stdout) };
}

test("signals are sent again oldest first, and one that is refused again stays with its new reason", async () => {
  const receiver = await webhookReceiver(({ id }) => (id === "../b" ? [422, "still no"] : 200));
  const { run, listed } = await refusedBy(receiver, ["z", "../b", "a", "a"]);
  expect((await run("set-aside")).stdout).toMatch(/z +Old\.\n.*\.\.\/b +Old\.\n.*a +Old\.\n$/);
  const headers = ["--header", "x-a: 1", "--header", "x-b: 2"];
  expect(await run("resend", "--to", `${receiver.url}/hook`, ...headers)).toMatchObject({ code: 1 });
  expect(receiver.ids()).toEqual(["z", "a"]);
  expect(receiver.accepted[0].headers).toMatchObject({ "x-a": "1", "x-b": "2" });
  expect(await listed()).toMatchObject([{ signal: { id: "../b" }, reason: expect.stringContaining("still no") }]);
});

test("another address gets them only when asked, and a chat message keeps its template", async () => {
  const receiver = await webhookReceiver(slack);
  const { run, listed } = await refusedBy(receiver, ["a"], { template: "Signal {id}" });
  const resend = (...args) => run("resend", "--to", `${receiver.url}/other`, ...args);
  expect(await resend()).toMatchObject({ code: 1, stderr: expect.stringContaining("--all") });
  expect(await resend("--all")).toMatchObject({ code: 0 });
  expect([receiver.accepted.map(({ body }) => JSON.parse(body).text), await listed()]).toEqual([["Signal a"], []]);
});

test("a feed's header in the config file stays away from the webhook, and --header-file reaches it", async () => {
  const receiver = await webhookReceiver();
  const { run } = await refusedBy(receiver, ["a", "b"]);
  const [config, headers] = ["config.json", "headers"].map((name) => join(scratchFolder(), name));
  writeFileSync(config, JSON.stringify({ header: "x-key: feed" }));
  writeFileSync(headers, "x-key: webhook\n");
  const flags = ["--to", `${receiver.url}/hook`, "--config", config];
  await run("resend", "a", ...flags);
  await run("resend", "b", ...flags, "--header-file", headers);
  expect(receiver.accepted.map((request) => request.headers["x-key"])).toEqual([undefined, "webhook"]);
});

test("only named signals are discarded, and a damaged file hides no other", async () => {
  const { folder, run, listed } = await refusedBy({ url: "http://127.0.0.1" }, ["a", "b"]);
  writeFileSync(join(folder.path, "damaged.json"), "{");
  expect(await run("set-aside", "--discard")).toMatchObject({ code: 2 });
  expect(await run("set-aside", "--discard", "a", "c")).toMatchObject({ code: 1 });
  expect(await run("set-aside", "--discard", "a")).toMatchObject({ stderr: expect.stringContaining("damaged.json") });
  expect(await listed()).toMatchObject([{ id: "b" }]);
});

test.each([
  [["--to", "http://me:hidden@[/hidden"], /--to is not an address/],
  [["--webhook-secret", "hidden!"], /whsec_ and then base64/],
  [["--header", "webhook-id: hidden"], /cannot set webhook-id/],
  [["--chat", "slack"], /Pass --template/],
  [["--template", "{symbl}"], /"symbl"/],
  [["--changes", "positon"], /"positon"/],
  [["--once"], /needs one/],
])("forward refuses %j at the start, and quotes no secret", async (flags, message) => {
  const { url } = await webhookReceiver();
  const args = ["forward", "market", "--url", url, "--to", `${url}/hidden`, "--data-dir", scratchFolder(), ...flags];
  const { code, stderr } = await signalboxInProcess(args);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toContain("hidden");
});

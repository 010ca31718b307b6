import { afterAll, beforeEach, expect, test, vi } from "vitest";
import { PostgresServer } from "../../../scripts/stack/postgres-server.js";
import { freePort } from "../../../scripts/stack/server-process.js";
import { ensurePrograms } from "../../../scripts/stack/system-packages.js";
import { needs } from "../../../scripts/testing/needs.js";
import { jsonLines, scratchFile, scratchFolder, start } from "../../testing/command.js";
import { forwarder } from "../../testing/forwarder.js";

const MODULE = `
import { map } from "rxjs";
import { definePipeline } from "signalbox";
import { z } from "zod";
const schema = z.object({ door: z.string(), state: z.string() });
export default definePipeline({
  name: "doors",
  eventSchema: schema,
  signalSchema: schema,
  pipeline: () => ({
    name: "doors",
    eventSchema: schema,
    stateVersion: 1,
    rejectionCodes: [],
    learningSettings: {},
    keyOf: ({ door }) => door,
    timeMsOf: () => undefined,
    subjectOf: ({ door }) => door,
    createState: () => ({ persist() {} }),
    process: (inputs) => inputs.pipe(map(({ event }) => event)),
  }),
});`;

let postgres;
beforeEach(async (context) => {
  needs(context, () => ensurePrograms("postgres"));
  postgres ??= await PostgresServer.start();
});
afterAll(() => postgres?.remove());

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 50 });

test("signals with no id arrive once each, though the service starts late, moves and is made anew", async () => {
  const module = ["doors", "--module", scratchFile("doors.ts", MODULE)];
  const urlOf = (port) => `http://127.0.0.1:${port}`;
  const forward = (port) => forwarder([...module, "--url", urlOf(port), "--to", postgres.url, "--subject", "front"]);
  const post = (port, ...states) => {
    const events = states.flatMap((state) => ["front", "back"].map((door) => ({ door, state })));
    const init = { method: "POST", body: jsonLines(events) };
    return eventually(async () => expect((await fetch(`${urlOf(port)}/v1/doors/events`, init)).status).toBe(200));
  };
  const serve = (port, folder) => start(["serve", ...module, "--port", port, "--data-dir", folder]);
  const end = ({ child, exited }) => child.kill() && exited;
  const expectStates = (expected) =>
    eventually(async () => {
      const rows = await postgres.query("SELECT state FROM doors_signals ORDER BY forwarded_order");
      expect(rows.map(({ state }) => state).join("")).toBe(expected);
    });

  const [port, folder] = [await freePort(), scratchFolder()];
  const first = forward(port);
  await first.logged(/Cannot reach/);
  let service = serve(port, folder);
  await first.started();
  await post(port, "a", "a");
  await expectStates("aa");
  await Promise.all([first.crash(), end(service)]);

  const movedPort = await freePort();
  service = serve(movedPort, folder);
  await post(movedPort, "b");
  const second = forward(movedPort);
  await expectStates("aab");

  // The new log has grown past the old place by the time that the forwarder sees it.
  second.child.kill("SIGSTOP");
  await end(service);
  serve(movedPort, scratchFolder());
  await post(movedPort, "c", "d", "e", "f");
  second.child.kill("SIGCONT");
  await expectStates("aabcdef");
  await second.logged(/made anew/);
  expect(await second.stop()).toMatchObject({ code: 0 });
});

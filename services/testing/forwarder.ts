import { expect, vi } from "vitest";
import { parseLines, start } from "./command.js";

/** Starts `signalbox forward`, with its metrics on a free port. */
export function forwarder(args, options) {
  const running = start(["forward", ...args, "--metrics-port", 0], options);
  const logs = () => parseLines((running.stderr.match(/^\{.*\n/gm) ?? []).join(""));
  const logged = (pattern) =>
    vi.waitFor(() => logs().findLast(({ msg }) => pattern.test(msg)) ?? expect.unreachable(running.stderr), {
      timeout: 60_000,
      interval: 20,
    });
  const get = async (path) => fetch((await logged(/^Serving metrics/)).url + path);
  const end = (signal) => {
    running.child.kill(signal);
    return running.exited;
  };
  return Object.assign(running, {
    logged,
    get,
    started: () => logged(/^Forwarding /),
    crash: () => end("SIGKILL"),
    stop: () => end("SIGTERM"),
    async metric(name) {
      const text = await (await get("/metrics")).text();
      return Number(new RegExp(`^signalbox_forward_${name}{.*} (.*)$`, "m").exec(text)?.[1]);
    },
  });
}

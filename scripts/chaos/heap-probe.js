// Loaded into a replica with --import. On SIGUSR2 each thread collects its garbage, and logs how much it still holds.
import { writeSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { BroadcastChannel, isMainThread, threadId } from "node:worker_threads";

/** @returns {void} */
function report() {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc()");
  const { heapUsed, external } = process.memoryUsage();
  writeSync(2, `${JSON.stringify({ level: "info", threadId, liveBytes: heapUsed + external })}\n`);
}

const otherThreads = new BroadcastChannel("heap-probe");
otherThreads.onmessage = report;
otherThreads.unref();
if (isMainThread) {
  process.on("SIGUSR2", () => {
    otherThreads.postMessage("report");
    report();
  });
}

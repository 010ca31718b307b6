import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { COMMAND } from "../scripts/bootstrap.js";
import type { Bench } from "./benchmark.js";

export interface Finished {
  /** From its start to its exit. */
  readonly seconds: number;
  readonly stdout: string;
  readonly stderr: string;
}

export async function runTimed(
  command: string,
  args: readonly (string | number)[],
  outputFile?: string,
): Promise<Finished> {
  const output = outputFile === undefined ? "pipe" : openSync(outputFile, "w");
  const startedMs = performance.now();
  const child = spawn(command, args.map(String), { stdio: ["ignore", output, "pipe"] });
  const text = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const)
    child[name]?.on("data", (chunk: Buffer) => (text[name] += chunk.toString()));
  const [code] = (await once(child, "close")) as [number | null];
  const seconds = (performance.now() - startedMs) / 1000;
  if (output !== "pipe") closeSync(output);
  if (code !== 0) throw new Error(`${args.join(" ")} failed:\n${text.stderr}`);
  return { seconds, ...text };
}

export function runSignalbox(args: readonly (string | number)[], outputFile?: string): Promise<Finished> {
  return runTimed(process.execPath, [COMMAND, ...args], outputFile);
}

/** Makes a Node process write down its peak memory as it exits. */
export function peakMemoryProbe({ scratch }: Bench): { nodeFlags: string[]; peakMb: () => number } {
  const [probe, peak] = [join(scratch, "probe.mjs"), join(scratch, "peak")];
  const report = `fs.writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS))`;
  writeFileSync(probe, `import fs from "node:fs"; process.on("exit", () => ${report});`);
  return {
    nodeFlags: ["--import", pathToFileURL(probe).href],
    peakMb: () => Number(readFileSync(peak, "utf8")) / 1024,
  };
}

/** What a process still holds when it gets SIGTERM, once its garbage is collected. */
export function keptMemoryProbe({ scratch }: Bench): { nodeFlags: string[]; keptMb: () => number } {
  const [probe, kept] = [join(scratch, "kept-probe.mjs"), join(scratch, "kept")];
  const report = `gc(); gc(); fs.writeFileSync(${JSON.stringify(kept)}, JSON.stringify(process.memoryUsage()));`;
  writeFileSync(probe, `import fs from "node:fs"; process.on("SIGTERM", () => { ${report} });`);
  return {
    nodeFlags: ["--expose-gc", "--import", pathToFileURL(probe).href],
    keptMb() {
      const { heapUsed, external } = JSON.parse(readFileSync(kept, "utf8")) as NodeJS.MemoryUsage;
      return (heapUsed + external) / 1024 ** 2;
    },
  };
}

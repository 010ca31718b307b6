import { join } from "node:path";
import { ROOT } from "../../scripts/bootstrap.js";
import { pythonPrograms } from "../../scripts/stack/python-environment.js";
import { runTimed, type Args, type Finished } from "./processes.js";

/** Returns the command that runs a script of `peers/`. */
export function peerCommand(script: string): [python: string, script: string] {
  return [join(pythonPrograms("python", "bench/peers/requirements.txt"), "python"), join(ROOT, "bench/peers", script)];
}

export function runPeer(script: string, args: Args, outputFile?: string): Promise<Finished> {
  const [python, path] = peerCommand(script);
  return runTimed(python, [path, ...args], outputFile);
}

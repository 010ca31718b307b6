import { join } from "node:path";
import { FEATURE_COUNT } from "../../services/market/features/feature.js";
import type { Bench, Benchmark } from "../benchmark.js";
import { raceOnBarFiles } from "../rig/bar-files.js";
import { runSignalbox } from "../rig/processes.js";
import { runPeer } from "../rig/python.js";
import type { Figures } from "../rig/race.js";

/** LightGBM's own defaults. */
const LIKE_LIGHTGBM = ["trees=100", "leaves=31", "depth=64", "featureShare=1", "patience=0"];

/** The whole of `train`, from the CSV, against a peer's fit alone. */
export const forestSpeed: Benchmark = (bench) =>
  raceOnBarFiles(bench, ({ path }) => ({
    "signalbox, 100 trees of depth 5": () => train(bench, path, "forest", ["trees=100", "depth=5"]),
    "scikit-learn's fit": () => fitPeer(path, "forest"),
  }));

export const boostingSpeed: Benchmark = (bench) =>
  raceOnBarFiles(bench, ({ path }) => ({
    "signalbox, 100 trees of 31 leaves": () => train(bench, path, "boosting", LIKE_LIGHTGBM),
    "LightGBM's fit of the same": () => fitPeer(path, "boosting"),
    "signalbox, by default": () => train(bench, path, "boosting", []),
  }));

async function train({ scratch }: Bench, path: string, kind: string, params: readonly string[]): Promise<Figures> {
  const flags = ["--model", kind, "--out", join(scratch, "model.json"), ...params.flatMap((each) => ["--param", each])];
  const { seconds, stderr } = await runSignalbox(["train", "market", path, ...flags]);
  return { seconds, "of which the fit": Number(/in ([\d.]+) s, and wrote/.exec(stderr)![1]) };
}

async function fitPeer(path: string, kind: string): Promise<Figures> {
  return { seconds: Number((await runPeer("fit_trees.py", [path, kind, FEATURE_COUNT])).stdout) };
}

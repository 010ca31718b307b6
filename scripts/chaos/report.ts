import { median } from "../../bench/harness/compare-runs.js";
import { count, fixed } from "../../services/core/text/number-format.js";
import { textTable } from "../../services/core/text/text-table.js";
import { addUp } from "./compare.js";
import type { RoundResult } from "./round.js";
import type { Tally, TalliedRound } from "./tally.js";

export function describeRound({ kafka, seed, seconds, result, error }: Omit<TalliedRound, "subject">): string {
  const outcome = result ? sizeOf([result]) : `did not finish, and is not counted: ${error}`;
  return `Kafka ${kafka}, seed ${seed}, ${fixed(seconds, 0)} s: ${outcome}`;
}

/** Every round, the pauses by kind of fault, and how the outputs differ from the replay. */
export function report({ rounds, results }: Tally, kinds: readonly string[]): string {
  const pauses = results.flatMap((result) => result.pauses);
  const faultRows = kinds.flatMap((kind) => {
    const ofKind = pauses.filter((pause) => pause.kind === kind);
    const seconds = ofKind.map(({ pauseSeconds }) => pauseSeconds);
    const figures = (): number[] => [
      median(seconds),
      Math.max(...seconds),
      median(ofKind.map((each) => each.tookSeconds)),
    ];
    return ofKind.length > 0 ? [[kind, String(ofKind.length), ...figures().map((figure) => fixed(figure, 1))]] : [];
  });
  const outputRows = (["signals", "rejections", "PostgreSQL rows"] as const).map((name) => {
    const { expected, lost, repeated, changed } = addUp(results.map(({ outputs }) => outputs[name]));
    return [name, ...[expected, lost, repeated, changed].map((number) => fixed(number, 0))];
  });
  return [
    rounds.map(describeRound).join("\n"),
    `In all, on ${rounds[0]!.subject}: ${sizeOf(results)}`,
    textTable([["fault", "times", "median pause, s", "longest", "median time to settle, s"], ...faultRows]),
    textTable([["", "expected", "lost", "repeated", "changed"], ...outputRows]),
  ].join("\n\n");
}

function sizeOf(results: readonly RoundResult[]): string {
  const total = (of: (result: RoundResult) => number): number => results.reduce((sum, each) => sum + of(each), 0);
  const faults = count(
    total(({ pauses }) => pauses.length),
    "fault",
  );
  const events = count(
    total(({ eventCount }) => eventCount),
    "event",
  );
  const amidFaults = fixed(
    total(({ eventsAmidFaults }) => eventsAmidFaults),
    0,
  );
  return `${faults}, ${events} (${amidFaults} amid the faults), ${count(
    total(({ swapCount }) => swapCount),
    "model swap",
  )}.`;
}

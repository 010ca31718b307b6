import { SignalboxError } from "../../../core/errors.js";
import { count, fixed } from "../../../core/text/number-format.js";
import type { CommandContext } from "../../../define/pipeline-command.js";
import { isPipe } from "../../../io/tables/files/is-pipe.js";
import { OutOfOrder } from "../../../io/tables/time-order.js";
import type { PreparedMarket } from "../prepare.js";
import { readMarketTables } from "../tables/market-tables.js";
import { Recorder } from "./recorder.js";
import type { Tape } from "./tape.js";

interface Recording {
  readonly files: readonly string[];
  readonly otherInputs: readonly string[];
  readonly needsModels: boolean;
}

/** Reads the files in the cheapest way that may do. A stream cannot be read twice, so it gets the way that always does. */
export async function recordTapes(
  context: Pick<CommandContext<unknown>, "replay" | "note">,
  prepared: PreparedMarket,
  { needsModels, ...inputs }: Recording,
): Promise<Tape[]> {
  const sideTables = sideTablesOf(prepared);
  const hasStream = (await Promise.all([...inputs.files, ...sideTables].map(isPipe))).includes(true);

  async function record(trustsFirstRows: boolean): Promise<Tape[]> {
    const recorder = new Recorder(prepared, needsModels || hasStream);
    const { seconds, rejectionSummary } = await context.replay({
      ...inputs,
      pipeline: recorder.pipeline,
      reader: {
        sideTables,
        readTables: (files, reading) => readMarketTables(files, prepared.command, reading, trustsFirstRows),
      },
      take: (steps) => recorder.take(steps),
    });
    const tapes = recorder.finish();
    const barCount = tapes.reduce((sum, tape) => sum + tape.barCount, 0);
    context.note(`Read ${count(barCount, "bar")} in ${fixed(seconds, 1)} s. ${rejectionSummary}`);
    if (barCount > 0) return tapes;
    throw new SignalboxError(
      "no-bars",
      "There is no bar to trade on: the files have none, or each was rejected or only warms up.",
    );
  }

  return record(!hasStream).catch((error: unknown) => {
    if (!(error instanceof OutOfOrder)) throw error;
    context.note("A table is not in time order, so the files are read again.");
    return record(false);
  });
}

export function sideTablesOf({ command }: PreparedMarket): string[] {
  return [command.news, command.fundamentals].filter((file) => file !== undefined);
}

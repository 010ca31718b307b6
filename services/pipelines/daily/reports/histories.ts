import { z } from "zod";
import { describeSource, type MessageRecord } from "../../../core/contract/input-record.js";
import { parseSettings } from "../../../core/contract/settings.js";
import { SignalboxError, UsageError } from "../../../core/errors.js";
import { count, fixed } from "../../../core/text/number-format.js";
import type { CommandContext, StoredSignals } from "../../../define/pipeline-command.js";
import { dailyScorecard } from "../scorecard/daily-scorecard.js";
import { dailySettingsSchema } from "../settings.js";
import { dailySignalSchema } from "../signal.js";
import { FastPath } from "../tables/fast-path/fast-path.js";
import type { ReportOptions } from "./command-options.js";
import { Summariser } from "./from-days.js";
import { SignalledMonths } from "./from-signals.js";
import type { TickerHistory } from "./report.js";

/** Loads the data for `report`: from the files that it names, or else from the signals at --brokers. */
export async function historiesOf(context: CommandContext<ReportOptions>): Promise<TickerHistory[]> {
  const { args, isFlag, openSignals, note } = context;
  if (args.length > 1 && !isFlag("brokers")) return fromFiles(context);
  if (args.length === 1 && openSignals) return fromSignals(await openSignals(), note);
  throw new UsageError("Name files of daily prices, or pass --brokers, but not both.");
}

async function fromFiles({
  args: [, ...files],
  options,
  settings,
  startedMs,
  replay,
  note,
}: CommandContext<ReportOptions>): Promise<TickerHistory[]> {
  const fastPath = new FastPath(startedMs);
  const reader = new Summariser(parseSettings("daily", dailySettingsSchema, settings), fastPath);
  let countedRows = 0;
  const { states, seconds, rejectionSummary } = await replay({
    pipeline: reader.pipeline,
    reader,
    files,
    otherInputs: options.companies ? [options.companies] : [],
    directCount: () => fastPath.takenCount,
    take() {
      const newRows = fastPath.takenCount - countedRows;
      countedRows = fastPath.takenCount;
      return newRows;
    },
  });
  note(`${dailyScorecard(states).text()} Read in ${fixed(seconds, 1)} s. ${rejectionSummary}`);
  return states;
}

async function fromSignals(
  { name, partitions }: StoredSignals,
  note: (text: string) => void,
): Promise<TickerHistory[]> {
  const schema = z.compile(dailySignalSchema);
  const monthsByPartition: SignalledMonths[] = [];
  let signalCount = 0;
  for (const read of partitions) {
    const months = new SignalledMonths();
    for await (const records of read()) {
      for (const record of records) months.add(signalIn(record, schema));
      signalCount += records.length;
    }
    monthsByPartition.push(months);
  }
  note(`Read ${count(signalCount, "signal")} from ${name}.`);
  return monthsByPartition.flatMap((months) => months.histories());
}

function signalIn({ value, source }: MessageRecord, schema: typeof dailySignalSchema): z.output<typeof schema> {
  try {
    return schema.parse(JSON.parse(String(value)));
  } catch {
    throw new SignalboxError("malformed", `${describeSource(source)} is not a daily signal. Check --output-prefix.`);
  }
}

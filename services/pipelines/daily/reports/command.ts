import { parseSettings } from "../../../core/contract/settings.js";
import { SignalboxError, UsageError } from "../../../core/errors.js";
import type { CommandContext } from "../../../define/pipeline-command.js";
import { dailySettingsSchema } from "../settings.js";
import { readCompanies, type CompanyList } from "../tables/companies.js";
import type { ReportOptions } from "./command-options.js";
import { FORMATS } from "./formats.js";
import { historiesOf } from "./histories.js";
import { pairsReport } from "./pairs.js";
import { byTicker, yearsOf, type ReportInput } from "./report.js";
import { sectorsReport } from "./sectors.js";
import { tickersReport } from "./tickers.js";

const REPORTS = new Map(Object.entries({ tickers: tickersReport, sectors: sectorsReport, pairs: pairsReport }));
const DEFAULT_THRESHOLD_POINTS = 1;
const LINES_A_WRITE = 1000;

export async function runReport(context: CommandContext<ReportOptions>): Promise<void> {
  const { args, options, isFlag, write, note } = context;
  const kind = args[0]!;
  const reportOn = REPORTS.get(kind);
  if (!reportOn) throw new UsageError(`There is no report "${kind}". Choose from ${[...REPORTS.keys()].join(", ")}.`);
  if (kind !== "pairs" && isFlag("threshold")) throw new UsageError("--threshold is for pairs.");
  const years = chosenYears(kind, options);
  const companies = await companiesFor(kind, context);

  const question: ReportInput = {
    histories: byTicker(await historiesOf(context)),
    companies: companies?.byTicker ?? new Map(),
    thresholdPoints: options.threshold ?? DEFAULT_THRESHOLD_POINTS,
    ...years,
  };
  const report = reportOn(question);
  const lines: string[] = [];
  for (const line of await FORMATS[options.format](report, question))
    if (lines.push(line) === LINES_A_WRITE) await write(lines.splice(0));
  await write(lines);
  const isEmpty = question.histories.every((history) => yearsOf(history, question).size === 0);
  if (isEmpty) note("There are no prices in the chosen years.");
  for (const text of report.notes) note(text);
}

function chosenYears(kind: string, { year, from, to }: ReportOptions): Pick<ReportInput, "fromYear" | "toYear"> {
  if ((from ?? to) === undefined) return { fromYear: year, toYear: year };
  if (kind === "pairs") throw new UsageError("pairs is of one --year, and takes no --from or --to.");
  if (year !== undefined) throw new UsageError("Pass --year, or --from and --to, but not both.");
  if (from !== undefined && to !== undefined && from > to) throw new UsageError("--from must not be after --to.");
  return { fromYear: from, toYear: to };
}

async function companiesFor(
  kind: string,
  { options, settings, note }: CommandContext<ReportOptions>,
): Promise<CompanyList | undefined> {
  const file = options.companies;
  if (file === undefined && kind === "sectors")
    throw new UsageError(
      "Pass --companies, or set SIGNALBOX_COMPANIES: a table of tickers with their names and sectors.",
    );
  if (file === undefined) return undefined;
  const companies = await readCompanies(
    file,
    options.companyColumns,
    parseSettings("daily", dailySettingsSchema, settings),
  );
  if (kind === "sectors" && !companies.hasSectors)
    throw new SignalboxError(
      "missing-column",
      `${file} has no column called sector. Name it with --company-columns sector=HEADING.`,
    );
  for (const warning of companies.warnings) note(`Warning: ${warning}`);
  return companies;
}

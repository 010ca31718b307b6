import type { InputGuide } from "../../core/contract/pipeline.js";
import { count, fixed } from "../../core/text/number-format.js";
import { printable, printableLines } from "../../core/text/printable.js";
import { textTable } from "../../core/text/text-table.js";
import type { InspectedFile, Inspection } from "./inspection.js";
import type { SeriesSummary } from "./series-profile.js";

const MAX_FILES = 10;
const MAX_SERIES = 20;
const MAX_GAPS = 3;
const MAX_HEADING_CHARACTERS = 60;
const MAX_EVENT_CHARACTERS = 600;
const UNIT_SECONDS = Object.entries({ day: 86_400, hour: 3600, minute: 60, second: 1 });

type Nouns = Pick<InputGuide<unknown, unknown>, "seriesNoun" | "stepNoun">;

/** Lays an inspection out for a terminal. Long lists are cut, and the JSON has them whole. */
export function inspectionText(inspection: Inspection, nouns: Nouns = {}): string {
  const { files, firstEvents, warnings, rejections, command, error } = inspection;
  const paragraphs = [
    [choiceLine(inspection)],
    ...files.slice(0, MAX_FILES).flatMap(fileParagraphs),
    leftOut(files.length - MAX_FILES, "file"),
    seriesParagraph(inspection, nouns),
    section("Longest gaps", gapLines(inspection.series)),
    section(
      "First events",
      firstEvents.map((event) => shortened(JSON.stringify(event), MAX_EVENT_CHARACTERS)),
    ),
    section(
      "Would be rejected",
      rejections.flatMap((kind) => [
        `${fixed(kind.count, 0)} ${kind.code}`,
        ...kind.examples.map((each) => `  ${each}`),
      ]),
    ),
    section("Warnings", warnings),
    section("To pin this reading", command === null ? [] : [command]),
    error === null ? [] : [`Error: ${printableLines(error)}`],
  ];
  return paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
}

function choiceLine({ pipeline, otherPipelines: others, error }: Inspection): string {
  if (others === null) return `Pipeline: ${pipeline}`;
  const also = others.length > 0 ? ` It could also be read by ${others.join(" or ")}: name one before the file.` : "";
  return `Pipeline: ${pipeline}, which ${error === null ? "reads this best" : "comes closest"}.${also}`;
}

function fileParagraphs({ file, format, encoding, layout, timeZone, columns, notes }: InspectedFile): string[][] {
  const facts = Object.entries({ format, encoding, layout, "time zone": timeZone, notes: notes.join("; ") });
  const rows = columns.map(({ number, heading, role, spelling }) => [
    String(number),
    shortened(heading, MAX_HEADING_CHARACTERS),
    role ?? "ignored",
    spelling ?? "",
  ]);
  return [
    [printable(file), ...table(facts.flatMap(([name, value]) => (value ? [[name, value]] : [])))],
    rows.length > 0 ? table([["column", "heading", "role", "spelling"], ...rows]) : [],
  ];
}

function seriesParagraph(
  { series, read, accepted, rejections }: Inspection,
  { seriesNoun = "key", stepNoun = "usual step" }: Nouns,
): string[] {
  if (read === 0) return [];
  const rejected = rejections.length > 0 ? `${fixed(read - accepted, 0)} would be rejected.` : "None rejected.";
  const total = `${count(read, "event")} of ${count(series.length, seriesNoun)}. ${rejected}`;
  const rows = series
    .slice(0, MAX_SERIES)
    .map(({ name, events, first, last, stepSeconds, gapCount }) => [
      name,
      fixed(events, 0),
      first === null ? "-" : `${first} to ${last!}`,
      stepSeconds === null ? "-" : duration(stepSeconds),
      fixed(gapCount ?? NaN, 0),
    ]);
  if (rows.length === 0) return [total];
  const heading = [seriesNoun, "accepted", "span", stepNoun, "gaps"];
  return [total, ...table([heading, ...rows]), ...leftOut(series.length - MAX_SERIES, seriesNoun)];
}

function gapLines(series: readonly SeriesSummary[]): string[] {
  return series
    .flatMap(({ name, longestGaps }) => longestGaps.map((gap) => ({ name, ...gap })))
    .sort((a, b) => b.seconds - a.seconds)
    .slice(0, MAX_GAPS)
    .map(({ name, from, to, seconds }) => `${name}: ${duration(seconds)}, from ${from} to ${to}`);
}

/** Uses the largest unit that fits, and a decimal if that does not divide the time. */
function duration(seconds: number): string {
  const [unit, size] = UNIT_SECONDS.find(([, each]) => seconds >= each) ?? ["millisecond", 0.001];
  const amount = Number((seconds / size).toFixed(1));
  return Number.isInteger(amount) ? count(amount, unit) : `${fixed(amount, 1)} ${unit}s`;
}

function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [title, ...lines.map((line) => `  ${printable(line)}`)] : [];
}

function table(rows: readonly (readonly string[])[]): string[] {
  const safe = rows.map((row) => row.map(printable));
  return safe.length > 0 ? [textTable(safe, () => true)] : [];
}

function leftOut(amount: number, noun: string): string[] {
  return amount > 0 ? [`  and ${count(amount, `more ${noun}`)}, which --json lists`] : [];
}

function shortened(text: string, maxCharacters: number): string {
  return text.length > maxCharacters ? `${text.slice(0, maxCharacters).toWellFormed()}…` : text;
}

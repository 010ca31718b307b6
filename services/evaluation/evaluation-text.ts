import { count, fixed, percent, textTable } from "../tables/text-table.js";
import type { Assessment, ScoreColumn } from "./assessment.js";
import type { Evaluation, Result, Span } from "./evaluation.js";

export function scoreText({ format, decimals }: ScoreColumn, score: number): string {
  return format === "ratio" ? percent(score) : fixed(score, decimals);
}

export function scoresText(columns: readonly ScoreColumn[], scores: Assessment["scores"]): string {
  return columns.map((column) => `${column.title} ${scoreText(column, scores[column.name]!)}`).join(", ");
}

export function spanText({ rows, from, to }: Span): string {
  return from && to ? `${count(rows, "row")}, ${from} to ${to}` : count(rows, "row");
}

/** Which rows were fitted, and which tested. */
export function splitFacts({ train, test, folds }: Evaluation): [term: string, value: string][] {
  if (folds) return [["Tested on", `${spanText(test)} in ${folds} folds, each by a model of the others`]];
  return [
    ["Trained on", spanText(train)],
    ["Tested on", spanText(test)],
  ];
}

export function varianceText(ratios: readonly number[]): string {
  const total = ratios.reduce((sum, ratio) => sum + ratio, 0);
  return `${count(ratios.length, "component")} explain ${percent(total)} of the variance: ${ratios.map(percent).join(", ")}`;
}

export function evaluationText(evaluation: Evaluation): string {
  const { question, filters, scoreColumns, results, inputs } = evaluation;
  const rows = results.map((result) => [
    result.model,
    result.features ?? "",
    chosenParams(result),
    ...scoreColumns.map((column) => scoreText(column, result.scores[column.name]!)),
    result.fitSeconds === undefined ? result.role : `${fixed(result.fitSeconds, 1)} s`,
  ]);
  const effects = effectRows(evaluation);
  return [
    `Question: ${[question, ...filters].join("; ")}`,
    ...splitFacts(evaluation).map((fact) => fact.join(" ")),
    textTable([["model", "features", "", ...scoreColumns.map(({ title }) => title), "fit"], ...rows], 3),
    ...(effects.length > 1
      ? [`\nWhat each input adds, against the same model without it\n${textTable(effects, 3)}`]
      : []),
    ...inputs.flatMap(({ features, varianceRatios }) =>
      varianceRatios ? [`${features}: ${varianceText(varianceRatios)}`] : [],
    ),
  ].join("\n");
}

/** With a header. */
export function effectRows({ results, scoreColumns: [column] }: Evaluation): string[][] {
  const signed = (gain: number): string => (gain > 0 ? "+" : "") + scoreText(column!, gain);
  const rows = results.flatMap(({ model, features = "", effects = [] }) =>
    effects.map(({ input, scoreWithout, gain, low, high }) => [
      ...[model, features, input, scoreText(column!, scoreWithout)],
      ...[signed(gain), `${signed(low)} to ${signed(high)}`],
    ]),
  );
  return [["model", "features", "input", `${column!.title} without`, "gain", "95% interval"], ...rows];
}

/** Those that its grid varied. */
export function variedParams({ params = {}, grid = [] }: Pick<Result, "params" | "grid">): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(params).filter(([name, value]) => grid.some((point) => point.params[name] !== value)),
  );
}

export function chosenParams(result: Pick<Result, "params" | "grid">): string {
  return Object.entries(variedParams(result))
    .map(([name, value]) => `${name}=${String(value)}`)
    .join(" ");
}

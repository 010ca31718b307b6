import { fileURLToPath } from "node:url";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";

/** Each pipeline's stages after admission, in their right order, with the arguments that each takes. */
const STAGES = {
  market: [
    "admitBars(given)",
    "rememberBars()",
    "withIndicators()",
    "withFeatures(given)",
    "withContext(given)",
    "learnThenPredict(given)",
    "adjustForContext(given)",
    "withTensor()",
    "scoreInMicroBatches()",
    "decideAndKeepScore(given)",
    "withForecast(given)",
    "followStrategy(given)",
    "toSignal(given)",
  ],
  rail: [
    "trackJourneys(given)",
    "learnThenForecast(given)",
    "reviseForecasts(given)",
    "withIncluded(given)",
    "scoreInMicroBatches()",
    "chooseAndKeepScore(given)",
    "toSignal()",
  ],
  listings: ["numberListings(given, given)", "estimateThenLearn()", "chooseEstimate()", "toSignal()"],
};

const rightOrders = Object.entries(STAGES).map(([pipeline, stages]) => ({ pipeline, name: "in order", stages }));
// The first stage stays, since it gives the stream its type.
const wrongOrders = Object.entries(STAGES).flatMap(([pipeline, stages]) =>
  stages.slice(2).map((later, index) => ({
    pipeline,
    name: `${later} before ${stages[index + 1]}`,
    stages: stages.toSpliced(index + 1, 2, later, stages[index + 1]),
  })),
);

function sourceOf({ pipeline, stages }) {
  const imports = stages.map((stage) => {
    const [name] = stage.split("(");
    const file = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const path = name === "scoreInMicroBatches" ? "../core/operators/micro-batches" : `./${pipeline}/operators/${file}`;
    return `import { ${name} } from "${path}.js";`;
  });
  const chain = stages.map((stage) => `.pipe(${stage})`).join("");
  return [...imports, 'import { EMPTY } from "rxjs";', "declare const given: never;", `EMPTY${chain};`].join("\n");
}

let errorsOf;

beforeAll(() => {
  const orders = [...rightOrders, ...wrongOrders];
  const paths = orders.map((_, index) =>
    fileURLToPath(new URL(`order-${index}.ts`, import.meta.url)).replaceAll("\\", "/"),
  );
  const options = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: [] };
  const { readFile, ...host } = ts.createCompilerHost(options);
  host.getSourceFile = (path, version) =>
    ts.createSourceFile(path, paths.includes(path) ? sourceOf(orders[paths.indexOf(path)]) : readFile(path), version);
  const program = ts.createProgram(paths, options, { ...host, readFile });
  errorsOf = (order) =>
    program
      .getSemanticDiagnostics(program.getSourceFile(paths[orders.indexOf(order)]))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
});

test.each(rightOrders)("the stages of $pipeline compile in their order", (order) => {
  expect(errorsOf(order)).toEqual([]);
});

test.each(wrongOrders)("in $pipeline, $name is a compile error", (order) => {
  expect(errorsOf(order)).toContainEqual(
    expect.stringMatching(/is not assignable to parameter of type 'OperatorFunction/),
  );
});

import { readFileSync } from "node:fs";
import type { YAMLError } from "yaml";
import { messageOf, UsageError } from "../../core/errors.js";
import { InvalidValue, text } from "../../core/options/parsers.js";
import { fileOptionOf, flagOf, OPTIONS, variableOf, type OptionName, type Options } from "./option-table.js";
import type { OptionSpec } from "../../core/options/option-spec.js";
import type { PipelineRegistry } from "../pipeline-registry.js";

type Values = Readonly<Record<string, unknown>>;

/** Where settings come from, in order of precedence. */
export interface Sources {
  readonly flags: Values;
  readonly environment: Readonly<Record<string, string | undefined>>;
  readonly config: Values;
  /** The config file's settings of each pipeline, once `withSections` has set them apart. */
  readonly sections?: Readonly<Record<string, Values>>;
}

/** The arguments and options that a command is run with. */
export interface Invocation {
  readonly args: readonly string[];
  readonly options: Options;
  readonly sources: Sources;
  readonly pipelines: PipelineRegistry;
}

export async function gatherSources(flags: Values, variables: NodeJS.ProcessEnv): Promise<Sources> {
  // An empty variable is how Compose and shells say "unset".
  const environment = Object.fromEntries(Object.entries(variables).filter(([, value]) => value !== ""));
  const file = (flags.config as string | undefined) ?? environment[variableOf("config")];
  return { flags, environment, config: file === undefined ? {} : await readConfig(file) };
}

/** Sets the pipelines' sections apart, since a pipeline may have the name of an option, such as `weather`. */
export function withSections(sources: Sources, pipelineNames: readonly string[]): Sources {
  const isOwn = ([name, value]: [string, unknown]): boolean =>
    pipelineNames.includes(name) && (value === null || isSection(value));
  const entries = Object.entries(sources.config);
  const sections = Object.fromEntries(entries.filter(isOwn)) as Sources["sections"];
  return { ...sources, config: Object.fromEntries(entries.filter((entry) => !isOwn(entry))), sections };
}

export function isSection(value: unknown): value is Values {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Options that the command does not take keep their defaults, so that one config file can serve every command. */
export function resolveOptions(taken: readonly OptionName[], sources: Sources): Options {
  return resolveSpecs(OPTIONS, sources, taken) as Options;
}

export function resolveSpecs(
  specs: Readonly<Record<string, OptionSpec>>,
  sources: Sources,
  taken: readonly string[] = Object.keys(specs),
): Values {
  const entries = Object.entries(specs).map(([name, spec]) => [
    name,
    (taken.includes(name) ? resolve(name, spec, sources) : undefined) ?? spec.default,
  ]);
  return Object.fromEntries(entries) as Values;
}

function resolve(name: string, spec: OptionSpec, { flags, environment, config }: Sources): unknown {
  const names = spec.isSecret ? [name, fileOptionOf(name)] : [name];
  const candidates = [
    ...names.map((each) => [each, flagOf(each), flags[each]] as const),
    ...names.map((each) => [each, variableOf(each), environment[variableOf(each)]] as const),
    ...names.map((each) => [each, `${each} in the config file`, config[each] ?? undefined] as const),
  ];
  const [found, origin, given] = candidates.find(([, , value]) => value !== undefined) ?? [];
  if (!origin) return undefined;
  try {
    return spec.parse(found === name ? given : readSecret(origin, text(given)));
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    // A forwarder's target, which is a secret, can reach `download` through the variable that they share.
    const isTarget = name === "to" && JSON.stringify(given).includes("://");
    // An address with an @ in it has a password before the @, which must not be shown.
    const quoted =
      spec.isSecret || name === "kafkaSasl" || isTarget
        ? ""
        : `, but is ${JSON.stringify(given).replace(/[^"]*@/, "***@")}`;
    throw new UsageError(`${origin} must be ${error.message}${quoted}.`);
  }
}

/**
 * Reads a secret without the line end that `echo` and editors add. Errors never quote the path, in case the secret was
 * given in its place.
 */
function readSecret(origin: string, file: string): string {
  let secret: string;
  try {
    secret = readFileSync(file, "utf8").replace(/^\ufeff|[\r\n]+$/g, "");
  } catch (error) {
    throw new UsageError(`Cannot read the file that ${origin} names: ${messageOf(error).split(",")[0]!}.`);
  }
  if (secret === "") throw new UsageError(`The file that ${origin} names is empty.`);
  return secret;
}

export function required<Name extends OptionName>(options: Options, name: Name): NonNullable<Options[Name]> {
  const value = options[name];
  if (value === undefined)
    throw new UsageError(`Pass ${flagOf(name)}, or set ${variableOf(name)}: ${OPTIONS[name].help}.`);
  return value;
}

/** Reads a config file as YAML, which covers JSON too. */
async function readConfig(file: string): Promise<Values> {
  const { parse, YAMLError } = await import("yaml");
  let config: unknown;
  try {
    config = parse(readFileSync(file, "utf8"), { logLevel: "error" }) ?? {};
  } catch (error) {
    // YAML's own message quotes the text around the fault, which may be a secret.
    const reason =
      error instanceof YAMLError
        ? yamlFault(error)
        : error instanceof ReferenceError
          ? "an alias is unresolved"
          : messageOf(error);
    throw new UsageError(`Cannot read the config file ${file}: ${reason}.`);
  }
  if (typeof config !== "object" || Array.isArray(config))
    throw new UsageError(`${file} must hold names with their values.`);
  return config as Values;
}

function yamlFault({ code, linePos }: YAMLError): string {
  return `${code.toLowerCase().replaceAll("_", " ")} at line ${linePos?.[0].line ?? "?"}, column ${linePos?.[0].col ?? "?"}`;
}

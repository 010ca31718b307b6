import { parseArgs } from "node:util";
import { Command, CommanderError, Option } from "commander";
import { LoggedFailure, SignalboxError, UsageError } from "../core/errors.js";
import type { OptionSpec } from "../core/options/option-spec.js";
import { names, origins, paths, several } from "../core/options/parsers.js";
import { printableLines } from "../core/text/printable.js";
import { describeUserError } from "../define/modules/user-errors.js";
import { Outage } from "../runtime/outage.js";
import { COMMANDS, type CommandSpec } from "./command-table.js";
import { describeModuleFailure } from "./module-failure.js";
import { gatherSources, resolveOptions, withSections, type Invocation } from "./options/invocation.js";
import { fileOptionOf, flagOf, OPTIONS } from "./options/option-table.js";
import { PACKAGE } from "./package-info.js";
import { commandsOf } from "./pipeline-commands.js";
import { PipelineRegistry } from "./pipeline-registry.js";
import type { SettingFlag } from "../core/options/setting-flag.js";

const EXIT = { success: 0, failedJob: 1, usageError: 2 };

type Setup = Pick<Invocation, "sources" | "pipelines">;

/** Returns the exit code. */
export async function runProgram(args: readonly string[]): Promise<number> {
  let setup: Setup | undefined;
  try {
    setup = await setupFor(args);
    await programWith(setup).parseAsync(args, { from: "user" });
    return EXIT.success;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.usageError;
    if (error instanceof LoggedFailure) return EXIT.failedJob;
    const message =
      (setup && describeModuleFailure(error, setup.pipelines)) ??
      (error instanceof SignalboxError || error instanceof Outage ? error.message : describeUserError(error));
    if (message === undefined) throw error;
    process.stderr.write(`signalbox: ${printableLines(message)}\n`);
    return error instanceof UsageError ? EXIT.usageError : EXIT.failedJob;
  }
}

/** Loads the config file and the modules before the other flags are parsed, since a module may add flags and commands. */
async function setupFor(args: readonly string[]): Promise<Setup> {
  const options = { config: { type: "string" }, module: { type: "string", multiple: true } } as const;
  const { config, module } = parseArgs({ args: [...args], options, strict: false }).values;
  // A flag without its value comes as true here, and is refused later.
  const flags = {
    config: typeof config === "string" ? config : undefined,
    module: module?.filter((each) => each !== true),
  };
  const sources = await gatherSources(flags, process.env);
  const pipelines = await PipelineRegistry.load(resolveOptions(["module"], sources).module);
  return { sources: withSections(sources, pipelines.names), pipelines };
}

function programWith(setup: Setup): Command {
  const program = new Command("signalbox").description(PACKAGE.description).version(PACKAGE.version).exitOverride();
  // The value of a mistyped flag may be a secret.
  program.configureOutput({ outputError: (message, write) => write(message.replace(/(option '-[^=']*)=.*'/, "$1'")) });
  program.addHelpText("after", "\nSettings come from flags, then SIGNALBOX_* variables, then --config FILE.");
  for (const spec of [...COMMANDS, ...commandsOf(setup.pipelines)]) declare(program, spec, setup);
  return program;
}

function declare(program: Command, spec: CommandSpec, { sources: early, pipelines }: Setup): void {
  const command = program.command(spec.usage).description(spec.help);
  const shared = [...spec.options, "module" as const].map((name): [string, OptionSpec] => [
    name,
    { ...OPTIONS[name], help: spec.optionHelp?.[name] ?? OPTIONS[name].help },
  ]);
  if (spec.readsOtherFlags) command.allowUnknownOption().allowExcessArguments();
  const options = new Map([...Object.entries(spec.ownOptions ?? {}), ...shared]);
  for (const [name, option] of options) {
    addOption(
      command,
      name,
      option,
      spec.lists?.some((each) => each === name),
    );
    if (option.isSecret) addOption(command, fileOptionOf(name), { value: "file", help: "the same, from a file" });
  }
  for (const [name, flag] of settingFlagsOf(spec, pipelines)) if (!options.has(name)) addOption(command, name, flag);
  if (spec.settingUses) {
    command.option("--set <pipeline.name=value>", "any setting of a pipeline; may be repeated", collect);
  }
  command.option("--config <file>", "settings in YAML or JSON");
  command.action(async () => {
    const sources = { ...early, flags: command.opts() };
    const invocation = { args: command.args, options: resolveOptions(spec.options, sources), sources, pipelines };
    await (await spec.load()).run(invocation);
  });
}

/** Where several pipelines have a flag, its help has what each says of it. */
function settingFlagsOf(
  { settingUses = [], settingFlags }: CommandSpec,
  pipelines: PipelineRegistry,
): Map<string, SettingFlag> {
  const merged = new Map<string, SettingFlag>();
  for (const flags of settingFlags ? [settingFlags] : pipelines.all.map((each) => each.flags)) {
    for (const [name, flag] of Object.entries(flags)) {
      if (!flag.uses.some((use) => settingUses.includes(use))) continue;
      const { help, ...others } = merged.get(name) ?? flag;
      merged.set(name, { ...others, help: help.includes(flag.help) ? help : `${help}; ${flag.help}` });
    }
  }
  return merged;
}

/** Defaults are only described here. Given to commander, they would look like flags and beat the environment. */
function addOption(
  command: Command,
  name: string,
  spec: Omit<OptionSpec, "parse"> & Partial<OptionSpec>,
  isList = false,
): void {
  const { value, help, parse, default: fallback } = spec;
  const option = new Option(
    value ? `${flagOf(name)} <${value}${isList ? "..." : ""}>` : flagOf(name),
    fallback ? `${help} (default: ${JSON.stringify(fallback)})` : help,
  );
  const collects = spec.isRepeatable ?? [names, origins, several, paths].some((each) => each === parse);
  command.addOption(collects ? option.argParser(collect) : option);
}

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

import { UsageError } from "../../core/errors.js";
import { flagOf } from "../options/option-table.js";

/** By filter, the values of which a signal must match one. Both are sorted, so that equal filters look the same. */
export type Filters = Readonly<Record<string, readonly string[]>>;

type FlagValue = readonly [flag: string, value: string | undefined];

/** Parts the arguments from the flags that the command line did not know, as a pipeline's filters are not known there. */
export function splitArguments(words: readonly string[]): { args: string[]; flags: FlagValue[] } {
  const [args, flags]: [string[], FlagValue[]] = [[], []];
  for (let index = 0; index < words.length; index++) {
    const [, flag, value] = /^(-[^=]+)(?:=(.*))?$/s.exec(words[index]!) ?? [];
    if (flag === undefined) args.push(words[index]!);
    else flags.push([flag, value ?? (words[index + 1]?.startsWith("--") ? undefined : words[++index])]);
  }
  return { args, flags };
}

/** No message quotes a value, since that of a mistyped flag may be a secret. */
export function filtersOf(
  known: readonly string[],
  flags: readonly FlagValue[],
  assignments: readonly string[] = [],
): Filters {
  const choice =
    known.length > 0 ? `This pipeline's filters are ${known.join(", ")}.` : "This pipeline has no filters.";
  const fromFlags = flags.map(([flag, value]) => {
    const name = known.find((each) => flag === flagOf(each) || flag === `--${each}`);
    if (name === undefined) throw new UsageError(`There is no option ${flag}. ${choice}`);
    if (value === undefined) throw new UsageError(`${flag} needs a value.`);
    return { name, value };
  });
  const assigned = assignments.map((assignment) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    if (name === undefined || value === undefined)
      throw new UsageError(`--filter must look like NAME=VALUE. ${choice}`);
    if (!known.includes(name)) throw new UsageError(`There is no filter ${JSON.stringify(name)}. ${choice}`);
    return { name, value };
  });
  // A comma may part a list, as in other flags, or be part of a name. Both readings are matched.
  const listed = fromFlags.flatMap(({ name, value }) => value.split(",").map((item) => ({ name, value: item.trim() })));
  const given = [...fromFlags, ...listed, ...assigned];
  const valuesOf = (filter: string): string[] =>
    [...new Set(given.filter(({ name }) => name === filter).map(({ value }) => value))].sort();
  return Object.fromEntries([...new Set(given.map(({ name }) => name))].sort().map((name) => [name, valuesOf(name)]));
}

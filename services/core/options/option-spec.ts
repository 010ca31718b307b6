import type { Parser } from "./parsers.js";

export interface OptionSpec {
  /** The placeholder for the flag's value in the help. A switch has none. */
  readonly value?: string;
  readonly help: string;
  readonly parse: Parser<unknown>;
  readonly default?: unknown;
  /** The flag may be repeated, and `parse` is then given a list. The list parsers imply this. */
  readonly isRepeatable?: boolean;
  /** A secret is never quoted in a message, and has a second option that names a file holding it. */
  readonly isSecret?: true;
}

/** The values of a table of options. One without a default may be undefined. */
export type OptionValues<Specs extends Record<string, OptionSpec>> = {
  readonly [Name in keyof Specs]:
    ReturnType<Specs[Name]["parse"]> | (Specs[Name] extends { default: unknown } ? never : undefined);
};

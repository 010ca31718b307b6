import { createHash } from "node:crypto";
import { homedir } from "node:os";
import { join } from "node:path";
import { UsageError } from "../../core/errors.js";
import type { Invocation } from "../options/invocation.js";
import { variableOf } from "../options/option-table.js";
import type { Filters } from "./filters.js";

/** What tells one forwarder from another, across its restarts. */
export interface ForwarderIdentity {
  /** Its consumer group, and the name that its place in a stream is kept under. */
  readonly group: string;
  /** Where its files go. */
  readonly folder: string;
}

export function identityOf(
  pipeline: string,
  target: string,
  filters: Filters,
  { options, sources }: Invocation,
): ForwarderIdentity {
  const serviceGroup = `${options.outputPrefix ?? options.topicPrefix}signalbox`;
  // The variable and the config file's entry are the service's, so only the flag names a forwarder's group.
  const chosen = sources.flags.group === undefined ? undefined : options.group;
  if (
    chosen !== undefined &&
    [serviceGroup, sources.environment[variableOf("group")], sources.config.group].includes(chosen)
  )
    throw new UsageError(`${chosen} is the service's group. Give the forwarder another --group, or none.`);
  const prefix = `${serviceGroup}-forward-${pipeline}-`;
  const group = chosen ?? prefix + digestOf(JSON.stringify([target, filters]));
  // A forwarder that is given the group it had by default keeps its folder, and so its place in a stream.
  const folderName = group.startsWith(prefix) ? group : `forward-${pipeline}-${group}`;
  const folder = join(stateFolderOf({ options, sources }), folderName);
  return { group, folder };
}

/** The folder that holds every forwarder's files. */
export function stateFolderOf({ options, sources }: Pick<Invocation, "options" | "sources">): string {
  return options.dataDir ?? join(sources.environment.XDG_STATE_HOME ?? join(homedir(), ".local", "state"), "signalbox");
}

export function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

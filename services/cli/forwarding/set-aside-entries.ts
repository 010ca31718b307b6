import { SignalboxError } from "../../core/errors.js";
import { SetAsideFolder, type SetAsideEntry } from "../../io/sinks/webhook/set-aside-folder.js";
import type { Invocation } from "../options/invocation.js";
import { note } from "../output/terminal.js";
import { stateFolderOf } from "./identity.js";

/** Returns the set-aside signals that a command's arguments name: a pipeline's, or only those with the ids that follow. */
export async function namedEntries(
  invocation: Invocation,
): Promise<{ folder: SetAsideFolder; entries: SetAsideEntry[] }> {
  const [name, ...ids] = invocation.args;
  const folder = new SetAsideFolder(stateFolderOf(invocation), invocation.pipelines.named(name!).name);
  const { entries, unreadable } = await folder.list();
  for (const file of unreadable) note(`${file} is damaged, or from a newer signalbox, and is left as it is.`);
  const missing = ids.find((id) => !entries.some((entry) => entry.id === id));
  if (missing !== undefined)
    throw new SignalboxError("not-set-aside", `No signal ${JSON.stringify(missing)} is set aside in ${folder.path}.`);
  if (entries.length === 0) note(`Nothing is set aside in ${folder.path}.`);
  return { folder, entries: ids.length === 0 ? entries : entries.filter(({ id }) => ids.includes(id)) };
}

import { UsageError } from "../../core/errors.js";
import { count } from "../../core/text/number-format.js";
import { printable } from "../../core/text/printable.js";
import { textTable } from "../../core/text/text-table.js";
import { namedEntries } from "../forwarding/set-aside-entries.js";
import type { Invocation } from "../options/invocation.js";
import { note, writeLines } from "../output/terminal.js";

export async function run(invocation: Invocation): Promise<void> {
  const { args, options, sources } = invocation;
  // Only flags count, so that no variable or config file can turn a listing into a deletion.
  const { discard, all } = sources.flags;
  if (discard && args.length === 1 && !all) throw new UsageError("Name the ids to discard, or pass --all.");
  const { folder, entries } = await namedEntries(invocation);
  if (entries.length === 0) return;

  if (discard) {
    for (const entry of entries) await folder.remove(entry);
    note(`Discarded ${count(entries.length, "signal")}.`);
  } else if (options.json) {
    await writeLines(
      entries.map(({ id, key, target, setAsideAt, reason, json }) =>
        JSON.stringify({ id, key, target, setAsideAt, reason, signal: JSON.parse(json) as unknown }),
      ),
    );
  } else {
    const rows = entries.map(({ setAsideAt, id, reason }) => [setAsideAt, id, reason].map(printable));
    await writeLines([textTable([["Set aside", "Id", "Reason"], ...rows], 3)]);
  }
}

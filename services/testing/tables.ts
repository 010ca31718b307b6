import { formatIsoTime } from "../core/time/iso.js";
import { scratchFile } from "./command.js";

/** What a pipeline makes of files. Each is a path, or a name with its content. */
export async function readWith(definition, files, settings = {}) {
  const paths = Array.isArray(files)
    ? files
    : Object.entries(files).map(([name, content]) => scratchFile(name, content));
  const [records, said] = [[], []];
  const explain = (_, findings) => said.push(...findings, ...(findings.warnings ?? []));
  const reading = { writeTime: formatIsoTime, explain };
  for await (const batch of (await definition.configure(settings)).readTables(paths, reading)) records.push(...batch);
  const events = records.filter(({ fault }) => !fault).map(({ event }) => JSON.parse(JSON.stringify(event)));
  return { records, events, faults: records.filter(({ fault }) => fault), said: said.join("; ") };
}

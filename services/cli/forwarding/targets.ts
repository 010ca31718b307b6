import type { Pipeline } from "../../core/contract/pipeline.js";
import { UsageError } from "../../core/errors.js";
import { required, type Invocation } from "../options/invocation.js";
import { flagOf, type OptionName } from "../options/option-table.js";
import type { Target } from "./target.js";

interface TargetKind {
  readonly schemes: readonly string[];
  /** The options that mean nothing to any other kind. */
  readonly options: readonly OptionName[];
  /** Imports the sink on demand, so that no forwarder loads another's libraries. */
  load(to: string, pipeline: Pipeline, invocation: Invocation): Promise<Target>;
}

const KINDS: readonly TargetKind[] = [
  {
    schemes: ["postgres", "postgresql"],
    options: ["retentionDays", "readerRole"],
    async load(to, { name, signalsSupersede }, { options: { retentionDays, readerRole }, pipelines }) {
      const address = (await import("../../io/sinks/postgres/address.js")).parseAddress(to);
      const { PostgresSink } = await import("../../io/sinks/postgres/postgres-sink.js");
      const settings = { address, pipeline: pipelines.named(name), signalsSupersede, retentionDays, readerRole };
      return { name: address.name, identity: address.identity, open: (monitor) => new PostgresSink(settings, monitor) };
    },
  },
  {
    schemes: ["http", "https"],
    options: ["webhookSecret", "header", "template", "chat", "concurrency", "timeoutSeconds"],
    load: async (to, { name }, invocation) => (await import("./webhook-target.js")).webhookTarget(to, name, invocation),
  },
];

/** Chooses the kind of target by the scheme of `--to`. */
export function targetOf(pipeline: Pipeline, invocation: Invocation): Promise<Target> {
  const to = required(invocation.options, "to").trim();
  const kind = KINDS.find(({ schemes }) => schemes.some((scheme) => to.toLowerCase().startsWith(`${scheme}://`)));
  if (!kind) {
    const schemes = KINDS.flatMap((each) => each.schemes).map((scheme) => `${scheme}://`);
    throw new UsageError(`--to must begin with one of ${schemes.join(", ")}.`);
  }
  const foreign = KINDS.filter((each) => each !== kind).flatMap(({ options }) => options);
  const unused = foreign.find((option) => invocation.sources.flags[option] !== undefined);
  if (unused) throw new UsageError(`${flagOf(unused)} means nothing to a target at ${to.split(":")[0]!}://.`);
  return kind.load(to, pipeline, invocation);
}

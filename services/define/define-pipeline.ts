import { z, type ZodObject } from "zod";
import type { ConfiguredPipeline } from "../core/contract/configured-pipeline.js";
import type { LearningSettings } from "../core/contract/pipeline.js";
import { parseSettings } from "../core/contract/settings.js";
import { UsageError } from "../core/errors.js";
import type { PipelineDefinition } from "./pipeline-definition.js";
import type { FullSpec, PipeSpec, SignalIdentity, TableReader } from "./pipeline-spec.js";
import { tableReader } from "./table-reader.js";
import { typedSettings } from "./text-settings.js";
import { requireMembers, requireName, requireRoutes } from "./validate.js";

type Settings = Readonly<Record<string, unknown>>;
type AnyFullSpec = FullSpec<unknown, unknown, ZodObject, Settings>;
type AnyPipeSpec = PipeSpec<unknown, object, ZodObject, Settings, unknown>;

/**
 * Defines a pipeline that every command can run. The short form needs a name, an event schema, a key and a `pipe`. The
 * long form gives a function that builds a `Pipeline`.
 */
export function definePipeline<Event, Signal, Schema extends ZodObject = ZodObject, Settings = z.output<Schema>>(
  spec: FullSpec<Event, Signal, Schema, Settings>,
): PipelineDefinition<Signal>;
export function definePipeline<Event, Signal extends object, Schema extends ZodObject = ZodObject, State = undefined>(
  spec: PipeSpec<Event, Signal, Schema, z.output<Schema>, State>,
): PipelineDefinition<Omit<SignalIdentity, keyof Signal> & Signal>;
export function definePipeline(given: AnyFullSpec | AnyPipeSpec): PipelineDefinition {
  requireName(given.name);
  requireMembers(given.name, given, {
    eventSchema: "zod schema",
    ...(given.settingsSchema && { settingsSchema: "zod schema" }),
  });
  const spec = "pipeline" in given ? given : longFormOf(given);
  const { name, eventSchema, tables = tableReader(eventSchema) } = spec;
  const settingsSchema = withSettingsOf(tables, spec.settingsSchema);
  const parse = (settings: Settings): Settings =>
    parseSettings(name, settingsSchema, typedSettings(settingsSchema, settings));

  return {
    name,
    description: spec.description ?? `The events of ${name}.`,
    eventSchema,
    signalSchema: spec.signalSchema ?? z.unknown(),
    settingsSchema,
    flags: { ...tables.flags, ...spec.flags },
    signalTable: spec.signalTable,
    database: spec.database,
    demo: spec.demo,
    training: spec.training,
    commands: spec.commands ?? [],
    async configure(settings): Promise<ConfiguredPipeline> {
      const prepared = (await spec.prepare?.(settings as Settings)) ?? parse(settings as Settings);
      const pipeline = await spec.pipeline(prepared);
      requireRoutes(name, pipeline.routes);
      function changedTo(wanted: LearningSettings): Settings {
        if (spec.withLearningSettings) return spec.withLearningSettings(prepared, wanted);
        if (spec.prepare) return prepared;
        const kept = Object.entries(settings as Settings).filter(
          ([setting]) => !(setting in pipeline.learningSettings),
        );
        const own = Object.entries(wanted).filter(([setting]) => setting in settingsSchema.shape);
        return parse(Object.fromEntries([...kept, ...own]));
      }
      return {
        pipeline,
        withLearningSettings: async (wanted) => spec.pipeline(changedTo(wanted)),
        sideTables: tables.sideTablesOf?.(prepared).filter((file) => file !== undefined),
        readTables: (files, reading) => tables.read(files, prepared, reading),
        openFeed: async (sources) => spec.openFeed?.(sources, prepared),
        simulate(simulation) {
          if (spec.simulate) return spec.simulate(simulation, prepared);
          throw new UsageError(`${name} has no simulator. Name a file of its events.`);
        },
        demoNotice: (source) => spec.demo?.notice?.(prepared, source),
        featureTable: spec.featureTable && (() => spec.featureTable!(prepared)),
      };
    },
  };
}

function longFormOf(spec: AnyPipeSpec): AnyFullSpec {
  requireMembers(spec.name, spec, { keyOf: "function", pipe: "function" });
  return {
    ...spec,
    pipeline: async (settings) => (await import("./pipe/pipe-pipeline.js")).pipelineOfPipe(spec, settings),
  };
}

/** Adds the reader's settings to the pipeline's own, which win where both have a name. */
function withSettingsOf({ settings }: TableReader<Settings>, own: ZodObject = z.object({})): ZodObject {
  const added = Object.entries(settings ?? {}).filter(([name]) => !(name in own.shape));
  return own.safeExtend(Object.fromEntries(added)).strict();
}

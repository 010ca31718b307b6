import type { ZodObject, ZodType } from "zod";
import type { ConfiguredPipeline, SignalTable } from "../core/contract/configured-pipeline.js";
import type { SettingFlags } from "../core/options/setting-flag.js";
import type { Training } from "../evaluation/trainer.js";
import type { PipelineCommand } from "./pipeline-command.js";
import type { DemoSpec } from "./pipeline-spec.js";
import type { SignalDatabase } from "../core/contract/signal-database.js";

/** What `definePipeline` returns: all that the command line knows of a pipeline, whether it is ours or a user's. */
export interface PipelineDefinition<Signal = unknown> {
  readonly name: string;
  readonly description: string;
  readonly eventSchema: ZodType;
  readonly signalSchema: ZodType;
  readonly settingsSchema: ZodObject;
  readonly flags: SettingFlags;
  readonly signalTable?: SignalTable<unknown>;
  readonly database?: SignalDatabase<unknown>;
  readonly demo?: Omit<DemoSpec<never>, "notice">;
  readonly training?: Training;
  readonly commands: readonly PipelineCommand[];
  /** Checks the user's settings against `settingsSchema`, and builds the pipeline with them. */
  configure(settings: unknown): Promise<ConfiguredPipeline<Signal>>;
}

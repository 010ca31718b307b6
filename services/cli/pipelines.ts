import { daily } from "../daily/definition.js";
import { UsageError } from "../errors.js";
import { listings } from "../listings/definition.js";
import { market } from "../market/definition.js";
import { rail } from "../rail/definition.js";
import type { PipelineDefinition } from "../stream/pipeline-definition.js";

export const PIPELINES: readonly PipelineDefinition[] = [market, rail, daily, listings];

export function pipelineNamed(name: string): PipelineDefinition {
  const definition = PIPELINES.find((each) => each.name === name);
  if (definition) return definition;
  throw new UsageError(
    `There is no pipeline called "${name}". Choose from ${PIPELINES.map((each) => each.name).join(", ")}.`,
  );
}

import { z, type ZodType } from "zod";
import { UsageError } from "../../../core/errors.js";
import { isIndex, parseFieldPath, type FieldPath, type Step } from "./field-path.js";

interface JsonSchema {
  readonly type?: string | readonly string[];
  readonly properties?: Readonly<Record<string, JsonSchema>>;
  readonly additionalProperties?: JsonSchema | boolean;
  readonly items?: JsonSchema;
  readonly anyOf?: readonly JsonSchema[];
  readonly oneOf?: readonly JsonSchema[];
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly format?: string;
}

export interface Field extends FieldPath {
  /** What the field holds besides null. It is undefined where the schema does not settle that. */
  readonly kind: "number" | "time" | "string" | "boolean" | "object" | undefined;
  /** Every value that it can have, if the schema lists them. */
  readonly choices: readonly string[] | undefined;
}

const ANYTHING: JsonSchema = {};

/** Finds the fields that a user names in a pipeline's signal schema, so that a misspelt one is an error. */
export class SignalFields {
  private readonly root: JsonSchema;

  constructor(schema: ZodType) {
    this.root = z.toJSONSchema(schema, { unrepresentable: "any" }) as JsonSchema;
  }

  named(text: string, flag: string): Field {
    const path = parseFieldPath(text, flag);
    const found = path.steps.reduce((schemas, step) => follow(schemas, step, flag), alternativesOf(this.root));
    const schemas = found.flatMap(itemsOf);
    const [kind, ...otherKinds] = new Set(schemas.map(kindOf));
    const choices = schemas.map((schema) => schema.enum ?? (schema.const === undefined ? undefined : [schema.const]));
    const isListed = choices.length > 0 && !choices.includes(undefined);
    return {
      ...path,
      kind: otherKinds.length === 0 ? kind : undefined,
      choices: isListed ? [...new Set(choices.flat().map(String))] : undefined,
    };
  }
}

function follow(schemas: readonly JsonSchema[], step: Step, flag: string): JsonSchema[] {
  const items = schemas.flatMap(itemsOf);
  const mayBeList = schemas.some(({ type }) => type === undefined || type === "array");
  if (typeof step === "object") follow(items, step.field, flag);
  if (typeof step === "object" || isIndex(step)) {
    if (mayBeList) return items;
    if (typeof step !== "string") throw new UsageError(`${flag} has brackets after a field that is not a list.`);
  }
  const found = items.flatMap(({ type, properties = {}, additionalProperties: others }) => {
    if (type === undefined) return [ANYTHING];
    if (Object.hasOwn(properties, step)) return alternativesOf(properties[step]!);
    return typeof others === "object" ? alternativesOf(others) : [];
  });
  if (found.length > 0) return found;
  const names = [...new Set(items.flatMap(({ properties = {} }) => Object.keys(properties)))];
  const hint = names.length > 0 ? `Choose from ${names.join(", ")}.` : "The field before it has no fields of its own.";
  throw new UsageError(`${flag} names the field ${JSON.stringify(step)}, which these signals do not have. ${hint}`);
}

/** Splits unions, and leaves null out. */
function alternativesOf(schema: JsonSchema): JsonSchema[] {
  const union = schema.anyOf ?? schema.oneOf;
  if (union) return union.flatMap(alternativesOf);
  return [schema.type].flat().flatMap((type) => (type === "null" ? [] : [{ ...schema, type }]));
}

function itemsOf(schema: JsonSchema): JsonSchema[] {
  return schema.type === "array" ? alternativesOf(schema.items ?? ANYTHING).flatMap(itemsOf) : [schema];
}

function kindOf({ type, format }: JsonSchema): Field["kind"] {
  if (type === "string" && (format === "date-time" || format === "date")) return "time";
  return (type === "integer" ? "number" : type) as Field["kind"];
}

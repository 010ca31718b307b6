import type { ZodType } from "zod";

/**
 * Reads an event from its JSON's bytes, or returns undefined if there is anything unusual about them. An event that it
 * returns must equal what `JSON.parse` and the schema would make of those bytes.
 */
export type EventShortcut<Event> = (bytes: Buffer, start: number, end: number) => Event | undefined;

// A shortcut belongs to a schema and not to a pipeline, so that a pipeline which is copied with another schema loses it.
const shortcuts = new WeakMap<ZodType, EventShortcut<unknown>>();

export function withShortcut<Schema extends ZodType>(schema: Schema, read: EventShortcut<Schema["_output"]>): Schema {
  shortcuts.set(schema, read);
  return schema;
}

export function shortcutOf<Event>(schema: ZodType<Event>): EventShortcut<Event> | undefined {
  return shortcuts.get(schema) as EventShortcut<Event> | undefined;
}

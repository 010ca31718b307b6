import { z } from "zod";
import type { StreamEvent } from "../../web/client.js";
import { digestOf } from "./identity.js";

const placeSchema = z.object({
  /** The stream's id, which holds the next offset of each partition. */
  position: z.string(),
  /** The last signal that was read. Finding it again shows that the log is still the same one. */
  last: z.object({ partition: z.int(), offset: z.int(), digest: z.string() }).optional(),
});

export type StreamPlace = z.infer<typeof placeSchema>;

export function parsePlace(text: string | undefined): StreamPlace | undefined {
  try {
    return placeSchema.parse(JSON.parse(text ?? ""));
  } catch {
    return undefined;
  }
}

export function offsetsOf(position: string): number[] {
  return position.split("-").map(Number);
}

/** A service of the first release does not say which partition a signal is in. */
export function locationOf({ id, partition }: StreamEvent): string {
  return partition === undefined ? id : `${partition}-${offsetsOf(id)[partition]! - 1}`;
}

export function lastSignalOf({ id, partition, data }: StreamEvent): StreamPlace["last"] {
  if (partition === undefined || data === undefined) return undefined;
  return { partition, offset: offsetsOf(id)[partition]! - 1, digest: digestOf(data) };
}

/** Says how a place lies in a log that now reaches from `beginning` to `end`, and where in that log to go on. */
export function fitted(
  place: StreamPlace,
  beginning: string,
  end: string,
): { readonly loss?: "trimmed" | "made anew"; readonly place: StreamPlace } {
  const [offsets, starts, ends] = [offsetsOf(place.position), offsetsOf(beginning), offsetsOf(end)];
  if (offsets.length > ends.length || offsets.some((offset, partition) => offset > ends[partition]!))
    return { loss: "made anew", place: { position: beginning } };
  const position = starts.map((start, partition) => Math.max(start, offsets[partition] ?? 0)).join("-");
  const last = place.last && place.last.offset >= starts[place.last.partition]! ? place.last : undefined;
  const isTrimmed = offsets.some((offset, partition) => offset < starts[partition]!);
  return { loss: isTrimmed ? "trimmed" : undefined, place: { position, last } };
}

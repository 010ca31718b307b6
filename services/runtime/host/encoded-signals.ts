import { JsonWriter, type JsonLines } from "../encoding/json-writer.js";
import type { OutputMessage, OutputMessages } from "./partition-log.js";

const json = new JsonWriter();

export interface EncodedSlice extends JsonLines {
  readonly keys: readonly string[];
}

export function encodeSlice<Signal>(signals: readonly Signal[], keyOf: (signal: Signal) => string): EncodedSlice {
  return { ...json.measuredLines(signals), keys: signals.map(keyOf) };
}

/**
 * Signals that wait for their commit. They become messages only as they are sent, because the garbage collector would copy
 * each waiting message twice.
 */
export class EncodedSignals implements OutputMessages {
  length = 0;
  private readonly slices: EncodedSlice[] = [];

  add(slice: EncodedSlice): void {
    this.slices.push(slice);
    this.length += slice.keys.length;
  }

  forEach(take: (message: OutputMessage) => void): void {
    for (const { bytes, ends, keys } of this.slices) {
      const { buffer, byteOffset } = bytes;
      // A plain `Uint8Array` is quicker to make than a `Buffer`.
      keys.forEach((key, index) => {
        const start = index === 0 ? 0 : ends[index - 1]! + 1;
        take({ key, value: new Uint8Array(buffer, byteOffset + start, ends[index]! - start) });
      });
    }
  }
}

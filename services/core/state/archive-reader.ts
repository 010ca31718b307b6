import { SignalboxError } from "../errors.js";
import type { Archive, NumberArray, Persistent } from "./archive.js";

class ArchiveReader implements Archive {
  readonly loading = true;
  private position = 0;
  private readonly view: DataView;

  constructor(private readonly buffer: Buffer) {
    this.view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  }

  get unreadBytes(): number {
    return this.buffer.length - this.position;
  }

  number(): number {
    return this.view.getFloat64(this.take(8), true);
  }

  boolean(): boolean {
    return this.buffer[this.take(1)] === 1;
  }

  string(): string {
    const start = this.take(this.length() * 2);
    return this.buffer.toString("utf16le", start, this.position);
  }

  numbers(values: NumberArray): void {
    const length = this.length();
    if (length !== values.length) throw mismatch(`it holds ${length} numbers where ${values.length} belong`);
    if (Array.isArray(values)) {
      const start = this.take(8 * length);
      for (let i = 0; i < length; i++) values[i] = this.view.getFloat64(start + 8 * i, true);
    } else {
      const start = this.take(values.byteLength);
      this.buffer.copy(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 0, start, this.position);
    }
  }

  list<Item extends Persistent>(items: Item[], create: () => Item): void {
    items.length = 0;
    for (let left = this.length(); left > 0; left--) items.push(this.filled(create()));
  }

  map<Item extends Persistent>(items: Map<string, Item>, create: (key: string) => Item): void {
    items.clear();
    for (let left = this.length(); left > 0; left--) {
      const key = this.string();
      items.set(key, this.filled(create(key)));
    }
  }

  private filled<Item extends Persistent>(item: Item): Item {
    item.persist(this);
    return item;
  }

  private length(): number {
    return this.buffer.readUInt32LE(this.take(4));
  }

  private take(byteCount: number): number {
    if (byteCount > this.unreadBytes) throw mismatch("it ends early");
    this.position += byteCount;
    return this.position - byteCount;
  }
}

function mismatch(finding: string): SignalboxError {
  return new SignalboxError(
    "state-mismatch",
    `The saved state is damaged or was made with other settings: ${finding}.`,
  );
}

/** Loads saved bytes into `fresh`, which must have been built with the same settings as the state that was saved. */
export function loadState<State extends Persistent>(fresh: State, bytes: Uint8Array): State {
  const reader = new ArchiveReader(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength));
  fresh.persist(reader);
  if (reader.unreadBytes > 0) throw mismatch(`${reader.unreadBytes} bytes are left over`);
  return fresh;
}

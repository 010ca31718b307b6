import { mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { messageOf, SignalboxError } from "../../core/errors.js";
import type { PlaceStore } from "../../io/sinks/sink.js";
import { replaceFile } from "../../runtime/embedded/disk.js";

/** Keeps each place in a file of its own. */
export function folderPlaces(folder: string): PlaceStore {
  const fileOf = (name: string): string => join(folder, `${name}.place`);
  const refuse = (error: unknown): never => {
    const message = `Cannot keep the forwarder's place in ${folder}: ${messageOf(error)}. Choose another --data-dir.`;
    throw new SignalboxError("cannot-write", message);
  };
  return {
    async load(name) {
      await mkdir(folder, { recursive: true }).catch(refuse);
      return readFile(fileOf(name), "utf8").catch((error: unknown) =>
        (error as NodeJS.ErrnoException).code === "ENOENT" ? undefined : refuse(error),
      );
    },
    save: (name, place) => replaceFile(fileOf(name), [Buffer.from(place)]).catch(refuse),
  };
}

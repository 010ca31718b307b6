import { open } from "node:fs/promises";

/** Syncs a folder, because a new file's name is durable only once its folder is. Windows has no such call. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return;
  const folder = await open(path, "r");
  await folder.sync().finally(() => folder.close());
}

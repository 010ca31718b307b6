import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";

const placeOf = (path) => new URL(path, import.meta.url);

/** The samples of every version of a format, which lie in folders such as snapshot-1. */
export function samplesOf(format) {
  const folders = readdirSync(placeOf(".")).filter((name) => name.startsWith(`${format}-`));
  return folders.flatMap((folder) => readdirSync(placeOf(folder)).map((file) => `${folder}/${file}`));
}

export function readSample(path) {
  return gunzipSync(readFileSync(placeOf(path))).toString();
}

/** Never over one that exists, since users have files just like it. */
export function addSample(path, text) {
  mkdirSync(placeOf(path.split("/")[0]), { recursive: true });
  try {
    writeFileSync(placeOf(path), gzipSync(text, { level: 9 }), { flag: "wx" });
    console.log(`Added ${path}.`);
  } catch (error) {
    if (error.code !== "EEXIST") throw error;
  }
}

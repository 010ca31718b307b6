import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../command.js";
import { allSignals, embedded, post } from "../http.js";
import { readSample, samplesOf } from "./samples.js";

test.each(samplesOf("folder"))(
  "%s opens, keeps its signals, and resumes to those that it would have given",
  async (path) => {
    const [{ files, events, signals }, folder] = [JSON.parse(readSample(path)), scratchFolder()];
    for (const [name, base64] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), base64, "base64");
    }
    const service = await embedded(["market"], folder);
    expect(service.logs()).toContainEqual(expect.objectContaining({ fromSnapshot: true }));
    await post(service, events);
    expect((await allSignals(service, signals.length)).map((text) => JSON.parse(text))).toEqual(signals);
  },
);

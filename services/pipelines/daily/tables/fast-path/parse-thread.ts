// The entry point of the thread that parses a large table's plain lines.
import { parentPort, workerData } from "node:worker_threads";
import { chunksIn, type FilledBlock, type ParseJob } from "./parsed-chunks.js";
import { parsePlainDays } from "./plain-days.js";

const { layout, blocks } = workerData as ParseJob;

parentPort!.on("message", ({ index, chunkEnds }: FilledBlock) => {
  const { text, days } = blocks[index]!;
  let dayCount = 0;
  const dayEnds = chunksIn(text, chunkEnds).map((chunk) => (dayCount = parsePlainDays(chunk, layout, days, dayCount)));
  parentPort!.postMessage(dayEnds);
});

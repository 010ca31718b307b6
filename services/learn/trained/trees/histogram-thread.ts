// This is the second thread of a `HistogramBuilder`. It exits by itself once it has been idle for `IDLE_MS`.
import { workerData } from "node:worker_threads";
import { ROUND, fillUnclaimed, type HistogramJob } from "./histogram-job.js";

const IDLE_MS = 2000;

const job = workerData as HistogramJob;
let round: number;
do {
  round = Atomics.load(job.control, ROUND);
  fillUnclaimed(job, job.histogram);
} while (Atomics.wait(job.control, ROUND, round, IDLE_MS) !== "timed-out");

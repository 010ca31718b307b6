// The second thread of a `Tallier`. It ends by itself once the fit has stopped asking.
import { workerData } from "node:worker_threads";
import { ROUND, tallyUnclaimed, type TallyJob } from "./tally-job.js";

const IDLE_MS = 2000;

const job = workerData as TallyJob;
let round: number;
do {
  round = Atomics.load(job.control, ROUND);
  tallyUnclaimed(job);
} while (Atomics.wait(job.control, ROUND, round, IDLE_MS) !== "timed-out");

import { Worker } from "node:worker_threads";
import { QUAD } from "./bin-limits.js";
import type { BinnedRows } from "./binned-rows.js";
import {
  ROUND,
  ROW_COUNT,
  fillQuad,
  fillUnclaimed,
  UNCLAIMED,
  UNFINISHED,
  type HistogramJob,
} from "./histogram-job.js";

/** A fit on fewer rows is over before a second thread has repaid its start-up. */
const MIN_ROWS_FOR_A_THREAD = 50_000;
/** Fewer cells than this are counted in the time that it takes to wake the second thread. */
const MIN_CELLS_TO_SHARE = 30_000;

/** Fills histograms, which is most of the work of fitting, on two threads. One thread gives exactly the same sums. */
export class HistogramBuilder {
  private readonly job: HistogramJob;
  /** The place of each varying feature among the quads. */
  private readonly places: Int32Array;
  private needsThread: boolean;

  constructor({ bins, quads, varying, count }: BinnedRows, starts: Int32Array) {
    const shared = (length: number, itemBytes: number): SharedArrayBuffer => new SharedArrayBuffer(length * itemBytes);
    this.job = {
      control: new Int32Array(shared(4, 4)),
      bins,
      quads,
      starts,
      wanted: new Int32Array(shared(QUAD * Math.ceil(varying.length / QUAD), 4)),
      rows: new Int32Array(shared(count, 4)),
      increments: new Float64Array(shared(count, 8)),
      histogram: new Float64Array(shared(starts.at(-1)!, 8)),
    };
    this.places = new Int32Array(starts.length);
    for (const [place, feature] of varying.entries()) this.places[feature] = place;
    this.needsThread = count >= MIN_ROWS_FOR_A_THREAD;
  }

  /** Overwrites the bins of `features`, which must vary, and no others. `increments` is indexed by row. */
  fill(histogram: Float64Array, rows: Int32Array, features: Int32Array, increments: Float64Array): void {
    const { job, places } = this;
    const quadCount = job.wanted.length / QUAD;
    if (this.needsThread) this.startThread();
    this.gather(rows, increments);
    job.wanted.fill(-1);
    for (const feature of features) job.wanted[places[feature]!] = feature;
    if (rows.length * features.length < MIN_CELLS_TO_SHARE) {
      for (let quad = 0; quad < quadCount; quad++) fillQuad(job, quad, rows.length, histogram);
      return;
    }

    const { control, starts } = job;
    control[ROW_COUNT] = rows.length;
    Atomics.store(control, UNFINISHED, quadCount);
    Atomics.store(control, UNCLAIMED, quadCount);
    Atomics.add(control, ROUND, 1);
    Atomics.notify(control, ROUND);
    const ownQuads = fillUnclaimed(job, histogram);
    // Wait for the other thread, which has at most one quad left to finish.
    while (Atomics.wait(control, UNFINISHED, 1) !== "not-equal");
    for (const feature of features) {
      if (ownQuads.includes(Math.floor(places[feature]! / QUAD))) continue;
      histogram.set(job.histogram.subarray(starts[feature], starts[feature + 1]), starts[feature]);
    }
  }

  private gather(rows: Int32Array, increments: Float64Array): void {
    const gathered = this.job.increments;
    this.job.rows.set(rows);
    for (let index = 0; index < rows.length; index++) gathered[index] = increments[rows[index]!]!;
  }

  private startThread(): void {
    this.needsThread = false;
    const thread = new Worker(new URL("histogram-thread.js", import.meta.url), { workerData: this.job });
    // If the worker cannot start, it claims no quads and this thread does all the work.
    thread.on("error", () => undefined).unref();
  }
}

import { describeSource } from "../../core/contract/input-record.js";
import { SECOND_MS } from "../../core/time/units.js";
import { inBackground } from "../waiting.js";
import type { Rejection } from "../processing/rejection.js";
import { PipelineFailed } from "../failures/record-failure.js";
import type { Outcome } from "../processing/processor.js";
import { ViewUpdate, type ViewUpdates } from "../views/view-update.js";
import { OffsetKeeper } from "./offset-keeper.js";
import type { Batch, Committed, PartitionLog } from "./partition-log.js";
import type { PartitionSetup } from "./partition-setup.js";
import type { Recovered } from "../recovery/recover.js";
import { SnapshotSchedule, type Load } from "./snapshot-schedule.js";
import { SplitKeyDetector } from "./split-key-detector.js";
import { EncodedSignals, encodeSlice } from "./encoded-signals.js";

interface Results {
  readonly updates: ViewUpdates;
  readonly signals: EncodedSignals;
  readonly rejections: Rejection[];
  readonly kindCounts: number[];
  /** If the pipeline failed, the results are those of the records before. */
  readonly failed?: PipelineFailed;
}

/**
 * Reads a batch, processes it, and commits its outputs with its offset. In a backlog one batch is computed while the one before
 * commits, and no more, which is the back-pressure: when the output stalls, reading stops.
 */
export class LiveStream {
  private position: Required<Committed>;
  private isCommitted: boolean;
  private commit: Promise<void> = Promise.resolve();
  private readonly snapshots: SnapshotSchedule;
  private readonly splitKeys: SplitKeyDetector;
  private readonly offsets: OffsetKeeper;
  private readonly loggedCodes = new Set<string>();

  constructor(
    private readonly setup: PartitionSetup,
    private readonly log: PartitionLog,
    private readonly recovered: Recovered,
  ) {
    const { settings, metrics, logger } = setup;
    const { store } = recovered.runner.processor;
    this.offsets = new OffsetKeeper(log);
    this.snapshots = new SnapshotSchedule(
      recovered.writer,
      recovered.view,
      recovered.snapshotOffset,
      settings.snapshotIntervalMs,
      metrics,
      logger,
    );
    this.splitKeys = new SplitKeyDetector(store, setup.declareKeys, metrics, logger);
    this.position = recovered.position;
    this.isCommitted = recovered.isCommitted;
  }

  /** Returns once `signal` is aborted and all that was processed is committed. It may throw `PipelineFailed`. */
  async run(signal: AbortSignal, onBatchCommitted: (offset: number) => void): Promise<void> {
    const { store } = this.recovered.runner.processor;
    for await (const batch of this.log.read(this.position.offset)) {
      if (signal.aborted) break;
      this.setup.metrics.sawLogEnd(batch.endOffset);
      const { keySetVersion } = store;
      const results = await this.process(batch);
      await this.commit;
      if (store.keySetVersion !== keySetVersion) await this.log.assertNoPartitionsAdded();
      const offset = results.failed?.failure.offset ?? batch.nextOffset;
      if (offset > this.position.offset) {
        this.position = { ...this.position, offset };
        this.isCommitted = true;
        this.offsets.postpone();
        const records = results.failed ? batch.records.filter((record) => record.offset < offset) : batch.records;
        this.commit = inBackground(this.send(records, results, this.position));
      } else if (this.isCommitted) {
        await this.offsets.renewIfDue(this.position);
      }
      if (results.failed) {
        await this.commit;
        throw results.failed;
      }
      if (this.isCommitted) await this.snapshots.offer(this.position, this.commit, loadOf(batch));
      this.splitKeys.tick();
      this.recovered.view.tick();
      this.commit.then(
        () => onBatchCommitted(offset),
        () => undefined,
      );
      // At the log's end, wait for the commit. A batch read now would only queue, and keep later records out of the
      // next commit.
      if (batch.nextOffset >= batch.endOffset) await Promise.all([this.commit, this.log.readyToCommit?.()]);
    }
    await this.commit;
  }

  async writeLastSnapshot(): Promise<void> {
    if (this.isCommitted) await this.snapshots.finish(this.position);
  }

  private async process({ records }: Batch): Promise<Results> {
    const { pipeline } = this.setup;
    const { signalKinds } = pipeline;
    const update = new ViewUpdate(pipeline);
    const results: Omit<Results, "updates"> = {
      signals: new EncodedSignals(),
      rejections: [],
      kindCounts: signalKinds?.all.map(() => 0) ?? [],
    };
    const take = (outcome: Outcome): void => {
      const { signals, rejections, warnings } = outcome;
      // All that calls the pipeline's code comes first, so that a slice which fails adds nothing to the results.
      const encoded = encodeSlice(signals, (signal) => pipeline.subjectOf(signal));
      const kinds = signalKinds ? signals.map((signal) => signalKinds.indexOf(signal)) : [];
      update.add(outcome);
      results.signals.add(encoded);
      kinds.forEach((kind) => results.kindCounts[kind]!++);
      results.rejections.push(...rejections);
      for (const warning of warnings) this.setup.logger.warn({ code: "pipeline" }, warning);
    };
    const failed = await this.recovered.runner.run(records, take).catch((error: unknown) => {
      if (error instanceof PipelineFailed) return error;
      throw error;
    });
    return { ...results, updates: update.finish(), failed: failed ?? undefined };
  }

  private async send(
    records: Batch["records"],
    { updates, signals, rejections, kindCounts }: Results,
    position: Required<Committed>,
  ): Promise<void> {
    const startedMs = performance.now();
    const rejected = rejections.map((rejection) => ({ key: null, value: JSON.stringify(rejection) }));
    await this.log.commit({ signals, rejected }, position);
    const commitSeconds = (performance.now() - startedMs) / SECOND_MS;
    const { offset } = position;
    const batch = { records, signalCount: signals.length, kindCounts, rejections, offset, commitSeconds };
    this.setup.metrics.committed(batch);
    this.recovered.view.committed(batch, updates);
    for (const rejection of rejections) this.logFirstOfCode(rejection);
  }

  private logFirstOfCode({ code, message, source }: Rejection): void {
    if (this.loggedCodes.has(code)) return;
    this.loggedCodes.add(code);
    this.setup.logger.warn(
      { code },
      `Rejected ${describeSource(source)}. ${message} More of this kind are counted, not logged.`,
    );
  }
}

function loadOf({ records, nextOffset, endOffset }: Batch): Load {
  if (records.length === 0) return "idle";
  return endOffset - nextOffset > records.length ? "backlog" : "caught-up";
}

import { z } from "zod";
import { writtenTimeField } from "../../core/contract/event-fields.js";
import { formatIsoTime } from "../../core/time/iso.js";
import { MINUTE_MS, SECOND_MS } from "../../core/time/units.js";
import type { PartitionMetrics } from "../metrics/partition-metrics.js";

const COUNT_SPAN_MS = 5 * SECOND_MS;
const COUNTS_KEPT_MS = 5 * MINUTE_MS;
// Scoring thousands of keys takes tens of milliseconds, and must stay a small share of the work.
const REST_PER_SCORING_TIME = 50;
// While events flow they would wait for it, so it is then rarer still.
const BUSY_REST_A_KEY_MS = 10;

const countsSchema = z.object({ time: writtenTimeField, events: z.int(), signals: z.int(), rejected: z.int() });

export const partitionReportSchema = z.object({
  partition: z.int(),
  time: writtenTimeField.describe("When its owner last reported, which a live one does every few seconds."),
  outage: z.string().optional().describe("What keeps it from going on."),
  lagRecords: z.int().nullable(),
  keys: z.int(),
  counts: z
    .array(countsSchema)
    .describe("What was committed in the five seconds from each time. Idle spans are left out."),
  scores: z
    .array(z.object({ name: z.string(), labels: z.record(z.string(), z.string()).optional(), value: z.number() }))
    .describe("The scorecard, named as its metrics are after signalbox_PIPELINE_."),
});

export type PartitionReport = z.output<typeof partitionReportSchema>;

/** Builds the status report that a partition shares with the other replicas. */
export class PartitionReporter {
  private counts: PartitionReport["counts"] = [];
  private scores: PartitionReport["scores"] = [];
  private scoresDueMs = { idle: 0, busy: 0 };
  private isBusy = false;
  private hasNewScores = true;

  constructor(private readonly metrics: PartitionMetrics) {}

  count(events: number, signals: number, rejected: number): void {
    const time = formatIsoTime(Math.floor(Date.now() / COUNT_SPAN_MS) * COUNT_SPAN_MS);
    if (this.counts.at(-1)?.time !== time) this.counts.push({ time, events: 0, signals: 0, rejected: 0 });
    const span = this.counts.at(-1)!;
    span.events += events;
    span.signals += signals;
    span.rejected += rejected;
    this.hasNewScores = this.isBusy = true;
  }

  report(): PartitionReport {
    const { partition, lagRecords, keyCount, outage } = this.metrics;
    const nowMs = Date.now();
    this.counts = this.counts.filter(({ time }) => nowMs - Date.parse(time) <= COUNTS_KEPT_MS);
    if (this.hasNewScores && performance.now() >= this.scoresDueMs[this.isBusy ? "busy" : "idle"]) this.score();
    this.isBusy = false;
    const { counts, scores } = this;
    return { partition, time: formatIsoTime(nowMs), outage, lagRecords, keys: keyCount || 0, counts, scores };
  }

  private score(): void {
    const startedMs = performance.now();
    const scores = this.metrics.scores();
    if (!scores) return;
    this.scores = scores
      .filter(({ value }) => Number.isFinite(value))
      .map(({ name, labels, value }) => ({ name, labels, value }));
    this.hasNewScores = false;
    const nowMs = performance.now();
    const idle = nowMs + REST_PER_SCORING_TIME * (nowMs - startedMs);
    this.scoresDueMs = { idle, busy: idle + BUSY_REST_A_KEY_MS * this.metrics.keyCount };
  }
}

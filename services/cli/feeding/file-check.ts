import type { InputRecord } from "../../core/contract/input-record.js";
import type { Pipeline } from "../../core/contract/pipeline.js";
import { messageOf } from "../../core/errors.js";
import { fixed } from "../../core/text/number-format.js";
import { SECOND_MS } from "../../core/time/units.js";
import { withinTimeLimit } from "../../runtime/failures/time-limit.js";
import type { AdmissionResult } from "../../runtime/processing/admission.js";
import { DEFAULT_MAX_KEYS } from "../../runtime/processing/limits.js";
import type { Rejection } from "../../runtime/processing/rejection.js";
import { Screen } from "../../runtime/processing/screen.js";
import type { Intake } from "../input/intake.js";
import { note } from "../output/terminal.js";

const BATCH_LIMIT_MS = 15 * SECOND_MS;

/**
 * Finds what the pipeline would reject of the files that are fed, as `replay` does. Those events are still sent, because
 * a service may hold other state, and its topic of rejections must be whole.
 */
export class FileCheck {
  private screen: Screen | undefined;
  private sentAnywayCount = 0;

  constructor(
    private readonly pipeline: Pipeline,
    private readonly intake: Intake,
  ) {
    this.screen = new Screen(pipeline, DEFAULT_MAX_KEYS);
  }

  /** Returns all of a batch's rejections, given those that keep their records from being sent. */
  async rejectionsOf(
    records: readonly InputRecord[],
    admissions: readonly AdmissionResult[],
    unsent: Rejection[],
  ): Promise<Rejection[]> {
    const rejections = (await this.screened(records, admissions)) ?? unsent;
    this.sentAnywayCount += rejections.length - unsent.length;
    this.intake.addRejections(rejections);
    return rejections;
  }

  startPartition(): void {
    this.screen?.startPartition();
  }

  /** Adds advice to the summary of rejections, and throws if no service could accept any of the events. */
  conclude(summary: string, isDryRun: boolean): string {
    const sent = `\nOf those, ${fixed(this.sentAnywayCount, 0)} went out all the same, since the service has the last word.`;
    const mayFail = isDryRun || this.intake.uncertainCount === 0;
    return this.intake.conclude(summary + (this.sentAnywayCount > 0 ? sent : ""), this.screen?.states() ?? [], mayFail);
  }

  private async screened(
    records: readonly InputRecord[],
    admissions: readonly AdmissionResult[],
  ): Promise<Rejection[] | undefined> {
    if (!this.screen) return undefined;
    // Without a screen of its own the whole pipeline runs, which may be a user's that never returns.
    const guard = this.pipeline.inputGuide?.screen
      ? undefined
      : <Result>(work: () => Promise<Result>): Promise<Result> => withinTimeLimit(BATCH_LIMIT_MS, work);
    try {
      const { rejections, warnings } = await this.screen.check(records, { admissions, guard });
      for (const warning of warnings) note(`Warning: ${warning}`);
      // How many keys fit depends on the service's partitions and limit, and not on the files.
      return rejections.filter(({ code }) => code !== "too-many-keys");
    } catch (error) {
      const finding = `${this.pipeline.name} failed on these events (${messageOf(error)}), as the service may`;
      note(`Warning: ${finding}. From here on only their form is checked. signalbox replay shows where it fails.`);
      return (this.screen = undefined);
    }
  }
}

import { tap } from "rxjs";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { recordsOf } from "../../core/contract/input-record.js";
import { definePipeline } from "../../define/define-pipeline.js";
import { rail } from "../../pipelines/rail/definition.js";
import { EventEncoder } from "../../runtime/processing/event-encoder.js";
import { simulatedTrains } from "../../testing/trains.js";
import { Intake } from "../input/intake.js";
import { FileCheck } from "./file-check.js";

async function checked(definition, ...batches) {
  const { pipeline } = await definition.configure({});
  const [intake, encoder] = [new Intake(pipeline, ["a.jsonl"]), new EventEncoder(pipeline, undefined)];
  const [check, codes] = [new FileCheck(pipeline, intake), []];
  for await (const records of intake.counted(batches.flatMap((events) => [...recordsOf(events, "a.jsonl")]))) {
    const admissions = encoder.admit(records, Infinity);
    const { rejections } = encoder.encodeAdmitted(records, admissions);
    codes.push(...(await check.rejectionsOf(records, admissions, rejections)).map(({ code }) => code));
  }
  return { check, codes };
}

test("a user's pipeline is run for its rejections, and its failure only ends the check", async () => {
  const stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => stderr.mockRestore());
  const payments = definePipeline({
    name: "payments",
    eventSchema: z.object({ cents: z.number() }),
    keyOf: () => "all",
    cures: { refund: "Leave refunds out." },
    pipe: (events, { reject }) =>
      events.pipe(
        tap(({ cents }) => {
          if (cents === 0) throw new Error("No amount");
          if (cents < 0) reject({ code: "refund", message: "A refund is no payment." });
        }),
      ),
  });
  const batches = [[5, -1, -2], [0], [-3, "x"]].map((batch) => batch.map((cents) => ({ cents })));
  const { check, codes } = await checked(payments, ...batches);
  expect(codes).toEqual(["refund", "refund", "invalid"]);
  expect(stderr.mock.calls).toEqual([[expect.stringContaining("payments failed on these events (No amount)")]]);
  expect(check.conclude("3 rejected.", false)).toMatch(/2 went out all the same.*Leave refunds out/s);
});

test("reports whose timetables a service may have fail a dry run, but not a feed", async () => {
  const reports = simulatedTrains(2)
    .filter(({ type }) => type === "arrival")
    .map((report) => ({ ...report, scheduled: undefined }));
  const { check, codes } = await checked(rail, reports);
  expect(new Set(codes)).toEqual(new Set(["unknown-journey"]));
  expect(check.conclude("", false)).toContain("The timetables are missing");
  expect(() => check.conclude("", true)).toThrow("Nothing was accepted");
});

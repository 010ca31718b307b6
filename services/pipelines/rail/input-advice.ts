const NAME_RUNS =
  "Several runs may share one id, or the rows may lack their day: name those columns with --columns journey=HEADING,date=HEADING.";

export const RAIL_CURES: Readonly<Record<string, string>> = {
  duplicate: "The same events come more than once, as when files overlap or one is named twice. Nothing is lost by it.",
  revised: `One call has several different times. ${NAME_RUNS} In a log, mark a correction with isCorrection.`,
  late: "A log is taken in the order given, so sort it by time, and name older files first. Tables are sorted for you.",
  impossible: `Trains seem to move too fast. ${NAME_RUNS} Check --date-order too.`,
  "unknown-journey":
    "The timetables are missing. Name their file first, or give each report a stop and a scheduled time.",
  "unknown-call": "The reports number or name their calls otherwise than the timetables do.",
  "too-many-calls": NAME_RUNS,
};

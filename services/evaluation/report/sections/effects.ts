import { table } from "../../../html/layout.js";
import type { Section } from "../../../html/page.js";
import { effectRows } from "../../evaluation-text.js";
import type { Evaluation } from "../../evaluation.js";

export function effects(evaluation: Evaluation): Section | undefined {
  const rows = effectRows(evaluation);
  if (rows.length === 1) return undefined;
  return {
    title: "What each input adds",
    howToRead:
      "Each model against itself without one input. Where the interval holds zero, no gain or loss has been shown.",
    body: table(rows, 3),
  };
}

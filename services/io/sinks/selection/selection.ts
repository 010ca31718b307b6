import type { OutgoingSignal } from "../sink.js";
import { parseCondition, type Condition } from "./condition.js";
import { valuesAt, type FieldPath } from "./field-path.js";
import type { SignalFields } from "./signal-fields.js";
import type { SubjectMemory } from "./subject-memory.js";

export interface SelectionRules {
  readonly when: readonly string[];
  readonly changes: readonly string[];
  readonly once: boolean;
}

/** Chooses the signals that meet `--when`, and of those the ones that `--changes` or `--once` takes for news. */
export class Selection {
  /** Whether the choice depends on earlier signals. */
  readonly needsMemory: boolean;
  private readonly conditions: readonly Condition[];
  private readonly watched: readonly FieldPath[];

  constructor(
    { when, changes, once }: SelectionRules,
    fields: SignalFields,
    private readonly subjectOf: (signal: unknown) => string,
  ) {
    this.conditions = when.map((text) => parseCondition(text, fields));
    this.watched = changes.map((text) => fields.named(text, "--changes"));
    this.needsMemory = once || changes.length > 0;
  }

  /** A subject that is not remembered counts as changed, so forgetting can repeat a message but never lose one. */
  choose(signals: readonly OutgoingSignal[], memory: SubjectMemory | undefined): OutgoingSignal[] {
    return signals.filter(({ value }) => {
      const isMet = this.conditions.every((holds) => holds(value));
      if (!memory) return isMet;
      const state = isMet ? JSON.stringify(this.watched.map((path) => valuesAt(value, path))) : undefined;
      return memory.replace(this.subjectOf(value), state) !== state && isMet;
    });
  }
}

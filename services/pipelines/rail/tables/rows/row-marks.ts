import { CellError } from "../../../../io/tables/cell-error.js";
import { NO_VALUE } from "../../../../io/tables/numbers.js";
import { detached, type Row } from "../../../../io/tables/row.js";
import { headingOf, type Column } from "../../../../io/tables/table.js";
import type { Movement } from "../../events.js";
import type { RailCommandSettings } from "../../settings.js";
import { isNamedByUser, type RailTable } from "../open-rail-table.js";
import { forecastFlagsOf } from "./forecast-flags.js";
import { statusWordsOf, UNMEASURED } from "./status-words.js";
import { Vocabulary, type Meaning, type Words } from "./words.js";
import { isYesOrNo, NO, YES } from "./yes-no.js";

const MEANINGS: readonly Meaning[] = ["pass", "cancelled", "forecast", "actual", "measured"];
const MAX_WORDS_KEPT = 1000;
const MAX_WORDS_NAMED = 3;

type Mark = (row: Row) => Meaning | undefined;

/** Reads the columns that say what became of a row: flags such as `cancelled`, and words of status. */
export class RowMarks {
  private readonly byMovement: Record<Movement, Mark[]>;
  private readonly passing: Mark[];
  private readonly unknownWords = new Set<string>();

  constructor(
    private readonly table: RailTable,
    private readonly settings: RailCommandSettings,
  ) {
    const { columns } = table;
    const vocabulary = this.vocabulary([]);
    const status = this.status(columns.status);
    const ofRow = [
      ...status,
      ...this.flag(columns.cancelled, "cancelled"),
      ...this.flag(columns.journey_cancelled, "cancelled"),
      ...this.flag(columns.is_forecast, "forecast"),
    ];
    const marksOf = (movement: Movement): Mark[] => [
      ...ofRow,
      ...this.status(columns[`${movement}_status`]),
      ...this.flag(columns[`${movement}_cancelled`], "cancelled"),
      ...forecastFlagsOf(table, movement).flatMap((column) => this.flag(column, "forecast")),
    ];
    this.byMovement = { arrival: marksOf("arrival"), departure: marksOf("departure") };
    this.passing = [
      ...status,
      ...markOf(columns.passing, (word) => (YES.test(word) ? "pass" : vocabulary.meaningOf(word))),
      ...markOf(columns.stopping, (word) => (NO.test(word) ? "pass" : undefined)),
    ];
  }

  says(row: Row, movement: Movement, meaning: Meaning): boolean {
    for (const mark of this.byMovement[movement]) if (mark(row) === meaning) return true;
    return false;
  }

  isPassing(row: Row): boolean {
    for (const mark of this.passing) if (mark(row) === "pass") return true;
    return false;
  }

  isDeleted(row: Row): boolean {
    const { deleted } = this.table.columns;
    return deleted !== undefined && YES.test(row.cell(deleted.index));
  }

  private flag(column: Column | undefined, meaning: "cancelled" | "forecast"): Mark[] {
    if (!column) return [];
    // A heading such as is_forecast leaves no doubt, whereas one such as cancellation may hold remarks.
    const isCertain = column.name === "is_forecast" || this.isCertain(column);
    const vocabulary = this.vocabulary(isCertain ? [UNMEASURED] : []);
    // The user's words for true and false may be meant for another column, unless they turn this one round.
    const isInverted = ["false", "no", "n", "0"].some((word) => vocabulary.meaningOf(word) === meaning);
    return markOf(column, (word) => {
      if (word === "") return undefined;
      if (isYesOrNo(word)) return YES.test(word) === isInverted ? undefined : meaning;
      const known = vocabulary.meaningOf(word);
      if (known || NO_VALUE.test(word)) return known;
      const cure = `--words "${meaning}=${word}" if it means yes, or "actual=${word}" if the row's times really happened`;
      if (isCertain) throw new CellError(column, word, `is neither yes nor no. Pass ${cure}.`);
      this.noteUnknown(column, word, `not ${meaning}`);
      return undefined;
    });
  }

  private status(column: Column | undefined): Mark[] {
    if (!column) return [];
    const isCertain = this.isCertain(column);
    const vocabulary = this.vocabulary(statusWordsOf(this.table, column, isCertain));
    return markOf(column, (word) => {
      const known = vocabulary.meaningOf(word) ?? (NO_VALUE.test(word) ? vocabulary.meaningOf("") : undefined);
      if (known || NO_VALUE.test(word)) return known;
      const cure = `--words "actual=${word}", or the same with forecast or cancelled`;
      if (isCertain) throw new CellError(column, word, `is not a known status. Pass ${cure}.`);
      this.noteUnknown(column, word, "actual");
      return undefined;
    });
  }

  /** A column that merely happens to be called "status" or "cancellation" may be about anything. */
  private isCertain(column: Column): boolean {
    const { archive, otherColumns } = this.table;
    return !otherColumns.includes(column) && (archive !== undefined || isNamedByUser(column, this.settings));
  }

  private vocabulary(lists: readonly Words[]): Vocabulary {
    return new Vocabulary(MEANINGS, [...lists, this.table.archive?.words], this.settings.words);
  }

  private noteUnknown(column: Column, word: string, reading: string): void {
    if (this.unknownWords.size >= MAX_WORDS_NAMED) return;
    const finding = `"${word}" under ${headingOf(column)} taken as ${reading} (see --words)`;
    this.unknownWords.add(finding);
    this.table.findings.add(finding);
  }
}

/** Interprets each of a column's few words once. An absent column has no mark. */
function markOf(column: Column | undefined, interpret: (word: string) => Meaning | undefined): Mark[] {
  if (!column) return [];
  const known = new Map<string, Meaning | undefined>();
  const mark: Mark = (row) => {
    const word = row.cell(column.index);
    if (known.has(word)) return known.get(word);
    const meaning = interpret(word);
    if (known.size < MAX_WORDS_KEPT) known.set(detached(word), meaning);
    return meaning;
  };
  return [mark];
}

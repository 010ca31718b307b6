/** Finds the columns of a workbook or of JSON whose sampled cells are numbers. */
export class NumberColumns {
  static readonly SAMPLE_ROWS = 1000;
  private readonly isNumberByColumn = new Map<number, boolean>();

  /** Text that could not be taken for a number, such as a heading or "n/a", says nothing of its column. */
  see(column: number, value: unknown): void {
    if (typeof value === "string" && /^\P{L}*\d\P{L}*\p{L}{0,3}$/u.test(value))
      this.isNumberByColumn.set(column, false);
    else if (typeof value === "number" && !this.isNumberByColumn.has(column)) this.isNumberByColumn.set(column, true);
  }

  get indices(): Set<number> {
    return new Set([...this.isNumberByColumn].filter(([, isNumber]) => isNumber).map(([column]) => column));
  }
}

import type { Fault } from "../../core/contract/pipeline.js";
import type { Column } from "./table.js";

/** A cell that cannot be read. Only its row is rejected, not the file. */
export class CellError extends Error {
  /** Runs `read`, and turns a `CellError` into the fault with which the row is rejected. */
  static faultOf(read: () => void): Fault | undefined {
    try {
      read();
      return undefined;
    } catch (error) {
      return CellError.asFault(error);
    }
  }

  /** Rethrows any other error. A loop over every row catches for itself, to spare a closure for each. */
  static asFault(error: unknown): Fault {
    if (error instanceof CellError) return { code: "invalid", message: error.message };
    throw error;
  }

  constructor(column: Column, cell: string, complaint: string) {
    super(`${column.name} ${JSON.stringify(cell.slice(0, 80))} ${complaint}`);
  }
}

import type { KeyLife } from "../stream/pipeline.js";
import { Months } from "./months.js";

/** The state of one key. */
export class TickerState extends Months {
  constructor(readonly life: KeyLife) {
    super();
  }

  get ticker(): string {
    return this.life.key;
  }
}

import { doubles } from "../../core/state/doubles.js";

/** Makes a plain array of zeros, which are stored as doubles. */
export function zeros(length: number): number[] {
  return doubles(length).fill(0);
}

import type { Tensor2D } from "@tensorflow/tfjs-core";
import type { Tensorflow } from "../backend.js";
import type { Batch } from "../batch.js";
import type { Layout } from "../wiring.js";
import type { Gate, Matrices } from "./weights.js";

export interface Step extends Record<Gate, Tensor2D> {
  /** The step's features, a 1, and the previous step's hidden state. */
  readonly seen: Tensor2D;
  readonly previousCell: Tensor2D;
  readonly squashedCell: Tensor2D;
}

/** The outputs, and all that the backward pass needs of the way to them. */
export interface Pass {
  readonly steps: readonly Step[];
  readonly seenByHead: Tensor2D;
  readonly outputs: Tensor2D;
}

/**
 * Long short-term memory (Hochreiter and Schmidhuber, 1997) with a forget gate, then a dense head.
 * Each gate has its own matrix, because on wasm cutting one wide product into four costs more than four products.
 */
export function forward(tf: Tensorflow, matrices: Matrices, batch: Batch, { width, units }: Layout): Pass {
  const count = batch[0]!.length / (width + 1);
  const rows = batch.map((values) => tf.tensor2d(values, [count, width + 1]));
  const tanh = tanhOn(tf);
  const steps: Step[] = [];
  let cell: Tensor2D = tf.zeros([count, units]);
  let hidden = cell;

  for (const row of rows) {
    const seen = tf.concat([row, hidden], 1);
    const input = tf.sigmoid(tf.matMul<Tensor2D>(seen, matrices.input));
    const forget = tf.sigmoid(tf.matMul<Tensor2D>(seen, matrices.forget));
    const output = tf.sigmoid(tf.matMul<Tensor2D>(seen, matrices.output));
    const candidate = tanh(tf.matMul(seen, matrices.candidate));
    const previousCell = cell;
    cell = tf.add(tf.mul(forget, previousCell), tf.mul(input, candidate));
    const squashedCell = tanh(cell);
    hidden = tf.mul(output, squashedCell);
    steps.push({ seen, input, forget, candidate, output, previousCell, squashedCell });
  }

  const seenByHead = tf.concat([rows.at(-1)!, hidden], 1);
  return { steps, seenByHead, outputs: tf.matMul(seenByHead, matrices.head) };
}

/** Wasm has SIMD for the sigmoid and none for tanh, which is 2 sigmoid(2x) - 1. */
function tanhOn(tf: Tensorflow): (x: Tensor2D) => Tensor2D {
  if (tf.getBackend() !== "wasm") return tf.tanh;
  const one = tf.scalar(1);
  return (x) => {
    const half = tf.sigmoid(tf.add(x, x));
    return tf.sub(tf.add(half, half), one);
  };
}

import type { Tensor, Tensor2D } from "@tensorflow/tfjs-core";
import type { Tensorflow } from "../backend.js";
import type { Layout } from "../wiring.js";
import type { Pass } from "./forward.js";
import { type Gate, GATES, type Matrices } from "./weights.js";

/**
 * Backpropagation through time: the gradient for every weight, given the loss's slope at every output.
 * It is written out because tfjs-core ships without gradients, which would cost every install the whole of tfjs.
 */
export function backward(
  tf: Tensorflow,
  matrices: Matrices,
  { steps, seenByHead, outputs }: Pass,
  outputSlopes: Float32Array,
  { width }: Layout,
): Float32Array {
  const toHidden = (matrix: Tensor2D): Tensor => tf.transpose(tf.slice(matrix, [width + 1, 0]));
  const gatesToHidden = GATES.map((gate) => ({ gate, matrix: toHidden(matrices[gate]) }));

  const atHead = tf.tensor2d(outputSlopes, outputs.shape);
  const atGates: Record<Gate, Tensor>[] = [];
  let atHidden = tf.matMul(atHead, toHidden(matrices.head));
  let atCell = tf.zerosLike(atHidden);

  // A sigmoid's slope is y - y², and tanh's is 1 - y². Each product below is shared by the terms that need it.
  const timesComplement = (slope: Tensor, y: Tensor): Tensor => tf.sub(slope, tf.mul(slope, y));
  for (const { input, forget, candidate, output, previousCell, squashedCell } of steps.toReversed()) {
    const atSquashed = tf.mul(atHidden, output);
    const emitted = tf.mul(atSquashed, squashedCell);
    atCell = tf.add(atCell, tf.sub(atSquashed, tf.mul(emitted, squashedCell)));
    const atCandidate = tf.mul(atCell, input);
    const written = tf.mul(atCandidate, candidate);
    atCell = tf.mul(atCell, forget);
    const slopes = {
      input: timesComplement(written, input),
      forget: timesComplement(tf.mul(atCell, previousCell), forget),
      candidate: tf.sub(atCandidate, tf.mul(written, candidate)),
      output: timesComplement(emitted, output),
    };
    atGates.unshift(slopes);
    atHidden = tf.addN(gatesToHidden.map(({ gate, matrix }) => tf.matMul(slopes[gate], matrix)));
  }

  // Transposed apart from the product, whose own transposing takes a slow path on wasm.
  const seenByGates = tf.transpose(tf.concat(steps.map(({ seen }) => seen)));
  const gradients = [
    ...GATES.map((gate) => tf.matMul(seenByGates, tf.concat(atGates.map((slopes) => slopes[gate])))),
    tf.matMul(tf.transpose(seenByHead), atHead),
  ];
  return tf.concat(gradients.map((gradient) => tf.reshape(gradient, [-1]))).dataSync<"float32">();
}

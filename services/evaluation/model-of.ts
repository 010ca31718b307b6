import { encodeModelFile } from "../learn/trained/model-file.js";
import type { Fitted } from "./forward/fitting.js";
import { allRows, spanOf } from "./forward/splits.js";
import type { Study } from "./forward/study.js";

/** The text of a model file, for a model that was fitted to a whole dataset. */
export function modelFileOf(
  study: Study,
  { dataset, features, params, weights, calibration, validation }: Fitted,
): string {
  return encodeModelFile({
    pipeline: study.pipeline,
    target: study.target,
    settings: study.settingsOf(features),
    params,
    training: spanOf(dataset, allRows(dataset)),
    scores: Object.fromEntries(
      study.scoreColumns.flatMap(({ name, isCalibrated }) => (isCalibrated ? [] : [[name, validation.scores[name]!]])),
    ),
    calibration,
    ...weights,
  });
}

import { count, percent } from "../../../core/text/number-format.js";
import type { SideModel } from "../../../evaluation/trainer.js";
import { columnsSetting, tableSettings } from "../../../io/tables/settings.js";
import { TextClassifier } from "../../../learn/trained/text/text-classifier.js";
import { crossValidate } from "./cross-validate.js";
import { readLabelledHeadlines } from "./labelled-headlines.js";
import { NEWS_KIND, sentimentFileOf, SENTIMENTS } from "./sentiment-model.js";

const DEFAULT_FOLDS = 5;

/** What `train news` fits: the model that gives headlines their sentiment. */
export const newsTraining: SideModel = {
  kinds: ["logistic", NEWS_KIND],
  async crossValidate(files, options) {
    const encoding = tableSettings.encoding.parse(options.encoding);
    const headlines = await readLabelledHeadlines(files, columnsSetting.parse(options.columns), { encoding });
    const scores = crossValidate(headlines, options.folds ?? DEFAULT_FOLDS);
    const { rows, folds, accuracy, baselineAccuracy } = scores;
    return {
      scores,
      text: `Accuracy over ${folds} folds of ${count(rows, "headline")}: ${percent(accuracy)}, against ${percent(baselineAccuracy)} for the commonest label.`,
      notes: headlines.notes,
      flag: "--news-model",
      fit: () =>
        sentimentFileOf(TextClassifier.fit(headlines.texts, headlines.labels, SENTIMENTS.length), rows, accuracy),
    };
  },
};

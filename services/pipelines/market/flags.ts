import {
  MODEL_FLAG,
  pipelineFlag,
  readingFlag,
  TIME_ZONE_FLAG,
  type SettingFlags,
} from "../../core/options/setting-flag.js";
import { PRICE_TABLE_FLAGS } from "../price-tables/settings.js";

const columnsOfThat = readingFlag("names", "what its columns are, as for --columns");

export const MARKET_FLAGS: SettingFlags = {
  model: MODEL_FLAG,
  target: pipelineFlag("name", "what to predict: next-high or return"),
  horizon: pipelineFlag("bars", "how far ahead the target return looks"),
  buyThreshold: pipelineFlag("probability", "buy above this"),
  sellThreshold: pipelineFlag("probability", "sell below this"),
  strategy: pipelineFlag("file|name", "what turns bars into positions: a module, edge, or none"),
  param: {
    ...pipelineFlag("name=value", "a parameter of the strategy; repeatable"),
    isRepeatable: true,
    requires: "strategy",
  },
  costBps: pipelineFlag("bps", "the cost of one trade, in and out"),
  basket: readingFlag(
    "name",
    "put the symbols under one key, so that each sees those named before it in the same minute",
  ),
  news: readingFlag("file", "a table of headlines to merge with the bars"),
  newsColumns: columnsOfThat,
  newsTimezone: readingFlag("zone", "for its times without an offset (default: --timezone)"),
  newsModel: pipelineFlag("file", "from train news: scores headlines that have no sentiment"),
  fundamentals: readingFlag("file", "a table of published numbers to merge with the bars"),
  fundamentalsColumns: columnsOfThat,
  barSeconds: {
    value: "seconds",
    help: "the length of the bars that trades build or a feed sends (default: 60)",
    uses: ["reading", "pipeline", "feed"],
  },
  ...PRICE_TABLE_FLAGS,
  timezone: TIME_ZONE_FLAG,
};

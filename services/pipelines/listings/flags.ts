import { MODEL_FLAG, readingFlag, type SettingFlags } from "../../core/options/setting-flag.js";
import { TABLE_FLAGS } from "../../io/tables/settings.js";

export const LISTINGS_FLAGS: SettingFlags = {
  model: MODEL_FLAG,
  target: { value: "name", help: "for listings, the column of prices", uses: ["reading", "pipeline"] },
  catalog: readingFlag("name", "for listings: the catalog (default: the file's name)"),
  types: readingFlag("pairs", "for listings: HEADING=number, category, text or ignore, with commas between"),
  columns: TABLE_FLAGS.columns,
  decimal: TABLE_FLAGS.decimal,
  encoding: TABLE_FLAGS.encoding,
};

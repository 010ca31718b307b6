// These are the rules for minute bars in Alpaca's market data FAQ, under "How are bars aggregated?".

/** An official open or close repeats an auction's trade, and a corrected close is no trade at all. */
const NOT_COUNTED = ["M", "Q", "9"];
/** Odd lots, trades that are reported out of sequence, and trades whose price was not the market's at the time. */
const VOLUME_ONLY = ["C", "G", "H", "I", "N", "P", "R", "U", "V", "W", "Z", "4", "7"];
/** On these tapes B means an average price. On Nasdaq's it means a bunched trade, which does set prices. */
const NYSE_TAPES = ["A", "B"];

/** Says what a trade adds to its bar. The strictest of its conditions decides. */
export function effectOnBar(conditions: readonly string[], tape = ""): "none" | "volume" | "prices" {
  if (conditions.some((code) => NOT_COUNTED.includes(code))) return "none";
  const setsNoPrice = (code: string): boolean =>
    VOLUME_ONLY.includes(code) || (code === "B" && NYSE_TAPES.includes(tape));
  return conditions.some(setsNoPrice) ? "volume" : "prices";
}

import iconv from "iconv-lite";
import type { EncodingDoubt } from "../../../../core/contract/table-findings.js";
import { codePages, WESTERN, type CodePage } from "./code-page-table.js";

/** A reading is in doubt unless any other costs this much more. Western text has the benefit of a small doubt. */
const SURE_MARGINS = { western: 2.4, other: 4.5 };
/** Within this margin, one reading is less than five times as likely as the other. */
const TIE_MARGIN = 1.6;
/** The cost of a word in another of the code page's languages, as in a list of companies from several countries. */
const FOREIGN_WORD_COST = 2;
/** Real text costs about 4 a byte at most. */
const MAX_BYTE_COST = 7;

export interface Detection {
  readonly name: string;
  readonly doubt?: EncodingDoubt;
}

interface Reading {
  readonly name: string;
  readonly words: readonly string[];
  readonly cost: number;
}

const CODE_PAGES = codePages((character, codePage) => {
  const bytes = iconv.encode(character, codePage);
  return bytes.length === 2 ? bytes.readUInt16BE() : 0;
});

/** Finds the code page in which these words look most like real text. */
export function detectCodePage(words: readonly Buffer[]): Detection {
  const readings = CODE_PAGES.map((page) => readingOf(words, page)).sort((a, b) => a.cost - b.cost);
  const best = readings[0]!;
  const rival = readings.find((other) => other.words.some((word, at) => word !== best.words[at]));
  const byteCount = words.reduce((sum, { length }) => sum + length, 0);
  const isUnlikeText = best.cost > MAX_BYTE_COST * (byteCount + 1);
  if (!rival || (rival.cost - best.cost >= SURE_MARGINS[best.name === WESTERN ? "western" : "other"] && !isUnlikeText))
    return { name: best.name };
  // Text that may be Western has always been read without an option, and so is never refused.
  const mayBeWestern = readings.some(({ name, cost }) => name === WESTERN && cost - best.cost < SURE_MARGINS.other);
  const isTie = !mayBeWestern && rival.cost - best.cost < TIE_MARGIN;
  return { name: best.name, doubt: { taken: best.name, rival: rival.name, words: differences(best, rival), isTie } };
}

/** A bar may be half of a character, so it breaks words only once they are decoded. */
function differences(taken: Reading, rival: Reading): EncodingDoubt["words"] {
  return taken.words.flatMap((word, at) => {
    const others = rival.words[at]!.split("|");
    const pairs = word.split("|").map((part, place) => [part, others[place] ?? ""] as const);
    return pairs
      .filter(([part, other]) => part !== other && /[^\0-\x7f]/.test(part))
      .map(([part, other]) => [part.normalize(), other] as const);
  });
}

export function decodeAs(codePage: string, bytes: Buffer): string {
  return iconv.decode(bytes, codePage);
}

function readingOf(encoded: readonly Buffer[], { name, rarity, languages }: CodePage): Reading {
  const words = encoded.map((word) => decodeAs(name, word));
  const costs = words.map((word) => languages.map((costOf) => costOf(word)));
  const totals = languages.map((_, language) =>
    costs.reduce((sum, each) => sum + Math.min(each[language]!, Math.min(...each) + FOREIGN_WORD_COST), 0),
  );
  return { name, words, cost: rarity + Math.min(...totals) };
}

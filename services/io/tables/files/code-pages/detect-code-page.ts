import iconv from "iconv-lite";
import { codePages, WESTERN, type CodePage } from "./code-page-table.js";

/** A reading is in doubt unless any other costs this much more. Western text has the benefit of a small doubt. */
const SURE_MARGINS = { western: 2.4, other: 4.5 };
/** The cost of a word in another of the code page's languages, as in a list of companies from several countries. */
const FOREIGN_WORD_COST = 2;
/** Real text costs about 4 a byte at most. */
const MAX_BYTE_COST = 7;

export interface Detection {
  readonly name: string;
  /** A sentence on why the code page is in doubt, if it is. */
  readonly doubt?: string;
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
  const [best, ...others] = CODE_PAGES.map((page) => readingOf(words, page)).sort((a, b) => a.cost - b.cost) as [
    Reading,
  ];
  const rival = (others as Reading[]).find((other) => other.words.some((word, at) => word !== best.words[at]));
  const byteCount = words.reduce((sum, { length }) => sum + length, 0);
  const isUnlikeText = best.cost > MAX_BYTE_COST * (byteCount + 1);
  if (!rival || (rival.cost - best.cost >= SURE_MARGINS[best.name === WESTERN ? "western" : "other"] && !isUnlikeText))
    return { name: best.name };
  const at = rival.words.findIndex((word, index) => word !== best.words[index]);
  const [taken, other] = [best, rival].map(({ words }) => JSON.stringify(words[at]!.slice(0, 40)));
  return {
    name: best.name,
    doubt: `Its encoding is in doubt. It is read as ${best.name}, which gives ${taken!}, but ${rival.name} gives ${other!}. Settle it with --encoding, as in --encoding ${rival.name.toLowerCase()}.`,
  };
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

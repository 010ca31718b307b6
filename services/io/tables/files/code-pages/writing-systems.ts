/**
 * Says how unlike real text a word is, as a cost in nats: minus the logarithm of its rough probability. The costs of
 * all systems are on one scale, so that the readings of the same bytes can be compared.
 */
export type WordCost = (word: string) => number;

/** Returns the two bytes of a character in a code page as one number, or 0 if it has none. */
export type CodeOf = (character: string, codePage: string) => number;

const IMPOSSIBLE = 25;
const ASCII_LETTER = /[a-z]/i;
const LETTER = /[\p{L}\p{M}]/u;
const LONE_LETTER = /^\P{L}*\p{L}\P{L}*$/u;
const USUAL_SIGNS = "€£¥°²³µ½¼¾×§®©™«»“”„‘•…·№‰±ºª¢¿¡₪฿،";
/** These also stand between letters. */
const JOINING_SIGNS = "’´–—\u00a0";

function signCost(sign: string, before: string, after: string): number {
  if (JOINING_SIGNS.includes(sign)) return 5.5;
  if (!USUAL_SIGNS.includes(sign)) return /[\p{Cc}\p{Co}\ufffd]/u.test(sign) ? IMPOSSIBLE : 13;
  const [followsLetter, leadsLetter] = [LETTER.test(before), LETTER.test(after)];
  const isMisplaced = leadsLetter
    ? followsLetter || !"«“„‘°µ¿¡".includes(sign)
    : followsLetter && "£¥¼¾§±¢¿¡«".includes(sign);
  return (isMisplaced ? 12 : 5.5) + (before > "\x7f" && !followsLetter ? 3 : 0);
}

/** Adds up the cost of each character. `costOf` is asked only about those beyond ASCII, and may pass with undefined. */
function wordCost(
  word: string,
  costOf: (character: string, before: string, after: string) => number | undefined,
): number {
  const characters = Array.from(word);
  return characters.reduce((sum, character, at) => {
    if (character < "\x80") return sum + (/[a-z\d|_]/i.test(character) ? 3 : 9);
    const [before, after] = [characters[at - 1] ?? "", characters[at + 1] ?? ""];
    // Between digits stands a no-break space that groups thousands, or a word such as 年, but no letter of an alphabet.
    if (/^\d[\p{Lu}\p{Ll}]\d$/u.test(before + character + after)) return sum + IMPOSSIBLE;
    return sum + (costOf(character, before, after) ?? signCost(character, before, after));
  }, 0);
}

function countOf(pattern: RegExp | undefined, word: string): number {
  return (pattern && word.match(pattern)?.length) ?? 0;
}

/** Counts the capitals that follow a small letter, and the small letters that follow capitals, beyond ASCII. */
function oddCaseCount(word: string): number {
  const odd = word.match(/\p{Ll}\p{Lu}|\p{Lu}{2}(?!ß)\p{Ll}/gu) ?? [];
  return odd.filter((letters) => /[^a-z]/i.test(letters)).length;
}

/** `accented` lists a language's letters beyond ASCII, the commonest first. `unlike` matches what it does not write. */
export function latin(accented: string, unlike?: RegExp): WordCost {
  return (word) =>
    4 * oddCaseCount(word) +
    5 * countOf(unlike, word.replaceAll("İ", "i").toLowerCase()) +
    3 * countOf(/(?<=[^\0-\x7f]{2})\p{L}(?<![a-z])/giu, word) +
    (/^[^\0-\x7f]{2,}$|^\p{L}\d/u.test(word) ? 3 : 0) +
    wordCost(word, (character) => {
      if (!LETTER.test(character) || USUAL_SIGNS.includes(character)) return undefined;
      const rank = accented.indexOf(character === "İ" ? character : character.toLowerCase());
      return rank < 0 ? 9 : 3.7 + 0.15 * rank;
    });
}

/** `letters` lists an alphabet other than the Latin one, the commonest first. */
export function alphabet(letters: string, unlike?: RegExp): WordCost {
  const weights = Array.from(letters, (_, rank) => Math.exp((-3.6 * rank) / letters.length));
  const total = weights.reduce((sum, weight) => sum + weight);
  return (word) =>
    4 * oddCaseCount(word) +
    4 * countOf(unlike, word.toLowerCase()) +
    (/^\p{Lu}{2}/u.test(word) ? 0.7 : /^\p{Ll}/u.test(word) ? 1.5 : 0) +
    (LONE_LETTER.test(word) ? 5 : 0) +
    wordCost(word, (character, before, after) => {
      if (!LETTER.test(character) || USUAL_SIGNS.includes(character)) return undefined;
      const weight = weights[letters.indexOf(character.toLowerCase())];
      const mixingCost = 5 * [before, after].filter((each) => ASCII_LETTER.test(each)).length;
      return (weight === undefined ? 9 : Math.log(total / weight)) + mixingCost;
    });
}

/** The national standards put the characters of daily use in a range of their own, from `first` to `last`. */
export interface EastAsianScript {
  readonly codePage: string;
  readonly first: number;
  readonly last: number;
  /** The cost of a character in that range. */
  readonly usualCost: number;
  /** Characters that are much commoner than the rest in names and headings. */
  readonly commonest: string;
  readonly hasKana?: boolean;
}

export function eastAsian(script: EastAsianScript, codeOf: CodeOf): WordCost {
  function ownCost(character: string): number {
    if (script.commonest.includes(character)) return 5.8;
    if (/[ぁ-んァ-ヶー]/.test(character)) return script.hasKana ? 5 : 14;
    if (/[ｦ-ﾟ]/.test(character)) return 5.3;
    if (/[０-９Ａ-Ｚａ-ｚ（）％＆，：．－／、。・\u3000]/.test(character)) return 7;
    if (!/[\p{Script=Han}\p{Script=Hangul}]/u.test(character))
      return /[\p{Co}\ufffd]/u.test(character) ? IMPOSSIBLE : 15;
    const code = codeOf(character, script.codePage);
    // The extensions of GB 2312 and of its Korean counterpart fill the same rows with rare characters.
    const isExtension = script.first > 0xb000 && code % 256 < 0xa1;
    return code >= script.first && code <= script.last && !isExtension ? script.usualCost : 14;
  }
  return (word) =>
    4 * countOf(/[a-z][^\0-\x7f]|[^\0-\x7f](?=[a-z])/g, word) +
    (countOf(/[^\0-\x7f]/g, word) === 1 ? 2 : 0) +
    4 *
      countOf(
        /(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｷｼﾁﾆﾋﾐﾘﾃﾌﾞﾟ])[ｬｭｮ]|^[ｧ-ｰﾝ]|ｦ|[ｦ-ﾟ]\p{Script=Han}|\p{Script=Han}[ｦ-ﾟ]/gu,
        word,
      ) +
    wordCost(word, ownCost);
}

import { wordsOf } from "../learn/text/words.js";
import { plainName } from "../tables/headings.js";
import { isMissing, numberIn } from "./tables/quantity.js";
import { LEAST_PRICE, MOST_PRICE, type Field, type Kind, type Listing } from "./events.js";

const MAX_WORDS = 40;
const MAX_TEXT_CHARACTERS = 1000;
const MAX_TITLE_CHARACTERS = 80;
const NAMES_CAR = /^(car)?(name|title|make|manufacturer|brand|model)$/;
/** The first word of a name is its brand, the first two its model, and the first three its variant. */
const PREFIXES = ["brand", "model", "variant"] as const;

/** What a listing says, by the plain names of its fields. Those that are missing or ignored are absent. */
export interface Facts {
  readonly numbers: ReadonlyMap<string, number>;
  readonly categories: ReadonlyMap<string, string>;
  readonly texts: ReadonlyMap<string, readonly string[]>;
}

export interface Token {
  /** Such as "name brand". */
  readonly slot: string;
  readonly part: "category" | (typeof PREFIXES)[number] | "word";
  /** Such as "name brand=audi". */
  readonly name: string;
}

/** With `kinds`, which are a trained model's by plain name, only those fields count. */
export function factsOf(listing: Listing, kinds?: ReadonlyMap<string, Kind>): Facts {
  const facts = {
    numbers: new Map<string, number>(),
    categories: new Map<string, string>(),
    texts: new Map<string, string[]>(),
  };
  for (const [heading, field] of Object.entries(listing.fields)) {
    if (field === null || (typeof field === "string" && isMissing(field.trim()))) continue;
    const name = plainName(heading);
    const kind = kinds ? kinds.get(name) : kindOf(listing, heading);
    const text = String(field).slice(0, MAX_TEXT_CHARACTERS);
    const number = kind === "number" ? numberOf(field) : undefined;
    if (number !== undefined) facts.numbers.set(name, number);
    else if (kind === "category")
      facts.categories.set(name, wordsOf(text).join(" ").slice(0, MAX_TITLE_CHARACTERS) || text);
    else if (kind === "text") facts.texts.set(name, wordsOf(text).slice(0, MAX_WORDS));
  }
  return facts;
}

export function categoryTokensOf({ categories }: Facts): Token[] {
  return [...categories].map(([slot, value]) => ({ slot, part: "category", name: `${slot}=${value}` }));
}

export function textTokensOf({ texts }: Facts): Token[] {
  return [...texts].flatMap(([field, words]) => {
    const tokenOf = (part: Token["part"], value: string): Token => ({
      slot: `${field} ${part}`,
      part,
      name: `${field} ${part}=${value}`,
    });
    // As in "2015 Honda Civic".
    const name = /^(19|20)\d\d$/.test(words[0] ?? "") && words.length > 1 ? words.slice(1) : words;
    return [
      ...PREFIXES.slice(0, name.length).map((part, index) => tokenOf(part, name.slice(0, index + 1).join(" "))),
      ...[...new Set(words)]
        .filter((word) => word !== name[0] && word !== name[1])
        .map((word) => tokenOf("word", word)),
    ];
  });
}

/** The listing, with its price taken from the field called `target` if it has none of its own. That field never stays. */
export function priced(listing: Listing, target: string | undefined): Listing {
  const heading = target && Object.keys(listing.fields).find((each) => plainName(each) === plainName(target));
  if (!heading) return listing;
  const { [heading]: field = null, ...fields } = listing.fields;
  return { ...listing, fields, price: listing.price ?? asPrice(numberOf(field, "money")) };
}

/** A price of 0 means that none is asked. */
export function asPrice(value: number | undefined): number | undefined {
  return value !== undefined && value >= LEAST_PRICE && value <= MOST_PRICE ? value : undefined;
}

export function titleOf(listing: Listing): string {
  const filled = Object.entries(listing.fields).filter(
    ([heading, field]) => field !== null && kindOf(listing, heading) !== "ignore",
  );
  const [names, texts, categories] = [
    filled.filter(([heading]) => NAMES_CAR.test(plainName(heading))),
    filled.filter(([heading]) => kindOf(listing, heading) === "text").slice(0, 1),
    filled.filter(([heading]) => kindOf(listing, heading) === "category").slice(0, 3),
  ];
  const parts = [names, texts].find(({ length }) => length > 0) ?? categories;
  return parts
    .map(([, field]) => field)
    .join(" ")
    .slice(0, MAX_TITLE_CHARACTERS);
}

export function givenKindOf({ kinds = {} }: Listing, heading: string): Kind | undefined {
  return Object.hasOwn(kinds, heading) ? kinds[heading] : undefined;
}

function kindOf(listing: Listing, heading: string): Kind {
  return givenKindOf(listing, heading) ?? (numberOf(listing.fields[heading]!) === undefined ? "text" : "number");
}

function numberOf(field: Field, sense?: "money"): number | undefined {
  return typeof field === "string" ? numberIn(field.trim(), ".", sense) : typeof field === "number" ? field : undefined;
}

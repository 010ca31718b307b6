/** Describes a kind of table by its columns. Each column lists its synonyms, the likeliest first. */
export interface Layout {
  readonly required: Readonly<Record<string, readonly string[]>>;
  readonly optional: Readonly<Record<string, readonly string[]>>;
  /** Headings whose presence shows that the table is of another kind. */
  readonly excludedBy?: readonly string[];
  /** Synonyms that take priority over a column's own name, unless the user named that column. */
  readonly preferred?: Readonly<Record<string, readonly string[]>>;
  /** For a required column, the optional ones of which any will do in its place. */
  readonly standIns?: Readonly<Record<string, readonly string[]>>;
}

/** Normalises a name for comparison by dropping case, accents, spaces and punctuation. */
export function plainName(name: string): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replaceAll("ı", "i")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

// Matches the prefixes and suffixes in "1. open", "AAPL.Open", "Open (USD)" and "time_utc".
const VENDOR_AFFIXES = /^\d+[a-z]?\. |^\S+\.(?=\p{L}+$)|\s*[([（].*[)\]）]$|[ _](utc|gmt|[mnu]s)$/giu;
/** Caches `plainName` for the layouts' names, each of which is looked up in many lines. */
const plainNames = new Map<string, string>();

/** Looks up columns by name. A heading that matches as written beats one that matches without its vendor's affixes. */
export class Headings {
  private readonly placesByName = new Map<string, number[]>();

  constructor(cells: readonly string[]) {
    for (const spellings of [cells.map((cell) => cell.replace(VENDOR_AFFIXES, "")), cells]) {
      const places = new Map<string, number[]>();
      for (const [index, name] of spellings.map(plainName).entries())
        places.set(name, [...(places.get(name) ?? []), index]);
      for (const entry of places) this.placesByName.set(...entry);
    }
  }

  /** Returns the column indices of each of `names` that is present, in the order of `names`. */
  find(names: readonly string[]): number[][] {
    return names.flatMap((name) => {
      if (!plainNames.has(name)) plainNames.set(name, plainName(name));
      const places = this.placesByName.get(plainNames.get(name)!);
      return places ? [places] : [];
    });
  }

  /** Reports which of a layout's required columns are present. */
  match({ required, optional, standIns, excludedBy = [] }: Layout): LayoutMatch {
    const roles = Object.keys(required);
    const has = (role: string): boolean => this.find([role, ...(required[role] ?? optional[role]!)]).length > 0;
    const missing =
      this.find(excludedBy).length > 0 ? roles : roles.filter((role) => !has(role) && !standIns?.[role]?.some(has));
    return { missing, foundCount: roles.length - missing.length };
  }
}

export interface LayoutMatch {
  readonly missing: readonly string[];
  readonly foundCount: number;
}

/** Returns the more complete of two matches, and the first if they tie. */
export function betterMatch<Candidate extends LayoutMatch>(a: Candidate, b: Candidate): Candidate {
  const lead = b.foundCount - a.foundCount || (b.foundCount > 0 ? a.missing.length - b.missing.length : 0);
  return a.missing.length > 0 && (b.missing.length === 0 || lead > 0) ? b : a;
}

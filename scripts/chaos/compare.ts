import { createHash } from "node:crypto";

type Lines = AsyncIterable<string> | Iterable<string>;

export interface Differences {
  expected: number;
  lost: number;
  repeated: number;
  /** Lines that have other bytes, came out of order, or were never expected. */
  changed: number;
}

export function noDifferences(): Differences {
  return { expected: 0, lost: 0, repeated: 0, changed: 0 };
}

export function isExact({ lost, repeated, changed }: Differences): boolean {
  return lost + repeated + changed === 0;
}

export function addUp(parts: readonly Differences[]): Differences {
  const total = noDifferences();
  for (const part of parts) for (const name of Object.keys(total) as (keyof Differences)[]) total[name] += part[name];
  return total;
}

/** Adds to `total` how `actual` differs from `expected`, whose lines must differ in `idOf`. */
export async function compare(
  expected: Lines,
  actual: Lines,
  idOf: (line: string) => string,
  total: Differences,
): Promise<void> {
  const digest = (text: string): string => createHash("sha1").update(text).digest("binary");
  const awaited = new Map<string, { place: number; digest: string; isSeen: boolean }>();
  for await (const line of expected)
    awaited.set(digest(idOf(line)), { place: total.expected++, digest: digest(line), isSeen: false });

  let lastPlace = -1;
  for await (const line of actual) {
    const match = awaited.get(digest(idOf(line)));
    if (match?.isSeen) total.repeated++;
    else if (match?.digest !== digest(line) || match.place < lastPlace) total.changed++;
    if (!match || match.isSeen) continue;
    match.isSeen = true;
    lastPlace = match.place;
  }
  for (const { isSeen } of awaited.values()) if (!isSeen) total.lost++;
}

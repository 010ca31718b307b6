const MAX_PATTERN_LENGTH = 4096;
const PATTERN = [NaN];

/**
 * Makes a plain array of NaN, which V8 indexes faster than a typed array. Built from NaN and without holes, it is stored as
 * packed doubles from the outset, so that hot loops meet only that kind. It is a copy, which is quick and has no spare room.
 */
export function doubles(length: number): number[] {
  const pattern = length <= MAX_PATTERN_LENGTH ? PATTERN : [NaN];
  while (pattern.length < length) pattern.push(NaN);
  return pattern.slice(0, length);
}

/** A bin is one byte. */
export const MAX_BINS = 256;
/** The features whose bins share one 32-bit word, and are counted together. */
export const QUAD = 4;

// The range of prices is wide enough for any real one, and narrow enough that no square or product of two overflows.
export const MIN_PRICE = 1e-18;
export const MAX_PRICE = 1e18;
export const MAX_AMOUNT = 1e30;

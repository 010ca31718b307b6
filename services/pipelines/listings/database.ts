import type { SignalDatabase } from "../../core/contract/signal-database.js";
import type { ListingSignal } from "./signal.js";

export const LISTINGS_DATABASE: SignalDatabase<ListingSignal> = {
  columns: {
    catalog: { type: "text" },
    listing: { type: "text" },
    title: { type: "text" },
    price: { type: "number" },
    estimate: { type: "number" },
    low: { type: "number" },
    high: { type: "number" },
    verdict: { type: "text" },
    model: { type: "text" },
  },
  indexes: [["catalog", "forwarded_at"]],
};

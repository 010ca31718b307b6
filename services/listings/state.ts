import type { Archive, Persistent } from "../state/archive.js";
import type { KeyLife } from "../stream/pipeline.js";
import { OnlineAppraiser } from "./online-appraiser.js";
import { PriceScore } from "./price-score.js";

/** The state of one key. */
export class CatalogState implements Persistent {
  listingCount = 0;
  pricedCount = 0;
  meanPrice = 0;
  readonly online = new OnlineAppraiser();
  /** Of the model in charge, and of the trivial rule that every car costs the mean so far. */
  readonly scores = { model: new PriceScore(), "mean-price": new PriceScore() };

  constructor(readonly life: KeyLife) {}

  get name(): string {
    return this.life.key;
  }

  persist(archive: Archive): void {
    this.listingCount = archive.number(this.listingCount);
    this.pricedCount = archive.number(this.pricedCount);
    this.meanPrice = archive.number(this.meanPrice);
    for (const part of [this.online, ...Object.values(this.scores)]) part.persist(archive);
  }
}

import { firstIndex, type Page } from "./page.js";

/** The newest pages of a partition, with no gap between them. The oldest go when there are too many bytes. */
export class RecentPages {
  private readonly pages: Page[] = [];
  private bytes = 0;

  constructor(
    public nextOffset: number,
    private readonly maxBytes: number,
  ) {}

  get startOffset(): number {
    return this.pages[0]?.fromOffset ?? this.nextOffset;
  }

  add(page: Page): void {
    this.pages.push(page);
    this.nextOffset = page.nextOffset;
    this.bytes += page.bytes;
    while (this.bytes > this.maxBytes && this.pages.length > 1) this.bytes -= this.pages.shift()!.bytes;
  }

  /** Returns the page that holds the offset, if one does. */
  at(offset: number): Page | undefined {
    if (offset >= this.nextOffset || offset < this.startOffset) return undefined;
    return this.pages[firstIndex(this.pages, ({ nextOffset }) => nextOffset > offset)];
  }
}

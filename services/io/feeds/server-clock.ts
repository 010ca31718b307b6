/** A provider's time, as its replies' Date headers give it. It runs up to a second behind, and never ahead. */
export class ServerClock {
  private skewMs = 0;

  get nowMs(): number {
    return this.fromLocal(Date.now());
  }

  fromLocal(localMs: number): number {
    return localMs + this.skewMs;
  }

  observe(serverMs: number): void {
    this.skewMs = serverMs - Date.now();
  }
}

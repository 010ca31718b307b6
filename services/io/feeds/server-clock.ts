/** A provider's time, as its replies' Date headers give it. It runs up to a second behind, and never ahead. */
export class ServerClock {
  private skewMs: number | undefined;

  /** Until it is, the time is this machine's. */
  get isObserved(): boolean {
    return this.skewMs !== undefined;
  }

  get nowMs(): number {
    return this.fromLocal(Date.now());
  }

  fromLocal(localMs: number): number {
    return localMs + (this.skewMs ?? 0);
  }

  observe(serverMs: number): void {
    this.skewMs = serverMs - Date.now();
  }
}

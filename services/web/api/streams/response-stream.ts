import type { ServerResponse } from "node:http";
import { messageOf, SignalboxError } from "../../../core/errors.js";
import type { Logger } from "../../../runtime/logger.js";
import { Outage } from "../../../runtime/outage.js";
import { MAX_STALL_MS } from "../../limits.js";
import { retryLater } from "../../http-error.js";

// Writes are small, so that a slow client that keeps reading is never taken for one that has stopped.
const PIECE_BYTES = 16 * 1024;

/** A streaming response, which is written no faster than its client reads. */
export class ResponseStream {
  constructor(private readonly response: ServerResponse) {}

  get isOpen(): boolean {
    return !this.response.destroyed && this.response.socket?.writable === true;
  }

  onClose(listener: () => void): void {
    this.response.once("close", listener);
  }

  start(contentType: string): void {
    this.response.writeHead(200, {
      "Content-Type": contentType,
      "Cache-Control": "no-store",
      "X-Content-Type-Options": "nosniff",
      // Without this header, nginx would buffer the stream.
      "X-Accel-Buffering": "no",
    });
    this.response.flushHeaders();
  }

  /** Calls must not overlap. A client that reads nothing for too long is dropped. */
  async write(text: string): Promise<void> {
    const bytes = Buffer.from(text);
    for (let start = 0; start < bytes.length && this.isOpen; start += PIECE_BYTES)
      if (!this.response.write(bytes.subarray(start, start + PIECE_BYTES))) await this.drained();
  }

  private drained(): Promise<void> {
    const { response } = this;
    return new Promise((resolve) => {
      // The connection is reset, since a normal close would wait behind all that the client has not read.
      const timer = setTimeout(() => response.socket?.resetAndDestroy(), MAX_STALL_MS);
      const done = (): void => {
        clearTimeout(timer);
        response.off("drain", done).off("close", done);
        resolve();
      };
      response.on("drain", done).on("close", done);
    });
  }
}

/** Serves streaming responses, and caps how many are open. */
export class ResponseStreams {
  private count = 0;
  private lastLogged = "";

  constructor(
    private readonly maxCount: number,
    private readonly logger: Logger,
  ) {}

  /** A failure before the response has started is thrown. A later one breaks the connection, and the client resumes. */
  async serve(response: ServerResponse, fill: (stream: ResponseStream) => Promise<void>): Promise<void> {
    if (this.count >= this.maxCount) throw retryLater("too-many-clients", `${this.maxCount} streams are open already.`);
    this.count++;
    try {
      await fill(new ResponseStream(response));
      response.end();
    } catch (error) {
      if (!response.headersSent) throw error;
      if (!(error instanceof Outage)) this.logOnce(error);
      response.socket?.destroySoon();
    } finally {
      this.count--;
    }
  }

  /** Logs a repeated failure only once, because a browser reconnects every second and meets it again. */
  private logOnce(error: unknown): void {
    const [code, message] = [error instanceof SignalboxError ? error.code : "bug", messageOf(error)];
    if (message !== this.lastLogged) this.logger.error({ code }, `A stream failed. ${message}`);
    this.lastLogged = message;
  }
}

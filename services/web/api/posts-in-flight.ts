import type { Server } from "node:http";
import type { Socket } from "node:net";
import { finished } from "node:stream/promises";
import type { HttpBindings } from "@hono/node-server";
import type { MiddlewareHandler } from "hono";
import { pause } from "../../runtime/waiting.js";
import { retryLater } from "../http-error.js";

const DRAIN_MS = 5000;
// This leaves time for the last response to go out, and for a sender's next post to be told to retry.
const QUIET_MS = 200;
const LINGER_MS = 1000;

/** Lets a service stop without leaving a sender in doubt of what was stored. */
export class PostsInFlight {
  private count = 0;
  /** The connections that may bring a post next: those that have brought one, and those that have brought nothing. */
  private readonly senders = new Set<Socket>();
  private lastEndedMs = -Infinity;
  private draining: Promise<void> | undefined;

  readonly admit: MiddlewareHandler<{ Bindings: HttpBindings }> = async (context, next) => {
    if (this.draining) {
      // Closing a connection with unread bytes resets it, and the sender would lose the answer.
      await finished(context.env.incoming.resume()).catch(() => undefined);
      context.header("Connection", "close");
      throw retryLater("stopping", "The service is stopping. Nothing was stored.");
    }
    this.count++;
    await next().finally(() => {
      this.count--;
      this.lastEndedMs = performance.now();
    });
  };

  watch(server: Server): void {
    server.on("connection", (socket) => {
      this.senders.add(socket.once("close", () => this.senders.delete(socket)));
    });
    server.on("request", ({ method, socket }) => {
      if (method === "POST") this.senders.add(socket);
      else this.senders.delete(socket);
    });
  }

  /** Waits a moment for the senders to hang up, so that a post which is on its way gets an answer and not a reset. */
  async untilSendersLeave(): Promise<void> {
    const deadlineMs = performance.now() + LINGER_MS;
    while (this.senders.size > 0 && performance.now() < deadlineMs) await pause(QUIET_MS / 4);
  }

  drain(): Promise<void> {
    return (this.draining ??= this.quiet(performance.now() + DRAIN_MS));
  }

  private async quiet(deadlineMs: number): Promise<void> {
    const isBusy = (): boolean => this.count > 0 || performance.now() - this.lastEndedMs < QUIET_MS;
    while (isBusy() && performance.now() < deadlineMs) await pause(QUIET_MS / 4);
  }
}

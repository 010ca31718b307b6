import type { Agent } from "node:http";
import { WebSocket } from "ws";
import type { FeedContext } from "../../core/contract/live-feed.js";
import { TransientError, redactedUrl, unreachable } from "./reconnecting.js";
import { httpErrorOf } from "./http-error.js";
import { proxyErrorOf, proxyFor } from "./proxy.js";

const MAX_MESSAGE_BYTES = 16 * 1024 * 1024;
// A larger backlog drops the connection. The missed data is then fetched like any other gap.
const MAX_WAITING_BYTES = 64 * 1024 * 1024;
const PING_EVERY_MS = 1000;

export interface MessageBatch {
  readonly messages: readonly string[];
  /** When the first of them arrived, by `performance.now()`. */
  readonly receivedMs: number;
  /** The local send time of the last answered ping. Everything that the server had sent by then has arrived. */
  readonly completeUpToMs: number;
}

/**
 * A WebSocket connection that buffers messages until they are read. It answers pings, and sends its own to detect
 * silence.
 */
export class Socket {
  private readonly socket: WebSocket;
  private readonly pinger: NodeJS.Timeout;
  private messages: string[] = [];
  private waitingBytes = 0;
  private firstReceivedMs = 0;
  private completeUpToMs = -Infinity;
  private lastActivityMs = performance.now();
  private failure: Error | undefined;
  private wake = (): void => undefined;

  static async open(url: URL, context: FeedContext, wasServed: boolean): Promise<Socket> {
    const proxy = proxyFor(url);
    const agent = proxy && new (await import("https-proxy-agent")).HttpsProxyAgent(proxy);
    const socket = new Socket(url, context, wasServed, proxy, agent);
    try {
      while (socket.socket.readyState !== WebSocket.OPEN && socket.messages.length === 0) await socket.waitForChange();
      return socket;
    } catch (error) {
      socket.close();
      throw error;
    }
  }

  private constructor(
    readonly url: URL,
    private readonly context: FeedContext,
    wasServed: boolean,
    proxy: URL | undefined,
    agent: Agent | undefined,
  ) {
    const { headers, silenceMs, signal } = context;
    const socket = (this.socket = new WebSocket(url, { headers, agent, maxPayload: MAX_MESSAGE_BYTES }));
    agent?.on("proxyConnect", ({ statusCode }: { statusCode: number }) => {
      if (statusCode !== 200) this.fail(proxyErrorOf(url, proxy!, statusCode, wasServed));
    });
    socket.on("open", () => this.noteActivity());
    socket.on("message", (data: Buffer) => {
      if (this.messages.push(data.toString()) === 1) this.firstReceivedMs = performance.now();
      if ((this.waitingBytes += data.length) > MAX_WAITING_BYTES)
        this.fail(new TransientError("connection", `Fell too far behind ${redactedUrl(url)}.`));
      this.noteActivity();
    });
    socket.on("pong", (data) => {
      this.completeUpToMs = Number(data.toString()) || this.completeUpToMs;
      this.noteActivity();
    });
    socket.on("unexpected-response", (_, { statusCode, headers: found }) =>
      this.fail(httpErrorOf(url, statusCode!, (name) => found[name]?.toString(), "", wasServed)),
    );
    socket.on("error", (error) => this.fail(unreachable(url, error, proxy)));
    socket.on("close", (code) =>
      this.fail(new TransientError("connection", `${redactedUrl(url)} closed the connection, with code ${code}.`)),
    );
    signal.addEventListener("abort", this.stop);
    this.pinger = setInterval(() => {
      if (performance.now() - this.lastActivityMs > silenceMs)
        this.fail(new TransientError("silence", `${redactedUrl(url)} has gone silent.`));
      else if (socket.readyState === WebSocket.OPEN) socket.ping(String(Date.now()));
    }, PING_EVERY_MS);
  }

  send(message: object): void {
    this.socket.send(JSON.stringify(message));
  }

  /** Waits for a message or a pong. Messages that arrived before a failure are still returned. */
  async next(): Promise<MessageBatch> {
    if (this.messages.length === 0) await this.waitForChange();
    const { messages, completeUpToMs } = this;
    [this.messages, this.waitingBytes] = [[], 0];
    return { messages, completeUpToMs, receivedMs: messages.length > 0 ? this.firstReceivedMs : performance.now() };
  }

  close(): void {
    clearInterval(this.pinger);
    this.context.signal.removeEventListener("abort", this.stop);
    this.socket.terminate();
  }

  private async waitForChange(): Promise<void> {
    this.context.signal.throwIfAborted();
    if (!this.failure) await new Promise<void>((resolve) => (this.wake = resolve));
    if (this.failure && this.messages.length === 0) throw this.failure;
  }

  private noteActivity(): void {
    this.lastActivityMs = performance.now();
    this.wake();
  }

  private fail(failure: Error): void {
    this.failure ??= failure;
    this.close();
    this.wake();
  }

  private readonly stop = (): void => this.fail(new TransientError("connection", "The feed was stopped."));
}

import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { pause } from "../waiting.js";

const POLL_MS = 200;
/** This many polls take a second, in which a replica that only lost its connection has made another. */
const ABSENCES_OF_THE_DEAD = 6;
const RETRY_REFUSED_MS = 10_000;

interface Peer {
  readonly memberId: string;
  absences: number;
}

/**
 * Notices a replica's death long before its session ends. Each replica subscribes to a channel of its own. The kernel
 * closes a dead process's sockets at once, while a busy or frozen process keeps them, and so keeps its subscription.
 *
 * This is only a shortcut. Whenever Redis cannot tell, nobody is reported, and the session decides.
 */
export class Presence {
  private readonly replicaId = randomUUID();
  private memberId: string | undefined;
  private isSubscribed = false;
  /** Keyed by replica id. */
  private readonly peers = new Map<string, Peer>();
  /** No replica is reported twice, so one with a flapping connection cannot keep the group rebalancing. */
  private readonly reported = new Set<string>();
  /** A replica that has just started has seen nobody, so it takes the roster's word for who was there before it. */
  private trustsRoster = true;

  /** `roster` is the key of a hash from each replica's id to its member id. */
  constructor(
    private readonly redis: Redis,
    private readonly roster: string,
  ) {}

  /** Says who this replica now is in the consumer group. */
  announce(memberId: string): void {
    this.memberId = memberId;
    if (this.isSubscribed) this.enrol(memberId);
  }

  /** Stays present until `signal` is aborted, and reports the member id of each replica that dies. */
  async run(signal: AbortSignal, onDeath: (memberId: string) => void): Promise<void> {
    const subscriber = this.redis.duplicate({ autoResubscribe: false, retryStrategy: () => POLL_MS });
    subscriber.on("error", () => undefined).on("close", () => this.forgetPeers());
    signal.addEventListener("abort", () => subscriber.disconnect());
    await subscriber.connect().catch(() => undefined);
    while (!signal.aborted) {
      try {
        // Subscribing again restores a lost subscription, and keeps a proxy from closing the connection as idle.
        await subscriber.subscribe(this.channelOf(this.replicaId));
        for (const memberId of await this.poll()) onDeath(memberId);
      } catch (error) {
        this.forgetPeers();
        if (/^(NOPERM|ERR) /.test((error as Error).message)) await pause(RETRY_REFUSED_MS, signal);
      }
      await pause(POLL_MS, signal);
    }
  }

  /** Returns the member ids of the newly dead. */
  private async poll(): Promise<string[]> {
    const roster = new Map(Object.entries(await this.redis.hgetall(this.roster)));
    const present = await this.presentAmong([this.replicaId, ...roster.keys(), ...this.peers.keys()]);
    // A server that does not count this replica, as behind some proxies, says nothing of the others.
    this.isSubscribed = present.has(this.replicaId);
    if (!this.isSubscribed) throw new Error("Redis does not count this replica's subscription.");
    if (this.memberId !== undefined && roster.get(this.replicaId) !== this.memberId) this.enrol(this.memberId);

    for (const [id, memberId] of roster)
      if (!this.reported.has(id) && (present.has(id) || this.trustsRoster))
        this.peers.set(id, { memberId, absences: 0 });
    this.trustsRoster = false;

    const dead: string[] = [];
    for (const [id, peer] of this.peers) {
      peer.absences = present.has(id) ? 0 : peer.absences + 1;
      if (peer.absences < ABSENCES_OF_THE_DEAD) continue;
      this.peers.delete(id);
      this.reported.add(id);
      this.redis.hdel(this.roster, id).catch(() => undefined);
      dead.push(peer.memberId);
    }
    return dead;
  }

  private async presentAmong(replicaIds: readonly string[]): Promise<Set<string>> {
    // The reply alternates each channel with its count of subscribers.
    const reply = await this.redis.pubsub("NUMSUB", ...replicaIds.map((id) => this.channelOf(id)));
    return new Set(replicaIds.filter((_, index) => Number(reply[2 * index + 1]) > 0));
  }

  /** A write that fails, as it does while Redis is full, is tried again at the next poll. */
  private enrol(memberId: string): void {
    this.redis.hset(this.roster, this.replicaId, memberId).catch(() => undefined);
  }

  /** What cut this replica off may have cut off the others, so each must be seen again before it can be missed. */
  private forgetPeers(): void {
    this.isSubscribed = false;
    this.trustsRoster = false;
    this.peers.clear();
  }

  private channelOf(replicaId: string): string {
    return `${this.roster}:${replicaId}`;
  }
}

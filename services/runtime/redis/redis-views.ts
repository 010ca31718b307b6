import type { Redis } from "ioredis";
import { RECENT_REJECTIONS, type StoredView, type ViewChange, type ViewStore } from "../views/view-store.js";
import { viaRedis } from "./connection.js";
import { RedisItems } from "./redis-items.js";

// Writes are split into short calls. Redis does nothing else while a script runs, and nor do we while one is encoded.
const ARGUMENTS_PER_CALL = 200;

const WRITE = `
local viewKey, latestKey, historyPrefix = unpack(KEYS)
local offset, status, historyLength, droppedCount = ARGV[1], ARGV[2], tonumber(ARGV[3]), tonumber(ARGV[4])
local found = tonumber(redis.call('HGET', viewKey, 'offset')) or 0
if found > tonumber(offset) then return found end

for at = 5, 4 + droppedCount do
  redis.call('HDEL', latestKey, ARGV[at])
  redis.call('UNLINK', historyPrefix .. ARGV[at])
end
local at = 5 + droppedCount
while at < #ARGV do
  local subject, pointCount = ARGV[at], tonumber(ARGV[at + 2])
  redis.call('HSET', latestKey, subject, ARGV[at + 1])
  if pointCount > 0 then
    redis.call('RPUSH', historyPrefix .. subject, unpack(ARGV, at + 3, at + 2 + pointCount))
    redis.call('LTRIM', historyPrefix .. subject, -historyLength, -1)
  end
  at = at + 3 + pointCount
end
if status ~= '' then redis.call('HSET', viewKey, 'offset', offset, 'status', status) end
return found
`;

/** One pipeline's views, which every replica can read. */
export class RedisViews implements ViewStore {
  readonly items: RedisItems;

  constructor(
    private readonly redis: Redis,
    private readonly prefix: string,
    readonly partitionCount: number,
  ) {
    this.items = new RedisItems(redis, prefix);
  }

  async load(partition: number): Promise<StoredView> {
    const [viewKey, latestKey] = this.keysOf(partition);
    const [offset, fields] = await viaRedis(
      Promise.all([this.redis.hget(viewKey, "offset"), this.redis.hgetallBuffer(latestKey)]),
    );
    const latest = Object.entries(fields).map(([subject, value]) => {
      const space = value.indexOf(" ");
      return { subject, rank: Number(value.toString("utf8", 0, space)), signal: value.toString("utf8", space + 1) };
    });
    return { offset: Number(offset) || 0, latest };
  }

  async write(partition: number, { offset, status, subjects, dropped, historyLength }: ViewChange): Promise<number> {
    let toDrop = dropped;
    const call = async (changes: readonly (string | number)[], isLast: boolean): Promise<number> => {
      const args = [offset, isLast ? status : "", historyLength, toDrop.length, ...toDrop, ...changes];
      toDrop = [];
      return Number(await viaRedis(this.redis.call("eval", [WRITE, 3, ...this.keysOf(partition), ...args])));
    };
    const changes: (string | number)[] = [];
    for (const { subject, rank, signal, points } of subjects) {
      if (changes.length >= ARGUMENTS_PER_CALL) await call(changes.splice(0), false);
      changes.push(subject, `${rank} ${signal}`, points.length, ...points);
    }
    return call(changes, true);
  }

  save(): Promise<void> {
    return Promise.resolve();
  }

  async clear(partition: number): Promise<void> {
    const [viewKey, latestKey, historyPrefix] = this.keysOf(partition);
    const histories = (await viaRedis(this.redis.hkeys(latestKey))).map((subject) => historyPrefix + subject);
    const items = await this.items.storedUnder(partition);
    await viaRedis(this.redis.unlink([viewKey, latestKey, ...histories, ...items]));
  }

  async historyOf(subject: string): Promise<string[]> {
    const lists = await this.askEach((partition) => this.redis.lrange(this.keysOf(partition)[2] + subject, 0, -1));
    // An owner that was being replaced may have written what its successor wrote again.
    return [...new Set(lists.flat())];
  }

  async statuses(): Promise<string[]> {
    const found = await this.askEach((partition) => this.redis.hget(this.keysOf(partition)[0], "status"));
    return found.filter((status) => status !== null);
  }

  async addRejections(rejections: readonly string[]): Promise<void> {
    const { redis } = this;
    const key = `${this.prefix}:rejections`;
    await viaRedis(Promise.all([redis.rpush(key, ...rejections), redis.ltrim(key, -RECENT_REJECTIONS, -1)]));
  }

  rejections(): Promise<string[]> {
    return viaRedis(this.redis.lrange(`${this.prefix}:rejections`, 0, -1));
  }

  private askEach<Answer>(ask: (partition: number) => Promise<Answer>): Promise<Answer[]> {
    return viaRedis(Promise.all(Array.from({ length: this.partitionCount }, (_, partition) => ask(partition))));
  }

  private keysOf(partition: number): [view: string, latest: string, historyPrefix: string] {
    const prefix = `${this.prefix}:${partition}`;
    return [`${prefix}:view`, `${prefix}:latest`, `${prefix}:history:`];
  }
}

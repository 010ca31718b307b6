import type { FeedContext } from "../../core/contract/live-feed.js";
import { SignalboxError } from "../../core/errors.js";
import { TransientError, reconnecting } from "./reconnecting.js";

const FINISHED = Symbol("finished");

/**
 * Runs a job again after each transient failure, until it ends or the feed is stopped. It gives up after `maxTries` in
 * a row that yielded nothing.
 */
export async function* retrying<Item>(
  context: FeedContext,
  job: () => AsyncIterable<Item>,
  maxTries = Infinity,
): AsyncGenerator<Item> {
  let failures = 0;
  async function* attempt(): AsyncGenerator<Item | typeof FINISHED> {
    try {
      for await (const item of job()) {
        failures = 0;
        yield item;
      }
      yield FINISHED;
    } catch (error) {
      if (!(error instanceof TransientError) || ++failures < maxTries) throw error;
      throw new SignalboxError("feed-unavailable", `${error.message} It was tried ${maxTries} times.`);
    }
  }
  for await (const item of reconnecting(context, attempt)) {
    if (item === FINISHED) return;
    yield item;
  }
}

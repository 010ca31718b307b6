import { setImmediate, setTimeout } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { SignalboxError } from "../../../core/errors.js";
import { signalFilter } from "../signal-filter.js";
import { MAX_BACKLOG_READERS } from "./backlog.js";
import { streamEvents } from "./event-stream.js";
import { ResponseStreams } from "./response-stream.js";
import { SharedLog } from "./shared-log.js";

const PARTITIONS = [0, 1, 2];
const PIPELINE = { name: "test", subjectOf: ({ subject }) => subject };
const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });

/** A log whose every other offset is a gap, as transactions leave them. */
function memoryLog(maxBytes) {
  const state = { length: 0, readers: 0, mostReaders: 0, opened: 0, failure: undefined };
  const valueOf = (partition, index) => JSON.stringify({ partition, index, subject: "abc"[index % 3] });
  async function* read(_, partition, fromOffset) {
    state.mostReaders = Math.max(state.mostReaders, ++state.readers);
    state.opened++;
    try {
      for (let offset = fromOffset; ;) {
        await (offset < 2 * state.length ? setImmediate() : setTimeout(2, undefined, { ref: false }));
        if (state.failure) throw state.failure;
        const first = Math.ceil(offset / 2);
        const records = Array.from({ length: Math.min(100, state.length - first) }, (_, each) => ({
          offset: 2 * (first + each),
          value: Buffer.from(valueOf(partition, first + each)),
        }));
        offset = 2 * (first + records.length);
        yield { records, nextOffset: offset };
      }
    } finally {
      state.readers--;
    }
  }
  const boundsOf = async () => PARTITIONS.map(() => ({ startOffset: 0, endOffset: 2 * state.length }));
  return Object.assign(state, { shared: new SharedLog({ read, boundsOf }, "signals", maxBytes) });
}

function client({ shared }, from, query = {}) {
  const stream = { isOpen: true, events: [], text: "", blocked: undefined, start() {}, onClose() {} };
  stream.write = async (text) => {
    stream.text = text;
    for (const [, id, data] of text.matchAll(/^id: (.*)\ndata: (.*)$/gm))
      stream.events.push({ id, ...JSON.parse(data) });
    await stream.blocked;
  };
  onTestFinished(() => void (stream.isOpen = false));
  stream.ended = streamEvents(shared, { from, isWanted: signalFilter(PIPELINE, query) }, stream).catch(
    (error) => error,
  );
  return stream;
}

async function expectIndexes(events, indexes) {
  await until(() => expect(events().length).toBeGreaterThanOrEqual(PARTITIONS.length * indexes.length));
  for (const each of PARTITIONS)
    expect(
      events()
        .flatMap(({ partition, index }) => (partition === each ? index : []))
        .join(),
    ).toBe(indexes.join());
}

const range = (start, end) => Array.from({ length: end - start }, (_, each) => start + each);

test("subscribers at any place miss and repeat nothing, with few readers and a cache that holds little", async () => {
  const log = memoryLog(300_000);
  log.length = 600;
  const [whole, filtered, fresh] = [
    client(log, "beginning"),
    client(log, "beginning", { subject: ["b"] }),
    client(log, "now"),
  ];
  await until(() => expect(whole.events).toHaveLength(1800));
  const cuts = range(0, 40).map((each) => 1 + 44 * each);
  const resumed = cuts.map((cut) => client(log, whole.events[cut - 1].id));
  for (; log.length < 1500; await setImmediate()) log.length += 50;

  await expectIndexes(() => whole.events, range(0, 1500));
  await expectIndexes(() => fresh.events, range(600, 1500));
  await expectIndexes(
    () => filtered.events,
    range(0, 1500).filter((index) => index % 3 === 1),
  );
  for (const [each, cut] of cuts.entries())
    await expectIndexes(() => [...whole.events.slice(0, cut), ...resumed[each].events], range(0, 1500));
  expect(log.mostReaders).toBeLessThanOrEqual(PARTITIONS.length * (1 + MAX_BACKLOG_READERS));
});

test("a stalled subscriber holds up nobody, and catches up on what has left memory", async () => {
  const log = memoryLog(200_000);
  const [stalled, ...others] = range(0, 20).map(() => client(log, "now"));
  await until(() => expect(log.opened).toBe(PARTITIONS.length));
  let resume;
  stalled.blocked = new Promise((resolve) => (resume = resolve));
  log.length = 1000;
  for (const other of others) await expectIndexes(() => other.events, range(0, 1000));
  expect(stalled.events.length).toBeLessThan(1000);
  resume();
  await expectIndexes(() => stalled.events, range(0, 1000));
});

test("a log that fails tells every subscriber, and the next one gets a new reader", async () => {
  const log = memoryLog();
  const clients = [client(log, "now"), client(log, "now")];
  await until(() => expect(log.opened).toBe(PARTITIONS.length));
  log.failure = new SignalboxError("damaged-records", "Damaged.");
  for (const each of clients)
    expect([await each.ended, each.text]).toEqual([log.failure, expect.stringMatching(/^event: failure/)]);
  Object.assign(log, { failure: undefined, length: 5 });
  const next = client(log, "beginning");
  await expectIndexes(() => next.events, range(0, 5));
});

test("a stream past the limit is refused until another ends", async () => {
  const [streams, response] = [new ResponseStreams(1), { end() {} }];
  const first = streams.serve(response, () => setImmediate());
  await expect(streams.serve(response, vi.fn())).rejects.toMatchObject({ status: 503, code: "too-many-clients" });
  await first;
  await expect(streams.serve(response, vi.fn())).resolves.toBeUndefined();
});

import { SignalboxError } from "../../core/errors.js";
import { count } from "../../core/text/number-format.js";
import { sleep } from "../../io/feeds/reconnecting.js";
import type { Answer, Message, Receiver } from "../../io/sinks/webhook/receiver.js";
import { adviceOn, backoffMs, failureKindOf, RETRY_POLICY } from "../../io/sinks/webhook/retry-policy.js";
import { digestOf } from "../../io/sinks/webhook/set-aside-folder.js";
import { namedEntries } from "../forwarding/set-aside-entries.js";
import { bodyWriter, webhookAt } from "../forwarding/webhook-target.js";
import { required, type Invocation } from "../options/invocation.js";
import { note } from "../output/terminal.js";

const MAX_ATTEMPTS = 6;
// Each signal is removed only after it is accepted, so Ctrl-C may simply end the process.
const NEVER = new AbortController().signal;

export async function run(invocation: Invocation): Promise<void> {
  const { args, options, pipelines } = invocation;
  const { url, receiver, identity } = webhookAt(required(options, "to").trim(), invocation);
  const { folder, entries } = await namedEntries(invocation);
  const isChosen = options.all || args.length > 1;
  const due = entries.filter(({ targetDigest }) => isChosen || targetDigest === digestOf(identity));
  if (due.length < entries.length) {
    const others = `Another address refused ${count(entries.length - due.length, "signal")}. Pass --all to send those here too.`;
    if (due.length === 0) throw new SignalboxError("other-target", others);
    note(others);
  }

  let sentCount = 0;
  for (const entry of due) {
    const { id, json } = entry;
    const [template, chat] = [options.template ?? entry.template, options.chat ?? entry.chat];
    const bodyOf = bodyWriter(url, template, chat, pipelines.named(args[0]!).signalSchema);
    const { isAccepted, status, finding } = await post(receiver, {
      id,
      body: bodyOf({ json, value: JSON.parse(json) }),
    });
    if (isAccepted) {
      await folder.remove(entry);
      sentCount++;
      continue;
    }
    note(`${id}: ${finding}${adviceOn(status)}`);
    if (failureKindOf(status) === "temporary") break;
    await folder.store({ ...entry, reason: finding });
  }
  const summary = `Sent ${count(sentCount, "signal")} to ${receiver.name}`;
  if (sentCount < due.length)
    throw new SignalboxError("still-refused", `${summary}, and left ${due.length - sentCount} set aside.`);
  if (sentCount > 0) note(`${summary}.`);
}

/** Rides out a short fault or a rate limit, but does not wait for a receiver that is down. */
async function post(receiver: Receiver, message: Message): Promise<Answer> {
  for (let attempts = 1; ; attempts++) {
    const answer = await receiver.post(message, NEVER);
    if (answer.isAccepted || failureKindOf(answer.status) !== "temporary" || attempts === MAX_ATTEMPTS) return answer;
    await sleep(backoffMs(RETRY_POLICY, attempts), NEVER);
  }
}

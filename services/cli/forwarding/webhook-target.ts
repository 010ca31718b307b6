import type { ZodType } from "zod";
import { UsageError } from "../../core/errors.js";
import { SECOND_MS } from "../../core/time/units.js";
import { SignalFields } from "../../io/sinks/selection/signal-fields.js";
import type { OutgoingSignal } from "../../io/sinks/sink.js";
import { chatAt, chatMessage, likelyChatAt, type Chat } from "../../io/sinks/webhook/chat.js";
import { Receiver } from "../../io/sinks/webhook/receiver.js";
import { digestOf, SetAsideFolder } from "../../io/sinks/webhook/set-aside-folder.js";
import { parseTemplate } from "../../io/sinks/webhook/template.js";
import { WebhookSink } from "../../io/sinks/webhook/webhook-sink.js";
import { headersIn } from "../options/headers.js";
import type { Invocation } from "../options/invocation.js";
import { stateFolderOf } from "./identity.js";
import type { Target } from "./target.js";

const DEFAULT_CONCURRENCY = 8;
// People read a chat, so a crash should repeat few of its messages.
const CHAT_BATCH_SIGNALS = 20;
const RESERVED_HEADER =
  /^(webhook-(id|timestamp|signature)|content-length|transfer-encoding|connection|keep-alive|upgrade|expect)$/;

export interface Webhook {
  readonly url: URL;
  readonly receiver: Receiver;
  /** The address without its login, which may change while the receiver stays the same. */
  readonly identity: string;
}

export function webhookTarget(to: string, pipelineName: string, invocation: Invocation): Target {
  const { template, chat, concurrency = template === undefined ? DEFAULT_CONCURRENCY : 1 } = invocation.options;
  const { url, receiver, identity } = webhookAt(to, invocation);
  const bodyOf = bodyWriter(url, template, chat, invocation.pipelines.named(pipelineName).signalSchema);
  const folder = new SetAsideFolder(stateFolderOf(invocation), pipelineName);
  const origin = { target: receiver.name, targetDigest: digestOf(identity), template, chat };
  const setAside = ({ id, key, json }: OutgoingSignal, reason: string): Promise<void> =>
    folder.add({ id, key, reason, ...origin, json });
  const maxBatchSignals = template === undefined ? undefined : CHAT_BATCH_SIGNALS;
  return {
    name: receiver.name,
    identity,
    open: (monitor) => new WebhookSink({ receiver, monitor, concurrency, maxBatchSignals, bodyOf, setAside }),
  };
}

/** No message quotes the address, whose path may be its key. */
export function webhookAt(to: string, { options, sources: { flags } }: Invocation): Webhook {
  const { header, webhookSecret = [], timeoutSeconds } = options;
  if (!/^https?:\/\/\S+$/i.test(to) || !URL.canParse(to))
    throw new UsageError(
      "--to is not an address such as https://example.com/hook. Percent-encode any sign in a password.",
    );
  const url = new URL(to);
  const identity = url.origin + url.pathname + url.search;
  // Without this, Discord reports success even for a message that it fails to save.
  if (chatAt(url) === "discord" && !url.searchParams.has("wait")) url.searchParams.set("wait", "true");
  // The variable and the config file's entry may hold a feed's key, so only the flags give a webhook its headers.
  const headers = (flags.header ?? flags.headerFile) === undefined ? {} : headersIn(header);
  const reserved = Object.keys(headers).find((name) => RESERVED_HEADER.test(name));
  if (reserved) throw new UsageError(`--header cannot set ${reserved}, which belongs to each request. Leave it out.`);
  const receiver = new Receiver({ url, headers, signingSecrets: webhookSecret, timeoutMs: timeoutSeconds * SECOND_MS });
  return { url, receiver, identity };
}

/** Returns the function that writes a request's body: the signal itself, or a chat message. */
export function bodyWriter(
  url: URL,
  templateText: string | undefined,
  chosenChat: Chat | undefined,
  signalSchema: ZodType,
): (signal: Pick<OutgoingSignal, "json" | "value">) => string {
  const chat = chosenChat ?? chatAt(url);
  if (templateText === undefined) {
    if (chat === undefined) return ({ json }) => json;
    throw new UsageError(
      `A ${chat} webhook takes messages, not signals. Pass --template, with fields in braces, as in "New signal {id}".`,
    );
  }
  const template = parseTemplate(templateText, new SignalFields(signalSchema));
  return ({ value }) => chatMessage(chat ?? likelyChatAt(url), template, value);
}

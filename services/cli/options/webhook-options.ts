import type { OptionSpec } from "../../core/options/option-spec.js";
import {
  InvalidValue,
  names,
  oneOf,
  positiveNumber,
  several,
  text,
  toggle,
  wholeNumber,
} from "../../core/options/parsers.js";

/** The options that choose among a forwarder's signals, whatever its target. */
export const SELECTION_OPTIONS = {
  when: {
    value: "condition",
    help: 'forward only signals that meet this, such as "delaySeconds>600"; may be repeated',
    parse: (given): string[] => [given].flat().map(text),
    isRepeatable: true,
  },
  changes: {
    value: "fields",
    help: "forward a signal only if one of these differs from its subject's last, such as position",
    parse: names,
  },
  once: {
    help: "forward a subject's signal when --when begins to hold, and not while it goes on holding",
    parse: toggle,
    default: false,
  },
} as const satisfies Record<string, OptionSpec>;

export const WEBHOOK_OPTIONS = {
  webhookSecret: {
    value: "secret",
    help: "sign requests with this whsec_ secret; repeat it during a rotation",
    parse: (given): string[] => several(given).flatMap((each) => each.split(/[\s,]+/)),
    isRepeatable: true,
    isSecret: true,
  },
  template: {
    value: "text",
    help: 'post a chat message in place of the signal, such as "{symbol}: {action} at {close}"',
    parse: (given): string => {
      // YAML reads a template that starts with a brace as a mapping.
      if (typeof given !== "string" || given.trim() === "") throw new InvalidValue("text, in quotes");
      return given;
    },
  },
  chat: {
    value: "service",
    help: "slack or discord: whose form that message takes (default: by the address, and else slack)",
    parse: oneOf("slack", "discord"),
  },
  concurrency: {
    value: "count",
    help: "how many keys may have a request in flight (default: 8, and 1 for chat messages)",
    parse: wholeNumber(1, 1000),
  },
  timeoutSeconds: {
    value: "seconds",
    help: "how long a webhook may take to answer",
    parse: (given): number => Math.min(positiveNumber(given), 3600),
    default: 15,
  },
} as const satisfies Record<string, OptionSpec>;

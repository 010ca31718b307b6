import { expect, test } from "vitest";
import { z } from "zod";
import { marketSignalSchema } from "../../../pipelines/market/signal.js";
import { discord, slack } from "../../../testing/webhook-receiver.js";
import { SignalFields } from "../selection/signal-fields.js";
import { chatAt, chatMessage, likelyChatAt } from "./chat.js";
import { parseTemplate } from "./template.js";

const bodyOf = (chat, text, signal) => chatMessage(chat, parseTemplate(text, new SignalFields(z.unknown())), signal);
const messageOf = (...args) => JSON.parse(bodyOf(...args));

test.each([
  ["https://hooks.slack.com/services/T/B/x", "slack"],
  ["https://discord.com/api/webhooks/1/x", "discord"],
  ["https://discord.com/api/webhooks/1/x/slack", "slack"],
  ["https://notdiscord.com/api/webhooks/1/x", undefined],
])("%s is %s", (url, chat) => expect(chatAt(new URL(url))).toBe(chat));

test("a relay's form is guessed from its path", () => {
  const paths = ["/api/v10/webhooks/1/x", "/hooks/x"];
  expect(paths.map((path) => likelyChatAt(new URL(path, "https://relay.example")))).toEqual(["discord", "slack"]);
});

test.each([
  ["{symbol}: {action} at {close}", "ACME: buy at -101.256"],
  ["{close:2} {chance:percent} {late:minutes}", "-101.26 61% 11"],
  ["{calls.stop} to {calls[-1].stop}, {calls[stop=A].late}", "A, B to B, 5"],
  ["{{{none}}} {missing.field}\\n{constructor}", "{–} –\n–"],
])("%s gives %j", (template, text) => {
  const calls = [{ stop: "A", late: 5 }, { stop: "B" }];
  const signal = { symbol: "ACME", action: "buy", close: -101.256, chance: 0.612, late: 655, none: null, calls };
  expect(messageOf("slack", template, signal).text).toBe(text);
  expect(messageOf("discord", template, signal).content).toBe(text);
});

test.each([
  ["{symbl}", /"symbl".*Choose from id, symbol/],
  ["{symbol", /no partner/],
  ["{symbol:2}", /only a number/],
  ["{close:hex}", /count of decimals/],
  ["{}", /not a field/],
])("%s is refused", (text, message) =>
  expect(() => parseTemplate(text, new SignalFields(marketSignalSchema))).toThrow(message),
);

const HOSTILE = '"}\n@everyone <!channel> <@1> <https://a.example|x> [x](https://a.example) *b* `c` {note} & \\';

test("in Slack a field cannot mention, link or mark up, but the template can mention", () => {
  const { text, mrkdwn } = messageOf("slack", "<!here> P&L {note}", { note: HOSTILE });
  expect(mrkdwn).toBe(false);
  expect(text.replace("<!here> P&amp;L ", "")).not.toMatch(/[<>\n]|@everyone|:\/\/|& /);
  const shown = text.replaceAll("\u200b", "").replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
  expect(shown).toBe(`<!here> P&L ${HOSTILE.replace("\n", " ")}`);
});

test("the same holds in Discord", () => {
  const { content, allowed_mentions } = messageOf("discord", "<@&7> {note}", { note: HOSTILE });
  expect(allowed_mentions).toEqual({ parse: [], roles: ["7"] });
  expect(content.slice(6).replace(/\\./g, "")).not.toMatch(/[<>[\]*`\n\\]|@everyone|:\/\//);
  expect(content.replaceAll("\u200b", "").replace(/\\(.)/g, "$1")).toBe(`<@&7> ${HOSTILE.replace("\n", " ")}`);
});

test.each(["", "😀".repeat(5000), "&".repeat(5000), "*".repeat(5000)])("any length is accepted (%#)", (note) => {
  const request = (chat) => ({
    url: "/",
    headers: { "content-type": "application/json" },
    body: bodyOf(chat, "{note}", { note }),
  });
  expect([slack(request("slack")), discord(request("discord"))]).toEqual([[200, "ok"], 204]);
  const { text } = JSON.parse(request("slack").body);
  expect(text.length).toBeLessThanOrEqual(4000);
  expect(text).toMatch(/^(–|(😀|&amp;|\*)+…)$/u);
});

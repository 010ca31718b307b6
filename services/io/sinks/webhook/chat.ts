import { fill, type Template } from "./template.js";

export type Chat = "slack" | "discord";

const ZERO_WIDTH_SPACE = "\u200b";
// Slack advises this length, and splits or cuts longer messages. Discord refuses one over its limit.
const MAX_LENGTHS: Readonly<Record<Chat, number>> = { slack: 4000, discord: 2000 };
const SLACK_ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };
const DISCORD_SUPPRESS_EMBEDS = 1 << 2;

/** Recognises the address of a Slack or a Discord webhook. */
export function chatAt({ hostname, pathname }: URL): Chat | undefined {
  if (/^hooks\.slack(-gov)?\.com$/.test(hostname)) return "slack";
  if (!/(^|\.)discord(app)?\.com$/.test(hostname)) return undefined;
  return pathname.endsWith("/slack") ? "slack" : "discord";
}

/** Guesses the form for a host that is neither, such as a relay. Many other chats take Slack's. */
export function likelyChatAt({ pathname }: URL): Chat {
  return /\/api(\/v\d+)?\/webhooks\/\d+\/[^/]+$/.test(pathname) ? "discord" : "slack";
}

/** Returns the JSON of a chat message. Only the template's own words can mention anyone, or hold a link or markup. */
export function chatMessage(chat: Chat, template: Template, signal: unknown): string {
  const [ownWords, fieldText] = chat === "slack" ? [slackOwnWords, slackText] : [String, discordText];
  const parts = template.map((part) =>
    typeof part === "string" ? ownWords(part) : fieldText(defused(fill(part, signal))),
  );
  // Both services refuse an empty message.
  const text = shortened(parts.join("").trim() || "–", MAX_LENGTHS[chat]);
  // Slack has no escape for * or _, so its markup is turned off.
  if (chat === "slack") return JSON.stringify({ text, mrkdwn: false, unfurl_links: false, unfurl_media: false });
  return JSON.stringify({ content: text, allowed_mentions: discordMentions(template), flags: DISCORD_SUPPRESS_EMBEDS });
}

/** Breaks mentions and bare addresses invisibly, because a chat finds them even in escaped text. */
function defused(text: string): string {
  return text.replace(/@|:(?=\/\/)|\bwww(?=\.)|\bdiscord(?=\.gg)/gi, `$&${ZERO_WIDTH_SPACE}`);
}

function slackText(text: string): string {
  return text.replace(/[&<>]/g, (sign) => SLACK_ENTITIES[sign]!);
}

/** Keeps whole mentions and links, such as `<!here>`. */
function slackOwnWords(text: string): string {
  return text.replace(/<(?:[!@#]|https?:)[^<>]+>|[&<>]/g, (found) => SLACK_ENTITIES[found] ?? found);
}

function discordText(text: string): string {
  return text.replace(/[\\*_~`|[\]<>#]|(?<=^\s*)-(?=\s)/g, "\\$&");
}

function discordMentions(template: Template): object {
  const words = template.filter((part) => typeof part === "string").join(" ");
  const idsOf = (mention: RegExp): string[] | undefined => {
    const ids = new Set([...words.matchAll(mention)].map(([, id]) => id!));
    return ids.size > 0 ? [...ids] : undefined;
  };
  const parse = /@(everyone|here)\b/.test(words) ? ["everyone"] : [];
  return { parse, users: idsOf(/<@!?(\d+)>/g), roles: idsOf(/<@&(\d+)>/g) };
}

/** Cuts text without leaving half of an escape or of a character. */
function shortened(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  return `${text.slice(0, maxLength - 1).replace(/(&[a-z]{0,3}|\\+|[\ud800-\udbff])$/, "")}…`;
}

import { unescape } from "node:querystring";

// A shorter secret is masked only as a whole word, or it would blot out the letters of ordinary ones.
const MIN_INSIDE_WORDS = 6;

/** Returns a function that hides a webhook's secrets in text from outside, since receivers often quote the request. */
export function secretMask(url: URL, otherSecrets: readonly string[]): (text: string) => string {
  const pieces = [
    ...url.pathname.split("/"),
    ...url.search.split(/[?&=]/),
    ...url.searchParams.values(),
    url.username,
    url.password,
    ...otherSecrets.flatMap((secret) => [secret, ...secret.split(/ |^whsec_/)]),
  ];
  const spellings = pieces
    .flatMap((piece) => [piece, unescape(piece)])
    .flatMap((piece) => [piece, encodeURIComponent(piece), JSON.stringify(piece).slice(1, -1)]);
  const patterns = [...new Set(spellings)]
    .filter((spelling) => spelling !== "")
    .sort((a, b) => b.length - a.length)
    .map((spelling) => {
      const pattern = spelling.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll("/", "\\\\?/");
      return spelling.length >= MIN_INSIDE_WORDS ? pattern : `(?<![a-z\\d])${pattern}(?![a-z\\d])`;
    });
  const secrets = new RegExp(patterns.join("|"), "gi");
  return (text) => (patterns.length > 0 ? text.replace(secrets, "***") : text);
}

import { printable } from "../../core/text/printable.js";

/** Joins words into a line that a POSIX shell splits into the same words. */
export function shellLine(words: readonly string[]): string {
  return words.map(quoted).join(" ");
}

function quoted(word: string): string {
  if (/^[\w@%+:,./-][\w@%+=:,./-]*$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  // Control characters must not reach the terminal, so they are spelled as bytes.
  const spelled = Array.from(Buffer.from(word), (byte) => {
    const character = String.fromCharCode(byte);
    return /[\w ./-]/.test(character) ? character : `\\${byte.toString(8).padStart(3, "0")}`;
  });
  return `$'${spelled.join("")}'`;
}

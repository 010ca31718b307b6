/**
 * A parser takes the text of a flag or a variable, or a config file's value. For a bad one it throws `InvalidValue`.
 */
export type Parser<Value> = (given: unknown) => Value;

/** The message completes the sentence "The option must be ...". */
export class InvalidValue extends Error {}

export const text: Parser<string> = (given) => {
  if (typeof given !== "string" && typeof given !== "number") throw new InvalidValue("text");
  return String(given);
};

export const toggle: Parser<boolean> = (given) => {
  const word = String(given).toLowerCase();
  if (["true", "1", "yes", "on"].includes(word)) return true;
  if (["false", "0", "no", "off"].includes(word)) return false;
  throw new InvalidValue("true or false");
};

export const positiveNumber: Parser<number> = (given) => {
  const value = Number(text(given));
  if (!(value > 0 && value < Infinity)) throw new InvalidValue("a number above 0");
  return value;
};

export function wholeNumber(min: number, max = 2 ** 31 - 1): Parser<number> {
  return (given) => {
    const value = /^\d+$/.test(String(given)) ? Number(given) : NaN;
    if (!(value >= min && value <= max)) throw new InvalidValue(`a whole number from ${min} to ${max}`);
    return value;
  };
}

export function matching(pattern: RegExp, expected: string): Parser<string> {
  return (given) => {
    if (!pattern.test(text(given))) throw new InvalidValue(expected);
    return text(given);
  };
}

export function oneOf<const Word extends string>(...words: Word[]): Parser<Word> {
  return (given) => {
    const word = words.find((each) => each === given);
    if (!word) throw new InvalidValue(`one of ${words.join(", ")}`);
    return word;
  };
}

export const addresses: Parser<string[]> = (given) => {
  const items = Array.isArray(given) ? given.map(text) : text(given).split(",");
  const address = matching(/^[\w.-]+:\d{1,5}$/, "host:port addresses with commas between them");
  return items.map((item) => address(item.trim()));
};

export const webAddress: Parser<string> = (given) => {
  const address = text(given);
  if (!/^https?:\/\/[^@?#]+$/i.test(address) || !URL.canParse(address))
    throw new InvalidValue("like http://127.0.0.1:8080");
  return address;
};

/** Unlike a service's address, an endpoint's may have a query. */
export const endpointAddress: Parser<string> = (given) => {
  const address = text(given);
  if (!/^https?:\/\/[^@#]+$/i.test(address) || !URL.canParse(address))
    throw new InvalidValue("like https://login.example.com/oauth2/token");
  return address;
};

/** Parses name=value pairs with commas between them, or a section of a config file. */
export const pairs: Parser<Record<string, string>> = (given) => {
  if (typeof given === "object" && given !== null && !Array.isArray(given))
    return Object.fromEntries(Object.entries(given).map(([name, value]) => [name, text(value)]));
  const items = (Array.isArray(given) ? given : text(given).split(",")).map((item) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(text(item)) ?? [];
    if (name === undefined) throw new InvalidValue("name=value pairs with commas between them");
    return [name.trim(), value!.trim()] as const;
  });
  return Object.fromEntries(items);
};

export const anyNumber: Parser<number> = (given) => {
  const value = text(given).trim() === "" ? NaN : Number(given);
  if (!Number.isFinite(value)) throw new InvalidValue("a number");
  return value;
};

export const zeroOrMore: Parser<number> = (given) => {
  const value = anyNumber(given);
  if (value < 0) throw new InvalidValue("0 or more");
  return value;
};

export const share: Parser<number> = (given) => {
  const value = anyNumber(given);
  if (!(value > 0 && value < 1)) throw new InvalidValue("above 0 and below 1");
  return value;
};

/** Parses the values of a flag that may be repeated. */
export const several: Parser<string[]> = (given) =>
  Array.isArray(given) ? given.map(text) : text(given).trim().split(/\s+/);

/** Parses the values of a flag that may be repeated, where each may also be a comma-separated list. */
export const names: Parser<string[]> = (given) => {
  const items = (Array.isArray(given) ? given : [given])
    .flatMap((item) => text(item).split(","))
    .map((item) => item.trim());
  if (items.includes("")) throw new InvalidValue("names with commas between them");
  return items;
};

/** Parses origins into the form in which a browser sends them. "*" stands for all. */
export const origins: Parser<string[]> = (given) =>
  names(given).map((item) => {
    if (item === "*") return item;
    if (/^https?:\/\/[^/@?#*]+\/?$/i.test(item) && URL.canParse(item)) return new URL(item).origin;
    throw new InvalidValue('like https://app.example.com, with no path, or "*"');
  });

/** Parses the paths of a flag that may be repeated. A variable has commas between them. */
export const paths: Parser<string[]> = (given) => (Array.isArray(given) ? given.map(text) : names(given));

import { UsageError } from "../../../core/errors.js";

const EXAMPLE = "postgres://USER:PASSWORD@HOST:5432/DATABASE";
const DEFAULT_PORT = "5432";

/** A database's URL, and what may be said of it. */
export interface PostgresAddress {
  readonly url: URL;
  /** The host, the port and the database. */
  readonly name: string;
  /** Differs between places that tables can be in, and stays the same when a password or a TLS setting changes. */
  readonly identity: string;
}

/** No message quotes the text, since any part of a malformed URL may be part of the password. */
export function parseAddress(text: string, environment = process.env): PostgresAddress {
  // A URL with a user must have a host, but PostgreSQL's need not.
  const withHost = text.replace(/^([^/]*\/\/[^/]*@)\//, `$1${encodeURIComponent(environment.PGHOST ?? "localhost")}/`);
  const url = URL.canParse(withHost) ? new URL(withHost) : undefined;
  // An unescaped / ? or # ends the password early, and leaves the @ behind it.
  const isCut =
    url &&
    (url.hash !== "" ||
      url.pathname.includes("@") ||
      /^\?[^=]*@/.test(url.search) ||
      (url.pathname === "" && url.username === "" && url.search.includes("@")));
  if (!url || isCut)
    throw new UsageError(
      `--to must look like ${EXAMPLE}. Percent-encode any / ? # or @ in the password, or set PGPASSWORD.`,
    );
  const part = (name: string, inUrl: string, variable: string): string | undefined =>
    [url.searchParams.get(name) ?? "", inUrl, environment[variable]].find((each) => each);
  const host = part("host", url.hostname, "PGHOST") ?? "localhost";
  const port = part("port", url.port, "PGPORT") ?? DEFAULT_PORT;
  const database = part("dbname", url.pathname.slice(1), "PGDATABASE") ?? part("user", url.username, "PGUSER") ?? "";
  if (url.searchParams.has("dbname")) url.pathname = `/${database}`;
  const name = `postgres://${host}:${port}/${database}`;
  return { url, name, identity: `${name} ${part("options", "", "PGOPTIONS") ?? ""}` };
}

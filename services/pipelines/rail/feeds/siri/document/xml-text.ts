import { transcoded, windows1252ToUtf8 } from "../../../../../io/tables/files/text-encoding.js";
import { DocumentError } from "./element.js";

const DECLARED_ENCODING = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)/;
/** UTF-16 has been decoded already. The rest are so often mislabelled as each other that the bytes decide. */
const TOLD_BY_BYTES = /^(utf-?(8|16.*)|unicode|(us-)?ascii|iso-?8859-1|latin-?1|(windows-|cp)1252)$/i;

/** Decodes XML, by its declared encoding where the bytes alone cannot tell. */
export async function* xmlText(bytes: AsyncGenerator<Buffer>): AsyncGenerator<string> {
  const first = await bytes.next();
  if (first.done) return;
  const head = first.value;
  async function* all(): AsyncGenerator<Buffer> {
    try {
      yield head;
      yield* bytes;
    } finally {
      await bytes.return(undefined);
    }
  }
  const encoding = DECLARED_ENCODING.exec(head.toString("latin1"))?.[1] ?? "utf-8";
  const utf8 = TOLD_BY_BYTES.test(encoding) ? windows1252ToUtf8(all()) : transcoded(knownEncoding(encoding), all());
  for await (const chunk of utf8) yield chunk.toString();
}

function knownEncoding(name: string): string {
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new DocumentError(`its encoding, ${JSON.stringify(name.slice(0, 40))}, is not known. Save it as UTF-8`);
  }
}

/** Each in PEM. Without `ca`, the authorities that Node trusts vouch for the server. */
export interface Tls {
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
  readonly passphrase?: string;
}

/** What to do about a failed handshake, by the words of Node and OpenSSL. `server` is the start of its flags. */
export function tlsCure(reason: string, server: "kafka" | "redis"): string | undefined {
  if (/altnames/i.test(reason)) return "Use an address that the server's certificate names.";
  if (/self.signed|unable to (verify|get)/i.test(reason)) return `Pass its authority's certificate as --${server}-ca.`;
  if (/certificate has expired/i.test(reason)) return "Have the server's certificate renewed.";
  if (/alert (bad certificate|certificate|unknown ca|handshake failure)/i.test(reason))
    return `Pass a certificate that it trusts, with --${server}-cert and --${server}-key.`;
  return /wrong version number/i.test(reason) ? "That port does not speak TLS." : undefined;
}

/** OpenSSL wraps its reason in thread ids and source lines. */
export function withoutOpensslNoise(reason: string): string {
  return reason.replace(/\w+:error:\w+:SSL routines:\w*:([^:]+):.*/s, "$1");
}

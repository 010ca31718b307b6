import kafkajs, { type Admin, type Kafka, type Mechanism, type SASLOptions } from "kafkajs";
import { SignalboxError } from "../../core/errors.js";
import { Outage } from "../outage.js";
import { withTimeout } from "../waiting.js";
import { tlsHint, type Tls } from "../tls.js";
import { viaKafka } from "./failures.js";
import "./kafkajs-internals.js";
import "./metadata-patch.js";
import { oauthBearer, type OAuthLogin } from "./oauth/oauth-bearer.js";
import { TokenOutage } from "./oauth/token.js";
import "./reauthentication-patch.js";

const CONNECTION_TIMEOUT_MS = 3000;
const FIRST_CONTACT_TIMEOUT_MS = 10_000;
const DISCONNECT_TIMEOUT_MS = 2000;

// Every option is given, because kafkajs has other defaults where NODE_ENV is "test".
export const RETRY = { initialRetryTime: 5, multiplier: 2, factor: 0.2, maxRetryTime: 1000, retries: 12 };

/** The brokers' addresses and the credentials for them. */
export interface KafkaAccess {
  readonly brokers: readonly string[];
  readonly tls?: Tls;
  readonly sasl?: PasswordLogin | OAuthLogin;
}

interface PasswordLogin {
  readonly mechanism: "plain" | "scram-sha-256" | "scram-sha-512";
  readonly username: string;
  readonly password: string;
}

export interface KafkaClient {
  readonly kafka: Kafka;
  readonly clusterId: string;
}

/** Creates a client, and checks that a broker answers. The client itself holds no connection. */
export async function connectKafka(access: KafkaAccess): Promise<KafkaClient> {
  const { brokers, tls } = access;
  const sasl = await saslOf(access);
  const create = (retries: number): Kafka =>
    new kafkajs.Kafka({
      clientId: "signalbox",
      brokers: [...brokers],
      ssl: tls,
      sasl,
      connectionTimeout: CONNECTION_TIMEOUT_MS,
      retry: { ...RETRY, retries },
      // Each failure reaches us as an error, and is reported once, in our own words.
      logLevel: kafkajs.logLevel.NOTHING,
    });
  try {
    const contact = withAdmin(create(brokers.length), (admin) => admin.describeCluster());
    const cluster = await withTimeout(FIRST_CONTACT_TIMEOUT_MS + brokers.length * CONNECTION_TIMEOUT_MS, contact);
    if (!cluster) throw new Outage("no answer came");
    return { kafka: create(RETRY.retries), clusterId: cluster.clusterId };
  } catch (error) {
    if (!(error instanceof Outage) || error instanceof TokenOutage) throw error;
    const reason = error.message.replace(/^Kafka: /, "");
    throw new SignalboxError(
      "kafka-unreachable",
      `Cannot reach Kafka at ${brokers.join(", ")}: ${reason}. ${tlsHint(reason, "kafka") ?? hintFor(reason, access)}`,
    );
  }
}

async function saslOf({ sasl }: KafkaAccess): Promise<SASLOptions | Mechanism | undefined> {
  return sasl?.mechanism === "oauthbearer" ? oauthBearer(sasl) : (sasl as SASLOptions | undefined);
}

/** Suggests a fix for a failed connection. A broker that expects TLS or SASL just hangs up on a client without it. */
function hintFor(reason: string, { tls, sasl }: KafkaAccess): string {
  if (/current SASL state/.test(reason)) return "That port does not take SASL.";
  if (!/closed|ECONNRESET|EPIPE|disconnected/i.test(reason)) return "Start it, or check --brokers.";
  const lacking = [
    tls ? "a port that speaks TLS" : "--kafka-tls",
    ...(tls && !tls.cert ? ["--kafka-cert"] : []),
    ...(sasl ? [] : ["--kafka-sasl"]),
  ];
  return `It may need ${lacking.join(", or ")}.`;
}

export async function withAdmin<Result>(kafka: Kafka, work: (admin: Admin) => Promise<Result>): Promise<Result> {
  const admin = kafka.admin();
  try {
    return await viaKafka(admin.connect().then(() => work(admin)));
  } finally {
    await disconnect(admin);
  }
}

/** Disconnects with a timeout, because kafkajs waits for every open request, even to a broker that is gone. */
export async function disconnect(client: { disconnect(): Promise<void> }): Promise<void> {
  await withTimeout(DISCONNECT_TIMEOUT_MS, client.disconnect()).catch(() => undefined);
}

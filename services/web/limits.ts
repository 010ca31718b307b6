import { SECOND_MS } from "../core/time/units.js";

const MIB = 1024 * 1024;

/** The limit on a post's body applies both as sent and after decompression. */
export const MAX_BODY_BYTES = 16 * MIB;
export const MAX_EVENTS_PER_POST = 100_000;
/** The most bytes in all the posts that are not yet answered. */
export const MAX_PENDING_BYTES = 64 * MIB;
export const MAX_SUBSCRIBERS = 5000;
/** Each request for a key's recent events reads the log for itself. */
export const MAX_EVENT_READINGS = 100;
export const MAX_CONNECTIONS = 8000;
/** What the subscribers of one log share of its newest records, and again of older ones. */
export const MAX_SHARED_BYTES = 32 * MIB;
/** This outlasts the minute for which proxies keep an idle connection, so that they close it and never meet a reset. */
export const KEEP_ALIVE_MS = 75 * SECOND_MS;
/** How long a stream's client may read nothing before it is dropped. */
export const MAX_STALL_MS = 5 * SECOND_MS;
export const MAX_HEADERS_MS = 10 * SECOND_MS;
export const MAX_REQUEST_MS = 60 * SECOND_MS;

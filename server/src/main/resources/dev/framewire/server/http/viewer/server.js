// The server that these modules came from, and its failures.

export const serverUrl = (path) => new URL(`../${path}`, import.meta.url);

/** A failure with one of the protocol's reasons, or with `DISCONNECTED` or `BROWSER`. */
export class Problem extends Error {
  constructor({ reason, detail, retryAfter = 0 }) {
    super(detail);
    this.reason = reason;
    this.retryAfter = retryAfter;
  }
}

export const disconnected = (detail) => new Problem({ reason: "DISCONNECTED", detail });

const PASSING = ["DISCONNECTED", "UNAVAILABLE", "OVERLOADED", "DEADLINE_EXCEEDED"];
const FIRST_DELAY_MILLIS = 250;
const MAX_DELAY_MILLIS = 5000;

/** Milliseconds to wait before another try, or nothing if that would fail too. */
export function retryDelay({ reason, retryAfter }, failures) {
  if (!PASSING.includes(reason)) return undefined;
  const backoff = Math.min(MAX_DELAY_MILLIS, FIRST_DELAY_MILLIS * 2 ** failures);
  // The jitter keeps a restarted server's visitors from all coming back at once.
  return Math.max(backoff, retryAfter * 1000) * (1 + Math.random() / 2);
}

export const pause = (millis) => new Promise((resolve) => setTimeout(resolve, millis));

// Keeps a stream open on one subject, through lost connections and busy servers.

import { retryDelay } from "./server.js";
import { Stream } from "./stream.js";

export class Session {
  #subject;
  #token;
  #events;
  #stream;
  #ready = false;
  #failures = 0;
  #retry;

  /** `events` has those of a Stream, with `onConnect`, `onRetry` and `onFailure` for `onEnd`. */
  constructor(subject, token, events) {
    this.#subject = subject;
    this.#token = token;
    this.#events = events;
    this.#connect();
  }

  /** The stream, while it takes commands. */
  get stream() {
    return this.#ready ? this.#stream : undefined;
  }

  close() {
    clearTimeout(this.#retry);
    this.#stream?.close();
    this.#ready = false;
  }

  #connect() {
    const events = this.#events;
    events.onConnect(this.#failures > 0);
    this.#stream = new Stream(this.#token, this.#subject, {
      ...events,
      onReady: (info) => {
        this.#ready = true;
        events.onReady(info);
      },
      onFrame: (frame) => {
        this.#failures = 0;
        events.onFrame(frame);
      },
      onEnd: (problem) => this.#recover(problem),
    });
  }

  #recover(problem) {
    this.close();
    if (problem.reason === "NO_VIDEO") return this.#connect();
    const delay = retryDelay(problem, this.#failures++);
    if (delay) {
      this.#retry = setTimeout(() => this.#connect(), delay);
      this.#events.onRetry(problem, this.#failures);
    } else {
      this.#events.onFailure(problem);
    }
  }
}

// Keeps a stream open on the chosen subject, through lost connections, busy servers and sign-in.

import { Stream } from "./stream.js";
import { askForToken, savedToken } from "./token.js";

const PASSING = ["DISCONNECTED", "UNAVAILABLE", "OVERLOADED", "DEADLINE_EXCEEDED"];
const FIRST_DELAY_MILLIS = 250;
const LONGEST_DELAY_MILLIS = 5000;

/** A tab that stays hidden this long gives its stream back to the server. */
const HIDDEN_MILLIS = 10_000;

export class Session {
  #events;
  #wanted;
  #shown;
  #stream;
  #ready = false;
  #failures = 0;
  #retry;
  #sleep;
  #asleep = false;

  constructor(events) {
    this.#events = events;
    document.addEventListener("visibilitychange", () => this.#followVisibility());
  }

  /** What is open, or is being opened. */
  get subject() {
    return this.#wanted;
  }

  /** The stream, while it takes commands. */
  get stream() {
    return this.#ready ? this.#stream : undefined;
  }

  /** Opens a subject. If it cannot be shown, the one before it comes back. */
  open(subject) {
    this.#wanted = subject;
    this.#failures = 0;
    this.#connect();
  }

  /** Gives up on a subject that has yet to show. */
  cancel() {
    if (this.#shown && this.#shown !== this.#wanted) {
      this.open(this.#shown);
    } else {
      this.#disconnect();
      this.#events.onStop();
    }
  }

  #connect() {
    this.#disconnect();
    const subject = this.#wanted;
    const events = this.#events;
    this.#asleep = false;
    events.onConnect(this.#failures > 0);
    const stream = new Stream(savedToken(), subject, {
      view: (environment) => events.view(subject, environment),
      onProgress: (...progress) => events.onProgress(subject, ...progress),
      onReady: (info) => {
        this.#ready = true;
        events.onReady(subject, info);
        this.#followVisibility();
      },
      onFrame: (frame) => {
        this.#shown = subject;
        this.#failures = 0;
        return events.onFrame(frame, () => stream === this.stream);
      },
      onEnd: (problem) => this.#recover(problem),
    });
    this.#stream = stream;
  }

  #disconnect() {
    clearTimeout(this.#retry);
    clearTimeout(this.#sleep);
    this.#stream?.close();
    this.#ready = false;
  }

  #recover(problem) {
    this.#disconnect();
    if (problem.reason === "UNAUTHENTICATED") {
      this.#events.onStop();
      askForToken(() => this.#connect());
    } else if (PASSING.includes(problem.reason)) {
      const backoff = Math.min(LONGEST_DELAY_MILLIS, FIRST_DELAY_MILLIS * 2 ** this.#failures++);
      // The spread keeps a restarted server's visitors from all coming back at once.
      const delay = Math.max(backoff, problem.retryAfter * 1000) * (1 + Math.random() / 2);
      this.#retry = setTimeout(() => this.#connect(), delay);
      this.#events.onRetry(problem, this.#failures);
    } else {
      this.#events.onFailure(this.#wanted, problem);
      this.cancel();
    }
  }

  #followVisibility() {
    clearTimeout(this.#sleep);
    if (!document.hidden) {
      if (this.#asleep) this.#connect();
    } else if (this.#ready) {
      this.#sleep = setTimeout(() => {
        this.#disconnect();
        this.#asleep = true;
      }, HIDDEN_MILLIS);
    }
  }
}

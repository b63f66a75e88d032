// Decides what fills the element's canvas: a still, a live stream, or for now nothing.

import { LiveView, same } from "./live.js";
import { toQuery } from "./options.js";
import { Picture } from "./picture.js";
import { retryDelay } from "./server.js";
import { fetchStill } from "./still.js";

/** A stream that is out of sight for this long is closed. */
const UNSEEN_MILLIS = 2000;

export class Presenter {
  state = "stopped";
  #owner;
  #picture;
  #subject;
  #live;
  /** Aborts the still that is on its way. */
  #fetching;
  /** The view and camera that the canvas shows, or that have failed. */
  #shown;
  #visible = false;
  /** From a visitor's touch until the stream has been idle for a while. */
  #touched = false;
  /** The view that the server has refused. Asking again is useless until it changes. */
  #refused;
  #idle;
  #unseen;

  /**
   * `owner` has `wanted` as for a LiveView, `camera`, `token`, `staysLive` and `idleMillis`, the listeners
   * `onInfo`, `onCamera`, `onTime` and `onFailure`, and `emit` for the element's other events.
   */
  constructor(canvas, owner) {
    this.#picture = new Picture(canvas);
    this.#owner = owner;
  }

  /** Starts again on a subject, which may be nothing. The old picture stays until there is a new one. */
  show(subject) {
    this.#stop();
    this.#subject = subject;
    this.#shown = undefined;
    this.#refused = undefined;
    if (!subject) this.#setState("stopped");
  }

  clear() {
    this.#picture.clear();
  }

  setVisible(visible) {
    this.#visible = visible;
    clearTimeout(this.#unseen);
    if (!visible && this.#live) this.#unseen = setTimeout(() => this.sleep(), UNSEEN_MILLIS);
  }

  /** Makes the next update go live. */
  touch() {
    this.#touched = true;
  }

  /** Gives the stream's place back to the server. The picture stays. */
  sleep() {
    this.#touched = false;
    if (!this.#live) return;
    this.#shown = this.state === "settled" ? this.#wantedStill() : undefined;
    this.#stop();
    this.#setState("still");
  }

  /** Brings the picture up to date with an input at this time. */
  update(inputTime) {
    if (!this.#subject) return;
    if (this.#live) {
      this.#live.update(inputTime);
      this.#watchIdle();
    } else if (this.#visible && (this.#touched || this.#owner.staysLive())) {
      if (!same(this.#refused, this.#owner.wanted().view)) this.#goLive();
    } else if (this.#visible && !this.#fetching && !same(this.#shown, this.#wantedStill())) {
      this.#fetchStill();
    }
  }

  /** As LiveView's. */
  pick(across, down) {
    this.touch();
    this.update(performance.now());
    return this.#live?.pick(across, down);
  }

  #wantedStill() {
    const { view, camera, play } = this.#owner.wanted(true);
    if (play.time === undefined) return toQuery(view, camera);
    // A still of a paused animation keeps the fit that the stream had.
    return toQuery({ ...view, time: play.time }, this.#owner.camera() ?? camera);
  }

  async #fetchStill() {
    const fetching = new AbortController();
    this.#fetching = fetching;
    this.#shown = this.#wantedStill();
    this.#setState("loading");
    const owner = this.#owner;
    const still = await fetchStill(
      this.#subject,
      this.#shown,
      owner.token(),
      fetching.signal,
    ).catch((problem) => ({ problem }));
    if (fetching.signal.aborted) return;
    this.#fetching = undefined;
    if (still.problem) {
      if (!this.#live) this.#fail(still.problem);
    } else {
      this.#picture.showStill(still.image);
      owner.onInfo(still.info);
      owner.onCamera(still.camera);
      if (!this.#live) this.#setState("still");
    }
    this.update(performance.now());
  }

  #goLive() {
    const owner = this.#owner;
    this.#live = new LiveView(this.#subject, owner.token(), {
      wanted: owner.wanted,
      onState: (state) => this.#setState(state),
      onProgress: (phase, done, total) => {
        this.#setState("loading");
        owner.emit("progress", { phase, done, total });
      },
      onReady: owner.onInfo,
      onFrame: (frame) => this.#showFrame(frame),
      onRetry: ({ reason, message }, failures) => {
        this.#setState("reconnecting");
        owner.emit("retry", { reason, message, failures });
      },
      onRefusal: ({ reason, message }) =>
        owner.emit("error", { reason: reason.replace("REASON_", ""), message, fatal: false }),
      onFailure: (problem) => this.#fail(problem),
    });
  }

  #showFrame(frame) {
    this.#fetching?.abort();
    this.#fetching = undefined;
    this.#picture.showFrame(frame, frame.images);
    if (frame.current) this.#owner.onCamera(frame.camera);
    this.#owner.onTime(frame.time);
    const { width, height, time, settled, timings, warnings, latency, decodeMillis } = frame;
    const formats = frame.tiles.map(({ format }) => format.split("_").pop().toLowerCase());
    this.#owner.emit("frame", {
      ...{ width, height, time, settled, timings, warnings, latency, decodeMillis },
      bytes: frame.data.length,
      format: formats[0],
    });
  }

  #watchIdle() {
    clearTimeout(this.#idle);
    if (this.state === "settled" && !this.#owner.staysLive()) {
      this.#idle = setTimeout(() => this.sleep(), this.#owner.idleMillis());
    }
  }

  #fail(problem) {
    this.#shown = this.#wantedStill();
    this.#stop();
    if (!retryDelay(problem, 0)) this.#refused = this.#owner.wanted().view;
    this.#setState("stopped");
    this.#owner.onFailure(problem);
  }

  #stop() {
    this.#live?.close();
    this.#fetching?.abort();
    this.#live = undefined;
    this.#fetching = undefined;
    clearTimeout(this.#idle);
  }

  #setState(state) {
    if (state === this.state) return;
    this.state = state;
    this.#watchIdle();
    this.#owner.emit("statechange", { state });
  }
}

// Keeps a stream's view equal to the element's, and says what state its picture is in.

import { Session } from "./session.js";

/** After this long without input, frames count as refinement. */
const MOVING_MILLIS = 400;

export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export class LiveView {
  #session;
  #owner;
  /** What the stream has been told. */
  #told;
  #environment;
  #inputTime = 0;
  /** The commands that changed the picture and that no frame shows yet, each with its input's time. */
  #unshown = [];
  #showing = false;
  #settled = false;
  #waiters = [];

  /**
   * `owner` has `wanted`, which gives the `view`, `camera` and `play` to show, and the listeners
   * `onState`, `onProgress`, `onReady`, `onFrame`, `onRetry`, `onRefusal` and `onFailure`.
   */
  constructor(subject, token, owner) {
    this.#owner = owner;
    this.#session = new Session(subject, token, {
      ...owner,
      view: (environment) => this.#startView(environment),
      onConnect: (again) => owner.onState(again ? "reconnecting" : "connecting"),
      onReady: (info) => this.#ready(info),
      onFrame: (frame) => this.#frame(frame),
    });
  }

  /** Sends what has changed since the last call, for an input at this time. */
  update(inputTime) {
    const { stream } = this.#session;
    if (!stream) return;
    const before = stream.commands;
    const told = this.#told;
    this.#told = this.#owner.wanted();
    const { view, camera, play } = this.#told;
    const environment = this.#environment;
    if (!same(view, told.view)) this.#command({ setView: { ...view, camera, environment } });
    else if (!same(camera, told.camera)) this.#command({ setCamera: camera });
    if (!same(play, told.play)) this.#command({ play });
    if (stream.commands > before) {
      this.#inputTime = inputTime;
      this.#unshown.push({ command: stream.commands, inputTime });
      if (this.#showing) this.#owner.onState("moving");
    }
  }

  /** Resolves to the protocol's Hit at a place in the picture, given in fractions, or to nothing. */
  async pick(across, down) {
    if (!this.#session.stream) await new Promise((resolve) => this.#waiters.push(resolve));
    const { width, height } = this.#told?.view ?? {};
    const pixel = (fraction, side) => Math.max(0, Math.min(side - 1, Math.floor(fraction * side)));
    return (await this.#command({ pick: { x: pixel(across, width), y: pixel(down, height) } }))
      ?.hit;
  }

  close() {
    this.#session.close();
    this.#wake();
  }

  #wake() {
    for (const resolve of this.#waiters.splice(0)) resolve();
  }

  #startView(environment) {
    const { view, camera } = this.#owner.wanted(true);
    this.#environment = environment;
    this.#told = { view, camera, play: { speed: 0, loop: true } };
    return { ...view, camera, environment };
  }

  #ready(info) {
    this.#unshown = [];
    this.#showing = false;
    this.#inputTime = performance.now();
    this.#owner.onReady(info);
    this.update(this.#inputTime);
    this.#wake();
  }

  async #command(command) {
    const result = await this.#session.stream?.command(command);
    if (result?.message) {
      // No frame will show a refused command.
      this.#unshown = this.#unshown.filter(({ command }) => command !== Number(result.command));
      if (this.#unshown.length === 0 && this.#settled) this.#owner.onState("settled");
      this.#owner.onRefusal(result);
    }
    return result;
  }

  #frame(frame) {
    const now = performance.now();
    const shown = this.#unshown.filter(({ command }) => command <= Number(frame.command));
    this.#unshown.splice(0, shown.length);
    this.#showing = true;
    this.#settled = frame.settled;
    const current = this.#unshown.length === 0;
    const latency = shown.length > 0 ? now - shown.at(-1).inputTime : undefined;
    this.#owner.onFrame({ ...frame, current, latency });
    const moving = this.#told.play.speed || !current || now - this.#inputTime < MOVING_MILLIS;
    this.#owner.onState(frame.settled && current ? "settled" : moving ? "moving" : "refining");
  }
}

// Keeps the server's view equal to the page's controls, and shows what comes back.

import { Details, fileName } from "./details.js";
import { byId, setChoices } from "./dom.js";
import { pictureSize } from "./layout.js";
import { Lighting } from "./lighting.js";
import { dismiss, showError, showProgress, showState } from "./notices.js";
import { Orbit } from "./orbit.js";
import { canvasOf, decodeTiles, download, paint } from "./picture.js";
import { Playback } from "./playback.js";
import { Session } from "./session.js";
import { Stats } from "./stats.js";

/** After this long without input, frames count as refinement. */
const MOVING_MILLIS = 400;

/** The first retries of a lost connection are quick, and need no explanation. */
const QUIET_RETRIES = 2;

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export class Viewer {
  orbit = new Orbit();
  playback = new Playback(() => this.changed());
  #details = new Details(() => this.changed());
  #stats = new Stats();
  #lighting = new Lighting({
    onChange: () => this.changed(),
    onEnvironment: (environment) => this.open({ environment }),
  });
  #session = new Session({
    view: (subject, environment) => this.#startView(subject, environment),
    onConnect: (again) => showState(again ? "reconnecting" : "connecting"),
    onProgress: ({ root }, phase, ...bytes) => showProgress(`${phase} ${fileName(root)}`, ...bytes),
    onReady: (subject, info) => this.#ready(subject, info),
    onFrame: (frame, isCurrent) => this.#frame(frame, isCurrent),
    onRetry: (problem, failures) => {
      showState("reconnecting");
      if (failures > QUIET_RETRIES) showError("Trying again", problem.message, true);
    },
    onFailure: (subject, problem) => this.#failed(subject, problem),
    onStop: () => showState("stopped"),
  });

  /** The subject that the controls describe. */
  #described;
  #environment;
  /** What the stream has been told. */
  #told;
  #inputTime = Number.NEGATIVE_INFINITY;
  /** The number of the last command that changed the picture. */
  #lastChange = 0;
  #scheduled = false;
  /** True once the stream has sent a frame. */
  #showing = false;
  #settled = false;

  /** Opens the present subject with some of `folder`, `root`, `up` and `environment` changed. */
  open(changes) {
    dismiss();
    this.#session.open({ ...this.#session.subject, ...changes });
  }

  cancel() {
    this.#session.cancel();
  }

  /** Tells the server what has changed, once for each of the display's frames. */
  changed() {
    this.#inputTime = performance.now();
    if (this.#scheduled) return;
    this.#scheduled = true;
    requestAnimationFrame(() => {
      this.#scheduled = false;
      this.#tell();
    });
  }

  /** Makes the surface at a place in the picture, given in fractions, the centre of the orbit. */
  async centreOn(across, down) {
    const { width, height } = this.#told?.view ?? {};
    const pixel = (fraction, side) => Math.max(0, Math.min(side - 1, Math.floor(fraction * side)));
    const pick = { x: pixel(across, width), y: pixel(down, height) };
    const result = await this.#session.stream?.command({ pick });
    if (result?.hit) {
      this.orbit.centre(result.hit.point);
      this.changed();
    }
  }

  /** Downloads the picture. One that is still rough is first drawn at its full size. */
  async save() {
    if (!this.#described) return;
    const name = `${fileName(this.#described.root).replace(/\.[^.]*$/, "")}.png`;
    const { view } = this.#told;
    const read = this.#settled ? undefined : await this.#command({ readFrame: {} });
    download(read?.data.length ? canvasOf(read.data, view) : byId("picture"), name);
  }

  #isDescribed({ folder, root, up }) {
    const known = this.#described;
    return folder === known?.folder && root === known.root && up === known.up;
  }

  #view(withModel) {
    const ofModel = withModel ? { ...this.#details.view, ...this.playback.view } : {};
    return { ...pictureSize(), ...this.#lighting.view, ...ofModel, environment: this.#environment };
  }

  #startView(subject, environment) {
    const described = this.#isDescribed(subject);
    this.#environment = environment;
    this.playback.resume();
    const camera = (described ? this.orbit : new Orbit()).camera;
    this.#told = { view: this.#view(described), camera, play: { speed: 0, loop: true } };
    return { ...this.#told.view, camera };
  }

  #ready(subject, info) {
    if (!this.#isDescribed(subject)) {
      this.orbit.reset();
      this.playback.setAnimations(info.animations);
      this.#details.show(subject.root, info);
    }
    this.#described = subject;
    const models = subject.folder.models();
    setChoices(byId("model"), models, models.indexOf(subject.root));
    byId("up").value = subject.up;
    this.#lighting.show(subject.environment);
    this.#stats.restart();
    this.#lastChange = 0;
    this.#showing = false;
    this.#inputTime = performance.now();
    this.#tell();
  }

  #failed(subject, problem) {
    const lightOnly = this.#isDescribed(subject) && subject !== this.#described;
    const name = (lightOnly && subject.environment?.name) || fileName(subject.root);
    showError(`Cannot show ${name}`, problem.message);
  }

  #tell() {
    const { stream } = this.#session;
    if (!stream) return;
    const before = stream.commands;
    const told = this.#told;
    const [view, camera, play] = [this.#view(true), this.orbit.camera, this.playback.command];
    this.#told = { view, camera, play };
    if (!same(view, told.view)) this.#command({ setView: { ...view, camera } });
    else if (!same(camera, told.camera)) this.#command({ setCamera: camera });
    if (!same(play, told.play)) this.#command({ play });
    if (stream.commands > before) {
      this.#settled = false;
      this.#lastChange = stream.commands;
      this.#stats.sent(stream.commands, this.#inputTime);
      if (this.#showing) showState("moving");
    }
  }

  async #command(command) {
    const result = await this.#session.stream?.command(command);
    if (result?.message) showError("The server refused that", result.message);
    return result;
  }

  async #frame(frame, isCurrent) {
    const start = performance.now();
    const tiles = await decodeTiles(frame);
    if (!isCurrent()) return;
    paint(byId("picture"), frame, tiles);
    this.#showing = true;
    this.#stats.shown(frame, performance.now() - start);
    this.#details.warn(frame.warnings);
    this.playback.show(frame.time);
    const current = Number(frame.command) >= this.#lastChange;
    if (current) this.orbit.observe(frame.camera);
    this.#settled = frame.settled && current;
    const moving = this.playback.playing || !current || start - this.#inputTime < MOVING_MILLIS;
    showState(this.#settled ? "settled" : moving ? "moving" : "refining");
  }
}

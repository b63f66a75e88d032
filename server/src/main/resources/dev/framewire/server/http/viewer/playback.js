// The animation's controls.

import { byId, setChoices } from "./dom.js";
import { reference } from "./names.js";

export class Playback {
  #animations = [];
  #playing = false;
  #scrubbing = false;
  #onChange;

  #atRest = true;

  /** The time to seek to, if any, and the last frame's. */
  #target;
  #reached;

  /** `onChange` hears that `view` or `command` has changed. */
  constructor(onChange) {
    this.#onChange = onChange;
    const slider = byId("time");
    byId("play").addEventListener("click", () => this.toggle());
    byId("animation").addEventListener("change", () => this.#seek(0, true));
    slider.addEventListener("input", () => {
      this.#scrubbing = true;
      this.#seek(slider.valueAsNumber, false);
    });
    for (const type of ["change", "pointerup", "blur"]) {
      slider.addEventListener(type, () => {
        this.#scrubbing = false;
      });
    }
  }

  /** Its fields of a View. */
  get view() {
    const names = this.#animations.map(({ name }) => name);
    return this.#atRest ? {} : { animation: reference(names, byId("animation").selectedIndex) };
  }

  get command() {
    return { speed: this.#playing ? 1 : 0, loop: true, time: this.#target };
  }

  get playing() {
    return this.#playing;
  }

  /** Starts on another model, at rest. */
  setAnimations(animations) {
    this.#animations = animations;
    this.#atRest = true;
    this.#target = undefined;
    this.#setPlaying(false);
    const labels = animations.map(({ name }, index) => name || `Animation ${index + 1}`);
    setChoices(byId("animation"), labels, 0, 1);
    byId("playback").hidden = animations.length === 0;
    this.show(undefined);
  }

  /** Makes the command go on from the last frame, as a new stream must. */
  resume() {
    this.#target = this.#reached;
  }

  toggle() {
    if (this.#animations.length > 0) this.#seek(undefined, !this.#playing);
  }

  /** Follows a frame's time. */
  show(time) {
    this.#reached = time;
    const duration = this.#animations[byId("animation").selectedIndex]?.duration ?? 0;
    const text = `${(time ?? 0).toFixed(1)} / ${duration.toFixed(1)} s`;
    byId("clock").textContent = text;
    byId("time").setAttribute("aria-valuetext", text);
    if (!this.#scrubbing) Object.assign(byId("time"), { max: duration, value: time ?? 0 });
  }

  #seek(time, playing) {
    this.#atRest = false;
    this.#target = time;
    this.#setPlaying(playing);
    this.#onChange();
  }

  #setPlaying(playing) {
    this.#playing = playing;
    byId("play").setAttribute("aria-pressed", playing);
  }
}

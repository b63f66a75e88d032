// The animation's controls.

import { byId, setChoices } from "./dom.js";
import { reference } from "./names.js";

export class Playback {
  #animations = [];
  #playing = false;
  #scrubbing = false;
  #onChange;

  /** The time that the view names, and the last frame's. Both are unset in the rest pose. */
  #origin;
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
    return this.#origin === undefined
      ? {}
      : { animation: this.#reference(), time: this.#origin };
  }

  get command() {
    return { speed: this.#playing ? 1 : 0, loop: true };
  }

  get playing() {
    return this.#playing;
  }

  /** Starts on another model, at rest. */
  setAnimations(animations) {
    this.#animations = animations;
    this.#origin = undefined;
    this.#setPlaying(false);
    const labels = animations.map(({ name }, index) => name || `Animation ${index + 1}`);
    setChoices(byId("animation"), labels, 0, 1);
    byId("playback").hidden = animations.length === 0;
    this.show(undefined);
  }

  /** Makes the view go on from the last frame, as a new stream must. */
  resume() {
    this.#origin = this.#reached;
  }

  toggle() {
    if (this.#animations.length > 0) this.#seek(this.#origin ?? 0, !this.#playing);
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

  #reference() {
    const names = this.#animations.map(({ name }) => name);
    return reference(names, byId("animation").selectedIndex);
  }

  #seek(time, playing) {
    // Only a time that differs from the view's last one seeks, but the clock may have moved on.
    const again = !playing && time === this.#origin && this.#scrubbing;
    this.#origin = again ? time + 1e-9 : time;
    this.#setPlaying(playing);
    this.#onChange();
  }

  #setPlaying(playing) {
    this.#playing = playing;
    byId("play").setAttribute("aria-pressed", playing);
  }
}

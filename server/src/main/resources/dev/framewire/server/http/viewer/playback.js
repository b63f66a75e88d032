// The animation's controls.

import { byId, setChoices } from "./dom.js";
import { reference } from "./names.js";

export class Playback {
  #animations = [];
  #scrubbing = false;

  constructor(viewer) {
    const slider = byId("time");
    byId("play").addEventListener("click", () => (viewer.paused ? viewer.play() : viewer.pause()));
    for (const type of ["play", "pause"]) {
      viewer.addEventListener(type, () =>
        byId("play").setAttribute("aria-pressed", !viewer.paused),
      );
    }
    byId("animation").addEventListener("change", ({ target }) => {
      const names = this.#animations.map(({ name }) => name);
      viewer.animation = reference(names, target.selectedIndex);
      viewer.play();
    });
    slider.addEventListener("input", () => {
      this.#scrubbing = true;
      viewer.pause();
      viewer.currentTime = slider.valueAsNumber;
    });
    for (const type of ["change", "pointerup", "blur"]) {
      slider.addEventListener(type, () => {
        this.#scrubbing = false;
      });
    }
  }

  /** Starts on another model, at rest. */
  setAnimations(animations) {
    this.#animations = animations;
    const labels = animations.map(({ name }, index) => name || `Animation ${index + 1}`);
    setChoices(byId("animation"), labels, 0, 1);
    byId("playback").hidden = animations.length === 0;
    this.show(undefined);
  }

  /** Follows a frame's time. */
  show(time) {
    const duration = this.#animations[byId("animation").selectedIndex]?.duration ?? 0;
    const text = `${(time ?? 0).toFixed(1)} / ${duration.toFixed(1)} s`;
    byId("clock").textContent = text;
    byId("time").setAttribute("aria-valuetext", text);
    if (!this.#scrubbing) Object.assign(byId("time"), { max: duration, value: time ?? 0 });
  }
}

// The Stream section: frame rate, latency, bandwidth and the time in each stage.

import { byId, element } from "./dom.js";

const WINDOW_MILLIS = 1000;
const REFRESH_MILLIS = 250;
const STAGES = {
  queue: "Queue",
  upload: "Upload",
  draw: "Draw",
  fenceWait: "Readback",
  encode: "Encode",
  send: "Send",
  decode: "Decode",
};

export class Stats {
  #recent = [];
  #last;
  #latency;
  #timer;
  #cells = new Map();

  constructor() {
    for (const [stage, label] of Object.entries(STAGES)) {
      this.#cells.set(stage, element("dd", "–"));
      byId("stages").append(element("dt", label), this.#cells.get(stage));
    }
  }

  /** Takes the detail of the viewer's `frame` event. */
  shown({ bytes, width, height, timings, latency, decodeMillis }) {
    this.#latency = latency ?? this.#latency;
    this.#recent.push({ time: performance.now(), bytes });
    // A refined picture comes in parts, and only the first of them has a time for drawing.
    const drawn = timings.draw > 0 || !this.#last;
    const seconds = drawn ? { ...timings, decode: decodeMillis / 1000 } : this.#last.seconds;
    this.#last = { width, height, seconds };
    this.#timer ??= setInterval(() => this.#refresh(), REFRESH_MILLIS);
  }

  #refresh() {
    this.#recent = this.#recent.filter(({ time }) => performance.now() - time < WINDOW_MILLIS);
    const bytes = this.#recent.reduce((sum, frame) => sum + frame.bytes, 0);
    const { width, height, seconds } = this.#last;
    byId("rate").textContent = this.#recent.length;
    byId("bandwidth").textContent = ((bytes * 8) / 1e6).toFixed(1);
    byId("latency").textContent = this.#latency?.toFixed(0) ?? "–";
    byId("resolution").textContent = `${width} × ${height}`;
    const longest = Math.max(1e-6, ...Object.keys(STAGES).map((stage) => seconds[stage]));
    for (const [stage, cell] of this.#cells) {
      const millis = seconds[stage] * 1000;
      cell.textContent = `${millis.toFixed(millis < 100 ? 1 : 0)} ms`;
      cell.style.setProperty("--share", seconds[stage] / longest);
    }
    if (this.#recent.length === 0) {
      clearInterval(this.#timer);
      this.#timer = undefined;
    }
  }
}

// What the page says of the model: its name, its counts, its variants and its warnings.

import { byId, element, setChoices } from "./dom.js";
import { reference } from "./names.js";

const FORMATS = { gltf: "glTF", collada: "COLLADA" };
const MAX_WARNINGS = 200;

export const fileName = (path) => path.split("/").pop();

const count = (number, noun) =>
  `${Number(number).toLocaleString("en")} ${noun}${Number(number) === 1 ? "" : "s"}`;

export class Details {
  #variants = [];
  #warnings = new Set();
  #viewer;

  constructor(viewer) {
    this.#viewer = viewer;
    byId("variant").addEventListener("change", ({ target }) => {
      const index = target.selectedIndex - 1;
      viewer.variant = index < 0 ? "" : reference(this.#variants, index);
    });
  }

  /** Starts on another model. */
  show(name, info) {
    const format = FORMATS[info.format] ?? info.format.toUpperCase();
    const size = Number(info.triangles)
      ? count(info.triangles, "triangle")
      : count(info.vertices, "point");
    document.title = `${name} · Framewire`;
    byId("name").textContent = name;
    byId("facts").textContent = `${format} · ${size}`;
    this.#viewer.alt = name;
    this.#variants = info.variants;
    const labels = info.variants.map((label, index) => label || `Variant ${index + 1}`);
    setChoices(byId("variant"), ["Default", ...labels], 0);
    this.#warnings.clear();
    byId("warnings").replaceChildren();
    this.warn(info.warnings);
  }

  /** Adds the warnings that are new. */
  warn(warnings) {
    for (const { code, message } of warnings) {
      if (this.#warnings.has(code + message) || this.#warnings.size >= MAX_WARNINGS) continue;
      this.#warnings.add(code + message);
      byId("warnings").append(element("li", element("strong", code), message));
    }
    const total = this.#warnings.size;
    byId("show-warnings").textContent = count(total, "warning");
    byId("show-warnings").hidden = total === 0;
    byId("warnings-section").hidden = total === 0;
  }
}

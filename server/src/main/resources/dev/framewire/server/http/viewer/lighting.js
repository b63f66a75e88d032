// The Light section: environment, backdrop, exposure and shadow.

import { byId, setChoices } from "./dom.js";
import { SKIES, skyFile } from "./skies.js";

export class Lighting {
  /** The studio has no file, and a sky has none until it is first chosen. */
  #environments = [{ name: "Studio" }, ...Object.keys(SKIES).map((name) => ({ name }))];

  /** `onEnvironment` gets a blob, or nothing for the studio. */
  constructor(viewer, onEnvironment) {
    const prefersDark = matchMedia("(prefers-color-scheme: dark)").matches;
    byId("backdrop").value = prefersDark ? "dark" : "light";
    const apply = () => {
      const root = document.documentElement;
      const backdrop = byId("backdrop").value;
      if (backdrop !== "environment") root.dataset.theme = backdrop;
      viewer.setAttribute("background", getComputedStyle(root).getPropertyValue("--backdrop"));
      viewer.setAttribute("exposure", 2 ** byId("exposure").valueAsNumber);
      viewer.toggleAttribute("skybox", backdrop === "environment");
      viewer.toggleAttribute("shadow", byId("shadow").checked);
    };
    apply();
    for (const id of ["backdrop", "exposure", "shadow"]) byId(id).addEventListener("input", apply);
    byId("environment").addEventListener("change", ({ target }) => {
      const chosen = this.#environments[target.value];
      if (target.selectedIndex > 0) chosen.file ??= skyFile(SKIES[chosen.name]);
      onEnvironment(chosen.file);
    });
    this.show(undefined);
  }

  /** Marks the environment that is in use. A visitor's own joins the list. */
  show(file) {
    const indexOf = () => this.#environments.findIndex((known) => known.file === file);
    if (indexOf() < 0) this.#environments.push({ name: file.name, file });
    const names = this.#environments.map(({ name }) => name);
    setChoices(byId("environment"), names, indexOf());
  }
}

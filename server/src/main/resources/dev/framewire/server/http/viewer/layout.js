// The panel's place on the page, and the size of the picture that is left.

import { byId } from "./dom.js";

/** More would slow the server's refinement for little that an eye can see. */
const MOST_PIXELS = 2560 * 1440;
const MOST_DENSITY = 2;

function showPanel(shown) {
  byId("panel").hidden = !shown;
  byId("settings").setAttribute("aria-expanded", shown);
}

/** Its fields of a View. */
export function pictureSize() {
  const { clientWidth, clientHeight } = byId("surface");
  const fits = Math.sqrt(MOST_PIXELS / (clientWidth * clientHeight));
  const scale = Math.min(devicePixelRatio, MOST_DENSITY, fits);
  const pixels = (side) => Math.max(1, Math.round(side * scale));
  return { width: pixels(clientWidth), height: pixels(clientHeight) };
}

export function watchLayout(onResize) {
  showPanel(innerWidth > 760 || innerHeight > innerWidth);
  byId("settings").addEventListener("click", () => showPanel(byId("panel").hidden));
  byId("show-warnings").addEventListener("click", () => {
    showPanel(true);
    byId("warnings-section").focus();
  });
  new ResizeObserver(onResize).observe(byId("surface"));
}

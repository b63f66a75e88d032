// The panel's place on the page.

import { byId } from "./dom.js";

function showPanel(shown) {
  byId("panel").hidden = !shown;
  byId("settings").setAttribute("aria-expanded", shown);
}

export function watchLayout() {
  // On a phone, the panel would take half of the picture.
  showPanel(innerWidth > 760 && !matchMedia("(pointer: coarse) and (max-height: 500px)").matches);
  byId("settings").addEventListener("click", () => showPanel(byId("panel").hidden));
  byId("show-warnings").addEventListener("click", () => {
    showPanel(true);
    byId("warnings-section").focus();
  });
}

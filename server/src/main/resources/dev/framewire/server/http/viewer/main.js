// Starts the server's own page, on the model that its address names or else on the sample.

import "./element.js";
import { byId } from "./dom.js";
import { Folder } from "./folder.js";
import { watchIntake } from "./intake.js";
import { watchLayout } from "./layout.js";
import { showError, showState } from "./notices.js";
import { Page } from "./page.js";

const SAMPLE = "radio.glb";

const viewer = byId("viewer");
const page = new Page(viewer);

const openModel = (folder, root) => page.open({ folder, root, path: undefined, up: undefined });

function openPanorama(environment) {
  if (page.hasModel) page.open({ environment });
}

function openFolder(folder) {
  const [root] = folder.models();
  if (root) openModel(folder, root);
  else if (folder.panorama()) openPanorama(folder.find(folder.panorama()));
  else showError("No model found", "Open a model such as a glTF, USD, STEP or STL file, or a zip.");
}

async function openSample() {
  try {
    const response = await fetch(`viewer/${SAMPLE}`);
    if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
    const sample = await response.blob();
    if (!page.hasModel) openModel(new Folder(new Map([[SAMPLE, sample]])), SAMPLE);
  } catch ({ message }) {
    showState("stopped");
    showError("Cannot fetch the sample", message);
  }
}

watchLayout();
watchIntake({
  onFolder: openFolder,
  onPanorama: openPanorama,
  onError: ({ message }) => showError("Cannot read those files", message),
});
// Keys work before anything has been clicked.
addEventListener("keydown", (event) => {
  if (event.target !== document.body) return;
  const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
  const copy = { key, shiftKey, ctrlKey, metaKey, altKey, cancelable: true };
  if (!viewer.dispatchEvent(new KeyboardEvent("keydown", copy))) event.preventDefault();
});
byId("fit").addEventListener("click", () => viewer.resetCamera());
byId("cancel").addEventListener("click", () => page.cancel());
byId("up").addEventListener("change", ({ target }) => page.open({ up: target.value || undefined }));
byId("model").addEventListener("change", ({ target }) =>
  page.open({ root: target.selectedOptions[0].textContent }),
);
byId("save").addEventListener("click", async () => {
  byId("save").ariaBusy = true;
  await page.save();
  byId("save").ariaBusy = false;
});

const path = new URLSearchParams(location.search).get("model");
if (path) page.open({ path });
else await openSample();

// Joins the page's controls to the viewer, and opens the sample.

import { byId } from "./dom.js";
import { Folder } from "./folder.js";
import { watchGestures } from "./gestures.js";
import { watchIntake } from "./intake.js";
import { watchLayout } from "./layout.js";
import { showError, showState } from "./notices.js";
import { Viewer } from "./viewer.js";

const SAMPLE = "radio.glb";

const viewer = new Viewer();
let hasModel = false;

function openModel(folder, root) {
  hasModel = true;
  viewer.open({ folder, root, up: "UP_AXIS_UNSPECIFIED" });
}

function openPanorama(environment) {
  if (hasModel) viewer.open({ environment });
}

function openFolder(folder) {
  const [root] = folder.models();
  if (root) openModel(folder, root);
  else if (folder.panorama()) openPanorama(folder.find(folder.panorama()));
  else showError("No model found", "Open a glTF, OBJ, STL, PLY, FBX, COLLADA, 3MF or zip file.");
}

const move =
  (name) =>
  (...amounts) => {
    viewer.orbit[name](...amounts);
    viewer.changed();
  };

watchLayout(() => viewer.changed());
watchGestures(byId("surface"), {
  turn: move("turn"),
  pan: move("pan"),
  zoom: move("zoom"),
  reset: move("reset"),
  pick: (across, down) => viewer.centreOn(across, down),
  play: () => viewer.playback.toggle(),
});
watchIntake({
  onFolder: openFolder,
  onPanorama: openPanorama,
  onError: ({ message }) => showError("Cannot read those files", message),
});
byId("fit").addEventListener("click", move("reset"));
byId("cancel").addEventListener("click", () => viewer.cancel());
byId("up").addEventListener("change", ({ target }) => viewer.open({ up: target.value }));
byId("model").addEventListener("change", ({ target }) =>
  viewer.open({ root: target.selectedOptions[0].textContent }),
);
byId("save").addEventListener("click", async () => {
  byId("save").ariaBusy = true;
  await viewer.save();
  byId("save").ariaBusy = false;
});

try {
  const response = await fetch(`viewer/${SAMPLE}`);
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  const sample = await response.blob();
  if (!hasModel) openModel(new Folder(new Map([[SAMPLE, sample]])), SAMPLE);
} catch ({ message }) {
  showState("stopped");
  showError("Cannot fetch the sample", message);
}

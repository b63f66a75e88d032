// Takes files from drops and from the file dialogs.

import { byId } from "./dom.js";
import { Folder } from "./folder.js";

const MAX_FILES = 100_000;

async function walk(entry, files) {
  if (files.size >= MAX_FILES) throw new Error(`The folder holds over ${MAX_FILES} files.`);
  if (entry.isFile) {
    // A broken link must not spoil the rest of its folder.
    const file = await new Promise((resolve) => entry.file(resolve, () => resolve(null)));
    if (file) files.set(entry.fullPath.slice(1), file);
    return;
  }
  const reader = entry.createReader();
  for (;;) {
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return;
    await Promise.all(batch.map((child) => walk(child, files)));
  }
}

async function dropped(transfer) {
  const files = new Map();
  const walks = [];
  // The items are gone once the event returns, so all are taken before the first wait.
  for (const item of transfer.items) {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    if (entry?.isDirectory) walks.push(walk(entry, files));
    else if (file) files.set(file.name, file);
  }
  await Promise.all(walks);
  return new Folder(files);
}

function watchDrops(onFolder, onError) {
  let depth = 0;
  const on = (type, nextDepth, action) =>
    addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      depth = nextDepth();
      byId("drop").hidden = depth <= 0;
      action?.(event.dataTransfer);
    });
  on("dragenter", () => depth + 1);
  on("dragover", () => Math.max(1, depth));
  on("dragleave", () => Math.max(0, depth - 1));
  on(
    "drop",
    () => 0,
    (transfer) => dropped(transfer).then(onFolder, onError),
  );
}

function watchDialog(id, onFiles) {
  const input = byId(id);
  byId(`open-${id}`).addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    const files = [...input.files];
    input.value = "";
    if (files.length > 0) onFiles(files);
  });
}

export function watchIntake({ onFolder, onPanorama, onError }) {
  const path = (file) => file.webkitRelativePath || file.name;
  const take = (files) => onFolder(new Folder(new Map(files.map((file) => [path(file), file]))));
  watchDrops(onFolder, onError);
  watchDialog("files", take);
  watchDialog("folder", take);
  watchDialog("panorama", ([file]) => onPanorama(file));
}

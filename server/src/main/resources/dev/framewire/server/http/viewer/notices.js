// What the page says of its own state: the status, a load's progress, and errors.

import { byId } from "./dom.js";

const STATES = {
  connecting: "Connecting",
  loading: "Loading",
  reconnecting: "Reconnecting",
  stopped: "Not connected",
  still: "Paused",
  moving: "Live",
  refining: "Refining",
  settled: "Final",
};
const LIVE = ["moving", "refining", "settled"];

let passing = false;

const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

export function showState(state) {
  const status = byId("status");
  if (status.dataset.state === state) return;
  const live = LIVE.includes(state);
  // A screen reader hears of the connection, but not of every move.
  status.setAttribute("aria-live", live ? "off" : "polite");
  status.dataset.state = state;
  status.textContent = STATES[state];
  byId("stage").dataset.live = live;
  if (state !== "loading") byId("progress").hidden = true;
  if (live && passing) dismiss();
}

/** With no total, the phase's length is unknown. */
export function showProgress(label, done, total) {
  showState("loading");
  byId("progress").hidden = false;
  if (byId("progress-label").textContent !== label) byId("progress-label").textContent = label;
  byId("progress-detail").textContent = total ? `${megabytes(done)} of ${megabytes(total)} MB` : "";
  if (total) byId("progress-bar").value = done / total;
  else byId("progress-bar").removeAttribute("value");
}

/** A passing error goes by itself with the next frame. */
export function showError(title, detail, isPassing = false) {
  passing = isPassing;
  byId("notice").hidden = false;
  byId("notice-title").textContent = title;
  byId("notice-detail").textContent = detail;
}

export function dismiss() {
  byId("notice").hidden = true;
}

byId("dismiss").addEventListener("click", dismiss);

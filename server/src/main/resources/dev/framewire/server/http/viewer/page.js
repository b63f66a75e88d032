// The server's own page: joins its controls and notices to the <framewire-viewer> in it.

import { Details, fileName } from "./details.js";
import { byId, setChoices } from "./dom.js";
import { Lighting } from "./lighting.js";
import { dismiss, showError, showProgress, showState } from "./notices.js";
import { Playback } from "./playback.js";
import { Stats } from "./stats.js";
import { askForToken, savedToken } from "./token.js";

/** The first retries of a lost connection are quick, and need no explanation. */
const QUIET_RETRIES = 2;

/** How long a download waits for a rough picture to become the final one. */
const SAVE_WAIT_MILLIS = 15_000;

const nameOf = ({ root, path }) => fileName(root ?? path);

export class Page {
  #viewer;
  #details;
  #playback;
  #lighting;
  #stats = new Stats();
  /** The subject that is open or being opened, and the last one that gave a picture. */
  #wanted;
  #shown;

  constructor(viewer) {
    this.#viewer = viewer;
    this.#details = new Details(viewer);
    this.#playback = new Playback(viewer);
    this.#lighting = new Lighting(viewer, (environment) => this.open({ environment }));
    viewer.token = savedToken();
    const listeners = {
      statechange: ({ state }) => showState(state),
      progress: ({ phase, done, total }) =>
        showProgress(`${phase} ${nameOf(this.#wanted)}`, done, total),
      retry: ({ message, failures }) =>
        failures > QUIET_RETRIES && showError("Trying again", message, true),
      load: (info) => {
        this.#playback.setAnimations(info.animations);
        this.#details.show(nameOf(this.#wanted), info);
      },
      ready: () => this.#ready(),
      frame: (frame) => {
        this.#shown = this.#wanted;
        this.#stats.shown(frame);
        this.#details.warn(frame.warnings);
        this.#playback.show(frame.time);
      },
      error: (problem) => this.#failed(problem),
    };
    for (const [type, listener] of Object.entries(listeners)) {
      viewer.addEventListener(type, ({ detail }) => listener(detail));
    }
  }

  get hasModel() {
    return Boolean(this.#wanted);
  }

  /** Opens the present subject with some of `path`, `folder`, `root`, `up` and `environment` changed. */
  open(changes) {
    dismiss();
    this.#wanted = { ...this.#wanted, ...changes };
    this.#viewer.open(this.#wanted);
  }

  /** Gives up on a subject that has yet to show, and goes back to the one before it. */
  cancel() {
    const fallback = this.#shown === this.#wanted ? undefined : this.#shown;
    this.#wanted = fallback ?? this.#wanted;
    this.#viewer.open(fallback);
  }

  async save() {
    if (!this.#shown) return;
    const viewer = this.#viewer;
    if (viewer.paused && ["moving", "refining"].includes(viewer.state)) {
      await new Promise((resolve) => {
        const signal = AbortSignal.timeout(SAVE_WAIT_MILLIS);
        signal.onabort = resolve;
        viewer.addEventListener("frame", ({ detail }) => detail.settled && resolve(), { signal });
      });
    }
    const href = URL.createObjectURL(await viewer.toBlob());
    const download = `${nameOf(this.#shown).replace(/\.[^.]*$/, "")}.png`;
    Object.assign(document.createElement("a"), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  #ready() {
    const { folder, root, up, environment } = this.#wanted;
    const models = folder?.models() ?? [];
    setChoices(byId("model"), models, models.indexOf(root));
    byId("up").value = up ?? "";
    this.#lighting.show(environment);
  }

  #failed({ reason, message, fatal }) {
    if (!fatal) return showError("The server refused that", message);
    if (reason === "UNAUTHENTICATED") {
      return askForToken(() => {
        this.#viewer.token = savedToken();
      });
    }
    const { folder, environment } = this.#wanted;
    const newLight = this.#shown && environment !== this.#shown.environment;
    const alone = folder?.size === 1 && reason === "FILE_MISSING";
    showError(
      `Cannot show ${(newLight && environment?.name) || nameOf(this.#wanted)}`,
      alone ? `This model needs the files beside it, so drop its folder. ${message}` : message,
    );
    this.cancel();
  }
}

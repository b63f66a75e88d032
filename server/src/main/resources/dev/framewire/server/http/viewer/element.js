// <framewire-viewer>: a model's picture and its gestures. docs/viewer.md describes its interface.

import { watchGestures } from "./gestures.js";
import { readCamera, readView, VIEW_OPTIONS } from "./options.js";
import { Orbit } from "./orbit.js";
import { Presenter } from "./presenter.js";
import { attachShadow } from "./shadow.js";

const SUBJECT = ["model", "src", "up"];
const CAMERA = ["orbit", "target", "fov"];
const OF_MODEL = ["variant", "animation", "time"];
const STRINGS = ["model", "src", "alt", "variant", "animation"];
const IDLE_SECONDS = 15;
const HELP = "Arrow keys turn the model, and with Shift move it. Plus and minus zoom. F resets.";

/** A viewer this near to the window counts as in sight, so that its still is there in time. */
const MARGIN = "200px";

export class FramewireViewer extends HTMLElement {
  static observedAttributes = [
    ...[...SUBJECT, ...CAMERA, ...Object.keys(VIEW_OPTIONS)],
    ...["environment", "alt", "live", "autoplay"],
  ];

  #parts = attachShadow(this);
  #orbit = new Orbit();
  #presenter = new Presenter(this.#parts.canvas, {
    wanted: (afresh) => this.#wanted(afresh),
    camera: () => this.#orbit.current,
    token: () => this.#token,
    staysLive: () => this.hasAttribute("live") || this.#playing || Boolean(this.#opened),
    idleMillis: () => 1000 * (Number(this.getAttribute("idle-seconds")) || IDLE_SECONDS),
    emit: (type, detail) => this.#emit(type, detail),
    onInfo: (info) => this.#describe(info),
    onCamera: (camera) => this.#orbit.observe(camera),
    onTime: (time) => {
      this.#time = time ?? this.#time;
    },
    onFailure: ({ reason, message }) => {
      if (!this.#info) this.#parts.caption.textContent = this.alt;
      this.#emit("error", { reason, message, fatal: true });
    },
  });

  #token = "";
  /** What `open` was given, which wins over the attributes. */
  #opened;
  #subject;
  #linkOptions = new URLSearchParams();
  /** The subject that `#info` and the camera belong to. */
  #described;
  #info;
  #playing = false;
  /** The animation's time in the last frame, and the one that the stream was last sent to. */
  #time;
  #seek;
  #inSight = false;
  #inputTime = 0;
  #scheduled = false;
  #stale = true;
  #watching;

  constructor() {
    super();
    watchGestures(this, {
      touch: () => this.goLive(),
      turn: (right, down) => this.#move(() => this.#orbit.turn(right, down)),
      pan: (right, down) => this.#move(() => this.#orbit.pan(right, down)),
      zoom: (factor) => this.#move(() => this.#orbit.zoom(factor)),
      reset: () => this.#move(() => this.#orbit.reset()),
      tap: async (across, down) => this.#emit("pick", await this.#pick(across, down)),
      centre: (across, down) => this.#centre(across, down),
      play: () => (this.#playing ? this.pause() : this.play()),
      ownsWheel: () => this.matches(":focus, [live]"),
    });
  }

  connectedCallback() {
    // A script may have set properties before this class was defined, and they would hide its own.
    for (const name of [...STRINGS, "token", "camera", "currentTime"]) {
      if (!Object.hasOwn(this, name)) continue;
      const value = this[name];
      delete this[name];
      this[name] = value;
    }
    if (!this.hasAttribute("tabindex")) this.tabIndex = 0;
    this.role ??= "application";
    this.ariaRoleDescription ??= "3D model";
    this.ariaDescription ??= HELP;
    this.ariaLabel ??= "3D model";
    const sight = new IntersectionObserver(
      (entries) => {
        this.#inSight = entries.at(-1).isIntersecting;
        this.#followVisibility();
      },
      { rootMargin: MARGIN },
    );
    const size = new ResizeObserver(() => this.#changed());
    sight.observe(this);
    size.observe(this);
    const follow = () => this.#followVisibility();
    document.addEventListener("visibilitychange", follow);
    this.#watching = () => {
      sight.disconnect();
      size.disconnect();
      document.removeEventListener("visibilitychange", follow);
    };
  }

  disconnectedCallback() {
    this.#watching();
    this.#inSight = false;
    this.#presenter.setVisible(false);
    this.#presenter.sleep();
  }

  attributeChangedCallback(name, before, value) {
    if (before === value) return;
    if (SUBJECT.includes(name)) this.#stale = true;
    if (CAMERA.includes(name)) this.#orbit.reset();
    if (name === "alt") this.ariaLabel = value || "3D model";
    if (name === "autoplay" && this.#info) this.#autoplay();
    if (name === "animation" || name === "time") this.#goTo(undefined);
    if (name === "variant" && this.#info) this.#emit("variantchange", { variant: value ?? "" });
    this.#changed();
  }

  /** `stopped`, `loading`, `still`, `connecting`, `reconnecting`, `moving`, `refining` or `settled`. */
  get state() {
    return this.#presenter.state;
  }

  /** What the model holds, from its `load` event on. */
  get info() {
    return this.#info;
  }

  get token() {
    return this.#token;
  }

  set token(token) {
    this.#token = token ?? "";
    this.#stale = true;
    this.#changed();
  }

  get camera() {
    return structuredClone(this.#orbit.current);
  }

  /** Takes some or all of `theta`, `phi`, `radius`, `target` and `fov`. */
  set camera(changes) {
    this.#orbit.set(structuredClone(changes));
    this.#cameraChanged();
  }

  get paused() {
    return !this.#playing;
  }

  get currentTime() {
    return this.#time ?? Number(this.#option("time"));
  }

  set currentTime(seconds) {
    this.#goTo(seconds);
    this.#changed();
  }

  play() {
    this.#setPlaying(this.#info?.animations.length !== 0);
  }

  pause() {
    this.#setPlaying(false);
  }

  resetCamera() {
    this.#orbit.reset();
    this.#cameraChanged();
  }

  /** Opens a stream, as the first touch does. */
  goLive() {
    this.#presenter.touch();
    this.#changed();
  }

  /** Resolves to what lies at a point, in CSS pixels from the top left corner, or to null. */
  pick(x, y) {
    return this.#pick(x / this.clientWidth, y / this.clientHeight);
  }

  /** Resolves to the picture as it is now. */
  toBlob(type, quality) {
    return new Promise((resolve) => this.#parts.canvas.toBlob(resolve, type, quality));
  }

  /**
   * For the server's own page. Shows a source's `path`, or the `root` of a `folder` of the
   * visitor's files, with an `up` axis and an `environment` blob. With nothing, it stops.
   */
  open(subject) {
    this.#opened = subject ?? null;
    this.#stale = true;
    this.#changed();
  }

  #option(name) {
    return this.getAttribute(name) ?? this.#linkOptions.get(name);
  }

  #readSubject() {
    const name = this.src || this.model;
    const signed = /(\/v1\/view\/[^?]*)(\?.*)/s.exec(name);
    this.#linkOptions = new URLSearchParams(signed?.[2]);
    const up = this.#option("up") ?? undefined;
    if (this.src || signed) return { link: signed?.[0] ?? name, id: signed?.[1], up };
    return name ? { path: name, up } : undefined;
  }

  /** True if the subject has the model that is described, perhaps by a newer link or in other light. */
  #isDescribed() {
    const keys = ["folder", "root", "path", "id", "up"];
    return this.#info && keys.every((key) => this.#subject?.[key] === this.#described[key]);
  }

  /** `afresh` is for a new stream or a still, which know nothing of earlier commands. */
  #wanted(afresh) {
    // What was chosen for one opened model says nothing of the next.
    const isNew = this.#opened && !this.#isDescribed();
    const view = readView(this, (name) =>
      isNew && OF_MODEL.includes(name) ? null : this.#option(name),
    );
    // Fitting a whole animation only once it plays would make the camera jump.
    const steadyAnimation = view.time !== undefined || Boolean(view.animation);
    if (afresh) this.#seek = this.#time;
    if (!isNew && (this.#playing || this.#time !== undefined)) view.time ??= 0;
    const fitted = { ...readCamera((name) => this.#option(name)), steady: true };
    const camera = (!isNew && this.#orbit.own) || { ...fitted, steadyAnimation };
    return { view, camera, play: { speed: this.#playing ? 1 : 0, loop: true, time: this.#seek } };
  }

  #describe(info) {
    this.#parts.caption.textContent = "";
    if (!this.#isDescribed()) this.#load(info);
    this.#emit("ready");
  }

  #load(info) {
    if (this.#opened) {
      this.#forgetModel();
      for (const name of OF_MODEL) this.removeAttribute(name);
    }
    this.#described = this.#subject;
    const { format, variants, animations, nodes, objects, warnings } = info;
    const [triangles, vertices] = [Number(info.triangles), Number(info.vertices)];
    this.#info = { format, triangles, vertices, variants, animations, nodes, objects, warnings };
    if (animations.length === 0) this.pause();
    this.#autoplay();
    this.#emit("load", this.#info);
  }

  #forgetModel() {
    this.#info = undefined;
    this.#orbit = new Orbit();
    this.#goTo(undefined);
    this.pause();
  }

  #autoplay() {
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    if (this.hasAttribute("autoplay") && !calm) this.play();
  }

  #setPlaying(playing) {
    if (playing === this.#playing) return;
    this.#playing = playing;
    this.#seek = undefined;
    this.#changed();
    this.#emit(playing ? "play" : "pause");
  }

  #goTo(seconds) {
    this.#time = seconds;
    this.#seek = seconds;
  }

  #move(change) {
    change();
    this.#presenter.touch();
    this.#cameraChanged();
  }

  #cameraChanged() {
    this.#changed();
    this.#emit("camerachange", this.camera);
  }

  async #pick(across, down) {
    const hit = await this.#presenter.pick(across, down);
    if (!hit) return null;
    const [name, objectName] = [this.#info.nodes[hit.node], this.#info.objects[hit.object]?.name];
    return { node: hit.node, name, object: hit.object, objectName, point: hit.point };
  }

  async #centre(across, down) {
    const hit = await this.#pick(across, down);
    if (!hit) return;
    // A signed link gets no point, since that would tell the depth.
    const aspect = this.clientWidth / this.clientHeight;
    this.#move(() =>
      hit.point
        ? this.#orbit.set({ target: hit.point })
        : this.#orbit.pan((0.5 - across) * aspect, 0.5 - down),
    );
  }

  #followVisibility() {
    this.#presenter.setVisible(this.#inSight && !document.hidden);
    this.#changed();
  }

  /** Acts on changes once for each of the display's frames. */
  #changed() {
    this.#inputTime = performance.now();
    if (this.#scheduled) return;
    this.#scheduled = true;
    requestAnimationFrame(() => {
      this.#scheduled = false;
      if (this.#stale) this.#changeSubject();
      if (this.clientWidth * this.clientHeight > 0) this.#presenter.update(this.#inputTime);
    });
  }

  #changeSubject() {
    this.#stale = false;
    this.#subject = this.#opened ?? this.#readSubject();
    // An opened model stays until the next has loaded, since the page goes back to it on a failure.
    if (this.#info && this.#opened === undefined && !this.#isDescribed()) {
      this.#forgetModel();
      this.#presenter.clear();
    }
    this.#presenter.show(this.#subject);
  }

  #emit(type, detail) {
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }
}

for (const name of STRINGS) {
  Object.defineProperty(FramewireViewer.prototype, name, {
    get() {
      return this.getAttribute(name) ?? "";
    },
    set(value) {
      if (value || value === 0) this.setAttribute(name, value);
      else this.removeAttribute(name);
    },
  });
}

if (!customElements.get("framewire-viewer")) {
  customElements.define("framewire-viewer", FramewireViewer);
}

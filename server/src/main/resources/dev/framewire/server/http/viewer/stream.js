// One OpenStream call, as stream.proto describes it.

import { upAxis } from "./options.js";
import { decodeTiles } from "./picture.js";
import { disconnected, Problem } from "./server.js";
import { Socket } from "./socket.js";
import { Supply } from "./supply.js";
import { canDecodeVideo, giveUpVideo, VideoTiles } from "./video.js";

/** Proxies commonly drop a connection that is quiet for a minute. */
const KEEP_ALIVE_SECONDS = 15;

/** A network can vanish without a word. Silence this long after a command counts as that. */
const SILENCE_MILLIS = 30_000;

export class Stream {
  #socket;
  #supply;
  #events;
  #work = Promise.resolve();
  #frames = 0;
  #commands = 0;
  #pending = new Map();
  #frame;
  #data = [];
  #keepAlive;
  #watchdog;
  #video;

  /**
   * `subject` has a signed `link`, a source's `path`, or a `folder` and the `root` path in it. It may
   * have an `up` axis and an `environment` blob.
   * `events` has `view`, which gives the view to start with, and the `on...` listeners.
   */
  constructor(token, subject, events) {
    this.#events = events;
    this.#socket = new Socket(token, subject.link, {
      onOpen: () => this.#inOrder(() => this.#start(subject)),
      onMessage: (message) => {
        this.#hear();
        this.#inOrder(() => this.#take(message));
      },
      onEnd: (problem) => {
        this.close();
        const noEncoder = this.#video && problem.reason === "UNSUPPORTED_FEATURE";
        events.onEnd(noEncoder ? giveUpVideo(problem.message) : problem);
      },
    });
    this.#supply = new Supply(this.#socket, subject.folder, (...progress) => {
      if (!this.#socket.ended) events.onProgress(...progress);
    });
  }

  /** The number of the last command. */
  get commands() {
    return this.#commands;
  }

  /** Resolves to the result, with the `data` of a read, or to nothing if the stream ends first. */
  command(command) {
    const number = ++this.#commands;
    this.#socket.send({ command: { number, ...command } });
    if (command.setCamera && this.#pending.size === 0) {
      const silence = disconnected("The server has stopped answering.");
      this.#watchdog = setTimeout(() => this.#socket.fail(silence), SILENCE_MILLIS);
    }
    return new Promise((resolve) => this.#pending.set(number, resolve));
  }

  close() {
    this.#socket.close();
    this.#video?.close();
    this.#hear();
    clearInterval(this.#keepAlive);
    for (const resolve of this.#pending.values()) resolve();
  }

  #hear() {
    clearTimeout(this.#watchdog);
  }

  #inOrder(step) {
    this.#work = this.#work
      .then(() => (this.#socket.ended ? undefined : step()))
      .catch(({ reason = "BROWSER", message }) =>
        this.#socket.fail(new Problem({ reason, detail: message })),
      );
  }

  async #start({ path, folder, root, up, environment }) {
    const files = folder && { [root]: await this.#supply.offer(folder.find(root)) };
    const light = environment && (await this.#supply.offer(environment));
    if (await canDecodeVideo()) this.#video = new VideoTiles();
    if (this.#socket.ended) return;
    this.#events.onProgress("Opening");
    const tileFormat = this.#video ? "TILE_FORMAT_H264" : "TILE_FORMAT_JPEG";
    const scene = { path, root, files, up: upAxis(up) };
    this.#socket.send({ start: { scene, tileFormat, view: this.#events.view(light) } });
  }

  async #take({ missing, ready, frameStart, data, frameEnd, result }) {
    if (missing) {
      await this.#supply.answer(missing);
    } else if (ready) {
      this.#acknowledge();
      const seconds = Math.min(KEEP_ALIVE_SECONDS, ready.idleSeconds / 3);
      this.#keepAlive = setInterval(() => this.#acknowledge(), seconds * 1000);
      this.#events.onReady(ready.info);
    } else if (frameStart) {
      this.#frame = frameStart;
    } else if (data) {
      this.#data.push(data);
    } else if (frameEnd) {
      await this.#show({ ...this.#frame, ...frameEnd, data: this.#takeData() });
      this.#frames++;
      this.#acknowledge();
    } else if (result) {
      this.#pending.get(Number(result.command))?.({ ...result, data: this.#takeData() });
      this.#pending.delete(Number(result.command));
    }
  }

  async #show(frame) {
    const start = performance.now();
    const images = await decodeTiles(frame, this.#video);
    if (this.#socket.ended) {
      for (const { image } of images) image?.close?.();
      return;
    }
    this.#events.onFrame({ ...frame, images, decodeMillis: performance.now() - start });
  }

  #takeData() {
    const pieces = this.#data.splice(0);
    const whole = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.byteLength, 0));
    let at = 0;
    for (const piece of pieces) {
      whole.set(new Uint8Array(piece), at);
      at += piece.byteLength;
    }
    return whole;
  }

  #acknowledge() {
    this.#socket.send({ ack: { frames: this.#frames } });
  }
}

// Decodes a stream's H.264 packets with WebCodecs, and knows when to ask for tiles instead.

import { Problem } from "./server.js";

/** A decoder that holds a picture back for this long is of no use for a live view. */
const STALL_MILLIS = 5000;

/** Goes false for the rest of the visit once this browser or the server has let video down. */
let usable = true;

/** `VideoDecoder` is missing on plain http under any name but localhost. */
export async function canDecodeVideo() {
  if (!usable || !globalThis.VideoDecoder) return false;
  const config = { codec: "avc1.64001f", optimizeForLatency: true };
  return (await VideoDecoder.isConfigSupported(config).catch(() => ({}))).supported === true;
}

/** Returns the problem on which a session opens its stream again, and then with tiles. */
export function giveUpVideo(detail) {
  usable = false;
  return new Problem({ reason: "NO_VIDEO", detail });
}

export class VideoTiles {
  #decoder;
  #config;
  #waiting;
  #packets = 0;

  /** Resolves to the packet's picture, which the caller closes. Packets come one at a time. */
  async decode({ region, keyFrame, codec }, data) {
    let timer;
    try {
      return await new Promise((resolve, reject) => {
        this.#waiting = { resolve, reject };
        timer = setTimeout(() => reject(new Error("The decoder has stalled.")), STALL_MILLIS);
        if (keyFrame) this.#configure(codec, region);
        const type = keyFrame ? "key" : "delta";
        this.#decoder.decode(new EncodedVideoChunk({ type, timestamp: this.#packets++, data }));
      });
    } catch ({ message }) {
      throw giveUpVideo(message);
    } finally {
      clearTimeout(timer);
    }
  }

  close() {
    if (this.#decoder?.state === "configured") this.#decoder.close();
    this.#waiting?.resolve();
  }

  #configure(codec, { width, height }) {
    const config = `${codec} ${width}x${height}`;
    // A browser closes a decoder that has long been idle, and that one is replaced here.
    if (this.#decoder?.state !== "configured") {
      this.#config = undefined;
      this.#decoder = new VideoDecoder({
        output: (picture) => this.#waiting.resolve(picture),
        error: (error) => this.#waiting.reject(error),
      });
    }
    if (config !== this.#config) this.#decoder.configure({ codec, optimizeForLatency: true });
    this.#config = config;
  }
}

// Gives the server the files that it asks for, and no others.

import { sha256 } from "./sha256.js";

const hashes = new WeakMap();

export class Supply {
  #socket;
  #folder;
  #onProgress;
  #blobs = new Map();

  /** `onProgress` gets a phase, and its bytes done and in all. */
  constructor(socket, folder, onProgress) {
    this.#socket = socket;
    this.#folder = folder;
    this.#onProgress = onProgress;
  }

  /** The blob's digest, by which the server may then ask for it. */
  async offer(blob) {
    if (!hashes.has(blob)) {
      const report = (done) => {
        if (this.#socket.ended) throw new Error("The stream has ended.");
        this.#onProgress("Reading", done, blob.size);
      };
      hashes.set(blob, await sha256(blob, report));
    }
    this.#blobs.set(hashes.get(blob), blob);
    return { sha256: hashes.get(blob), size: blob.size };
  }

  async answer({ digests, names }) {
    if (digests.length > 0) await this.#upload(digests);
    if (names.length > 0) {
      const found = [];
      for (const name of names) {
        const blob = this.#folder.find(name);
        if (blob) found.push([name, await this.offer(blob)]);
      }
      this.#socket.send({ names: { files: Object.fromEntries(found) } });
    }
    this.#onProgress("Opening");
  }

  async #upload(digests) {
    const total = digests.reduce((sum, { size }) => sum + Number(size), 0);
    let before = 0;
    for (const digest of digests) {
      const blob = this.#blobs.get(digest.sha256);
      this.#socket.send({ file: digest });
      await this.#socket.sendData(blob, (sent) =>
        this.#onProgress("Uploading", before + sent, total),
      );
      before += blob.size;
    }
  }
}

// The WebSocket under a stream: JSON for messages, and binary for `data`.

import { disconnected, Problem, pause, serverUrl } from "./server.js";

const PIECE_BYTES = 256 << 10;
const MAX_BUFFERED = 2 << 20;

/** A page cannot see why a handshake failed, but a POST meets the same checks and says. */
async function whyRefused() {
  try {
    const problem = await (await fetch(serverUrl("v1/render"), { method: "POST" })).json();
    if (problem.reason === "PERMISSION_DENIED") return new Problem(problem);
    return disconnected("The server answers, but not on a WebSocket. A proxy may be in the way.");
  } catch {
    return disconnected("The server cannot be reached.");
  }
}

function protocols(token) {
  const encoded = btoa(token).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return token ? ["framewire", `bearer.${encoded}`] : ["framewire"];
}

export class Socket {
  #socket;
  #ended = false;
  #onEnd;

  /** `onEnd` gets the problem that ends the socket, unless `close` comes first. */
  constructor(token, link, { onOpen, onMessage, onEnd }) {
    const url = serverUrl("viewer/stream");
    if (link) url.searchParams.set("link", link);
    url.protocol = url.protocol.replace("http", "ws");
    let opened = false;
    this.#onEnd = onEnd;
    this.#socket = new WebSocket(url, protocols(token));
    this.#socket.binaryType = "arraybuffer";
    this.#socket.onopen = () => {
      opened = true;
      onOpen();
    };
    this.#socket.onmessage = ({ data }) => {
      const message = typeof data === "string" ? JSON.parse(data) : { data };
      if (message.problem) this.fail(new Problem(message.problem));
      else if (!this.#ended) onMessage(message);
    };
    this.#socket.onclose = async () => {
      if (this.#ended) return;
      this.fail(opened ? disconnected("The connection was lost.") : await whyRefused());
    };
  }

  get ended() {
    return this.#ended;
  }

  send(message) {
    if (this.#socket.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  /** Sends a blob no faster than the network takes it. `onProgress` gets the bytes that have left. */
  async sendData(blob, onProgress) {
    const socket = this.#socket;
    let at = 0;
    while (socket.readyState === WebSocket.OPEN) {
      onProgress(Math.max(0, at - socket.bufferedAmount));
      if (at < blob.size && socket.bufferedAmount < MAX_BUFFERED) {
        const piece = await blob.slice(at, at + PIECE_BYTES).arrayBuffer();
        if (socket.readyState === WebSocket.OPEN) socket.send(piece);
        at += piece.byteLength;
      } else if (socket.bufferedAmount > (at < blob.size ? 0 : PIECE_BYTES)) {
        await pause(10);
      } else {
        return;
      }
    }
  }

  fail(problem) {
    if (this.#ended) return;
    this.close();
    this.#onEnd(problem);
  }

  close() {
    this.#ended = true;
    this.#socket.close();
  }
}

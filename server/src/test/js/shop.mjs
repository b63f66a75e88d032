// A shop on another origin, whose model lies in the server's bucket.

import { createHmac, randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { BUFFER, square } from "./fixtures.mjs";
import { launch, Visit } from "./visit.mjs";

const { PORT, KEY, UPLOAD_URL } = process.env;

export const SERVER = `http://render.internal:${PORT}`;
export const MODEL = "shop/new in/square+1.gltf";

/** The geometry, padded with more noise than a whole visit takes. */
export const GEOMETRY = Buffer.concat([BUFFER, randomBytes(2 << 20)]);

const escaped = (path) => path.split("/").map(encodeURIComponent).join("/");

export function sign(route, query = "", seconds = 3600) {
  const expires = Math.floor(Date.now() / 1000) + seconds;
  const text = `/v1/${route}/${escaped(MODEL)}?${query}expires=${expires}`;
  return `${SERVER}${text}&signature=${createHmac("sha256", KEY).update(text).digest("hex")}`;
}

async function upload(path, body) {
  const response = await fetch(UPLOAD_URL + escaped(path), { method: "PUT", body });
  if (!response.ok) throw new Error(`${path}: ${response.status}`);
}

/** Runs in the page. Keeps the events of every viewer. */
function record() {
  window.events = [];
  for (const type of ["statechange", "frame", "load", "error", "pick", "camerachange"]) {
    const keep = ({ detail }) => detail !== undefined && window.events.push({ type, ...detail });
    document.addEventListener(type, keep, true);
  }
}

/** Keeps all that the server sends to a page. */
async function watchTraffic({ page, devtools }) {
  const traffic = { bodies: [], messages: [], openSockets: 0 };
  await devtools.send("Network.enable");
  page.on("response", (response) => traffic.bodies.push(response.buffer().catch(() => "")));
  devtools.on("Network.webSocketCreated", () => traffic.openSockets++);
  devtools.on("Network.webSocketClosed", () => traffic.openSockets--);
  devtools.on("Network.webSocketFrameReceived", ({ response: { opcode, payloadData } }) => {
    traffic.bodies.push(Buffer.from(payloadData, opcode === 1 ? "utf8" : "base64"));
    if (opcode === 1) traffic.messages.push(payloadData);
  });
  return traffic;
}

export async function openShop() {
  await upload("new in/square+1.gltf", square({ name: "Green", uri: "square.bin" }));
  await upload("new in/square.bin", GEOMETRY);
  let html = "";
  const site = createServer((_, response) => {
    const policy = `default-src ${SERVER} ${SERVER.replace("http", "ws")}; style-src 'nonce-shop'`;
    response.writeHead(200, { "Content-Type": "text/html", "Content-Security-Policy": policy });
    response.end(html);
  });
  await once(site.listen(0, "127.0.0.1"), "listening");
  const address = `127.0.0.1:${site.address().port}`;
  const browser = await launch(`MAP shop.* ${address}`, `MAP stranger.* ${address}`);
  const style = "body { margin: 0; background: #203040 } framewire-viewer { width: 241px }";
  return {
    /** Only `shop.localhost` is a secure context, and so has WebCodecs. */
    async visit(test, host, body, prepare) {
      html = `<!doctype html><link rel="icon" href="${SERVER}/viewer/icon.svg">
        <style nonce="shop">${style}</style>${body}`;
      const visit = await Visit.open(test, browser, "about:blank");
      await visit.page.evaluateOnNewDocument(record);
      if (prepare) await visit.page.evaluateOnNewDocument(prepare);
      visit.traffic = await watchTraffic(visit);
      await visit.page.goto(`http://${host}/`);
      return visit;
    },
    async close() {
      await browser.close();
      site.close();
    },
  };
}

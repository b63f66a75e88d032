// <framewire-viewer> in a shop's page, against the server that ViewerTest or check-s3.sh starts.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { BUFFER, GREEN, RED } from "./fixtures.mjs";
import { GEOMETRY, MODEL, openShop, SERVER, sign } from "./shop.mjs";

const SCRIPT = `<script src="${SERVER}/v1/viewer.js"></script>`;
const viewer = (attributes = `src="${sign("view")}"`) =>
  `<framewire-viewer alt="A square" ${attributes}></framewire-viewer>`;

const shop = await openShop();
after(() => shop.close());

const events = (visit, type) =>
  visit.page.evaluate((type) => window.events.filter((event) => event.type === type), type);

/** Acts, and waits until the viewer has come to a state anew. */
async function reach(visit, state, action) {
  const before = action ? (await events(visit, "statechange")).length : 0;
  await action?.();
  const arrived = (state, before) => {
    const states = window.events.filter(({ type }) => type === "statechange");
    return states.length > before && states.at(-1).state === state;
  };
  await visit.page.evaluate(() => new Promise(requestAnimationFrame));
  await visit.page.waitForFunction(arrived, { polling: 20 }, state, before);
}

const set = (visit, properties) =>
  visit.page.$eval("framewire-viewer", (it, values) => void Object.assign(it, values), properties);

/** Plays the animation until some frames have come, and returns their formats. */
async function formatsInMotion(visit) {
  await visit.page.$eval("framewire-viewer", (it) => it.play());
  const moved = () => window.events.filter((it) => it.type === "frame" && it.format).length > 5;
  await visit.page.waitForFunction(moved, { polling: 20 });
  assert.ok((await visit.patch(RED)).area > 1000, "a moving frame shows the model");
  assert.deepEqual(await events(visit, "error"), []);
  return (await events(visit, "frame")).map(({ format }) => format);
}

test("a visitor orbits a model and switches its variant, and the model never comes", async (t) => {
  const visit = await shop.visit(t, "shop.localhost", SCRIPT + viewer());
  const { page, traffic } = visit;
  await reach(visit, "still");
  const still = await visit.patch(RED);
  assert.ok(still.area > 2000);
  assert.deepEqual((await events(visit, "load"))[0].variants, ["Green"]);
  assert.equal((await page.accessibility.snapshot()).children[0].name, "A square");
  await reach(visit, "still", () => set(visit, { variant: "Green" }));
  assert.ok(Math.abs((await visit.patch(GREEN)).area / still.area - 1) < 0.05);
  assert.equal(traffic.messages.length, 0, "stills take no stream");

  await reach(visit, "settled", () => visit.drag(-25, 0));
  assert.ok((await visit.patch(GREEN)).area < 0.8 * still.area, "the square has turned away");
  await reach(visit, "settled", () => set(visit, { variant: "" }));
  assert.equal((await visit.patch(GREEN)).area, 0);
  await reach(visit, "settled", () => page.keyboard.press("f"));
  const live = await visit.patch(RED);
  assert.ok(Math.abs(live.x - still.x) < 1 && Math.abs(live.area / still.area - 1) < 0.05);
  await reach(visit, "settled", () => page.keyboard.press("ArrowLeft"));
  assert.equal((await events(visit, "camerachange")).at(-1).theta, 36);

  await page.mouse.click(live.x, 90);
  await page.waitForFunction(() => window.events.some(({ type }) => type === "pick"));
  assert.equal((await events(visit, "pick"))[0].name, "Green");
  assert.ok((await formatsInMotion(visit)).includes("h264"));

  const received = Buffer.concat((await Promise.all(traffic.bodies)).map((it) => Buffer.from(it)));
  assert.ok(received.includes("frameStart") && received.includes("JFIF"), "the record is whole");
  assert.ok(received.length < GEOMETRY.length / 2, `${received.length} bytes`);
  for (const part of [BUFFER.subarray(0, 48), BUFFER.toString("base64", 0, 48), "bufferView"]) {
    assert.ok(!received.includes(part));
  }
  assert.ok(!traffic.messages.some((message) => message.includes('"point"')), "no depth");
});

test("without a working video decoder it falls back to tiles", async (t) => {
  const module = SCRIPT.replace("src", 'type="module" src');
  const plain = await shop.visit(t, "shop.example", module + viewer());
  await reach(plain, "still");
  assert.equal(await plain.page.evaluate(() => typeof VideoDecoder), "undefined");
  assert.ok((await formatsInMotion(plain)).includes("jpeg"));
  await plain.page.goto("about:blank");

  const broken = await shop.visit(t, "shop.localhost", SCRIPT + viewer(), () => {
    VideoDecoder.prototype.decode = () => {
      window.brokeDown = true;
      throw new Error("The decoder is broken.");
    };
  });
  await reach(broken, "still");
  await broken.page.$eval("framewire-viewer", (it) => it.play());
  await broken.page.waitForFunction(() => window.brokeDown && window.events.splice(0));
  assert.ok(!(await formatsInMotion(broken)).includes("h264"));
});

test("a page of twenty viewers holds a stream only for one that is in use", async (t) => {
  const one = viewer(`model="${sign("view")}" idle-seconds="0.2"`);
  const visit = await shop.visit(t, "shop.example", SCRIPT + one.repeat(20));
  const { page, traffic } = visit;
  const noStream = async () => {
    while (traffic.openSockets > 0) await setTimeout(20, null, { signal: t.signal });
  };
  await reach(visit, "still");
  assert.equal(await page.$eval("framewire-viewer:last-child", (it) => it.state), "stopped");
  await visit.drag(-25, 0);
  await page.waitForFunction(() => window.events.some(({ settled }) => settled));
  const turned = await visit.picture();
  await noStream();
  assert.equal(await visit.picture(), turned, "the picture stays");

  await reach(visit, "moving", () => page.keyboard.press(" "));
  assert.equal(traffic.openSockets, 1);
  await page.evaluate(() => scrollTo(0, 9999));
  await noStream();
});

test("a wrong variant is reported, and the viewer recovers when it is put right", async (t) => {
  const wrong = viewer(`src="${sign("view")}" variant="Plaid" live`);
  const visit = await shop.visit(t, "shop.example", SCRIPT + wrong);
  await visit.page.waitForFunction(() => window.events.some(({ fatal }) => fatal));
  await reach(visit, "settled", () => set(visit, { variant: "Green" }));
  await reach(visit, "settled", () => set(visit, { variant: "Tweed" }));
  const messages = (await events(visit, "error")).map(({ message }) => message);
  assert.match(messages.join(), /Plaid.*Tweed/);
  assert.ok((await visit.patch(GREEN)).area > 2000);
});

test("an altered or expired link, a bare name and another origin are refused", async (t) => {
  const refused = [
    `src="${sign("view").replace("square", "other")}"`,
    `src="${sign("view", "", -5)}" live`,
    `src="${sign("render")}"`,
    `model="${MODEL}" live`,
  ];
  const small = refused.map((attributes) => viewer(attributes)).join("");
  const visit = await shop.visit(t, "shop.example", SCRIPT + small);
  await visit.page.setViewport({ width: 300, height: 800 });
  await visit.page.waitForFunction(
    () => window.events.filter(({ reason }) => reason === "PERMISSION_DENIED").length === 4,
  );
  assert.equal(await visit.text("framewire-viewer >>> p"), "A square");

  const stream = `${SERVER.replace("http", "ws")}/viewer/stream?link=${encodeURIComponent(sign("view"))}`;
  const ask = (url, messages) =>
    new Promise((resolve) => {
      const socket = new WebSocket(url);
      socket.onopen = () => messages.map((message) => socket.send(JSON.stringify(message)));
      socket.onerror = () => resolve("no handshake");
      socket.onmessage = ({ data }) =>
        /"problem"/.test(data) && resolve(JSON.parse(data).problem.detail);
    });
  const start = { start: { view: { width: 8, height: 8 } } };
  for (const [field, ...messages] of [
    ["channel", { start: { view: { channel: "CHANNEL_DEPTH" } } }],
    ["path", { start: { scene: { path: "shop/other.glb" } } }],
    ["read_frame", start, { command: { number: 1, readFrame: {} } }],
    ["section", start, { command: { number: 1, setView: { section: [1, 0, 0, 0] } } }],
  ]) {
    assert.match(await visit.page.evaluate(ask, stream, messages), new RegExp(`field: ${field}`));
  }

  const stranger = await shop.visit(t, "stranger.example", SCRIPT + viewer());
  assert.equal(await stranger.page.evaluate(ask, stream, [start]), "no handshake");
  const read = (url) =>
    fetch(url).then(
      ({ status }) => status,
      ({ name }) => name,
    );
  assert.equal(await stranger.page.evaluate(read, sign("view")), "TypeError");
  assert.equal(
    await stranger.page.evaluate(() => customElements.get("framewire-viewer")),
    undefined,
  );
});

test("signed pictures and clips show in plain tags, in the colours of the PNG", async (t) => {
  const link = (format) => sign("render", `size=65x49&background=3070b0&view=front&${format}&`);
  const clip = (format) =>
    `<video muted preload="auto" crossorigin src="${link(`turntable=6&format=${format}`)}"></video>`;
  const tags = `<img crossorigin src="${link("format=png")}">${clip("mp4")}${clip("webm")}`;
  const visit = await shop.visit(t, "shop.example", tags);
  const loaded = () => [...document.querySelectorAll("video")].every((it) => it.readyState >= 2);
  await visit.page.waitForFunction(loaded, { polling: 20 });
  await visit.page.$$eval("video", (videos) => Promise.all(videos.map((video) => video.play())));
  const ended = () => [...document.querySelectorAll("video")].every((video) => video.ended);
  await visit.page.waitForFunction(ended, { polling: 20 });
  const [png, ...clips] = await visit.page.$$eval("img, video", (elements) =>
    elements.map((element) => {
      const context = document.createElement("canvas").getContext("2d");
      context.drawImage(element, 0, 0);
      // The square is in the middle of every picture of the turntable, and unlit.
      const colors = [3, 32].flatMap((x) => [...context.getImageData(x, 24, 1, 1).data]);
      return { colors, duration: element.duration };
    }),
  );
  for (const { colors, duration } of clips) {
    assert.ok(Math.abs(duration - 6 / 30) < 0.01, `${duration} s`);
    const near = colors.every((value, i) => Math.abs(value - png.colors[i]) <= 6);
    assert.ok(near, `${colors} against ${png.colors}`);
  }
});

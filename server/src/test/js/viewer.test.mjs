// The viewer in Chromium, against the servers that ViewerTest starts.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { BLUE, BUFFER, file, GREEN, proxy, RED, square } from "./fixtures.mjs";
import { CANVAS, launch, Visit } from "./visit.mjs";

const { OPEN_PORT, LOCKED_PORT, TOKEN, SCRATCH } = process.env;
const SQUARE = file("square.gltf", square());

const browser = await launch();
after(() => browser.close());

/** Not a secure context, so the page has no `crypto.subtle`. */
async function visit(t, port = OPEN_PORT, viewport = undefined) {
  const viewer = await Visit.open(t, browser, `http://render.internal:${port}/`, viewport);
  await viewer.until("#name", "radio.glb");
  return viewer;
}

async function show(viewer, path, name) {
  const said = await viewer.settle(async () => {
    await viewer.drop(path);
    await viewer.until("#name", name);
  });
  assert.ok((await viewer.patch(RED)).area > 3000);
  return said;
}

test("a dropped model shows, moves with a drag and is then refined", async (t) => {
  const viewer = await visit(t);
  assert.equal(await viewer.page.evaluate(() => crypto.subtle), undefined);
  assert.ok((await show(viewer, SQUARE, "square.gltf")).includes("Uploading square.gltf"));
  assert.equal(await viewer.text("#facts"), "glTF · 2 triangles");
  const first = await viewer.picture();
  const before = await viewer.patch(RED);

  // Each frame is kept, since the rough ones may last only a moment.
  await viewer.page.$eval(CANVAS, (canvas) => {
    window.pictures = new Set();
    const keep = () => window.pictures.add(canvas.toDataURL());
    new MutationObserver(keep).observe(document.querySelector("#clock"), { childList: true });
  });
  const said = await viewer.settle(() => viewer.drag(-40, 0));
  assert.equal(said[0], "Live");
  assert.ok((await viewer.patch(RED)).area < 0.7 * before.area, "the square has turned away");
  const pictures = await viewer.page.evaluate(() => [...window.pictures]);
  assert.ok(pictures.length > 1 && pictures[0] !== first, "a rough picture came before the last");
  await viewer.page.waitForFunction(() =>
    /^\d+$/.test(document.querySelector("#latency").textContent),
  );

  await viewer.settle(() => viewer.page.keyboard.press("f"));
  assert.equal(await viewer.picture(), first, "the refined picture is exact");

  await viewer.settle(() => viewer.drag(50, 0, "right"));
  assert.ok(Math.abs((await viewer.patch(RED)).x - before.x - 50) < 8, "it follows the pointer");
  await viewer.settle(() => viewer.page.mouse.wheel({ deltaY: 200 }));
  assert.ok((await viewer.patch(RED)).area < 0.7 * before.area);
  const { x } = await viewer.patch(RED);
  await viewer.settle(() => viewer.page.mouse.click(x, 150, { count: 2 }));
  assert.ok(Math.abs((await viewer.patch(RED)).x - before.x) < 15, "the point is now the centre");
});

test("variants, animation and environments change the picture, and it is saved", async (t) => {
  const viewer = await visit(t, OPEN_PORT, { width: 780, height: 300 });
  const { page } = viewer;
  await show(viewer, SQUARE, "square.gltf");
  const rest = await viewer.patch(RED);
  await viewer.settle(() => page.select("#variant", "1"));
  assert.equal((await viewer.patch(RED)).area, 0);

  await viewer.settle(() => page.focus("#time").then(() => page.keyboard.press("End")));
  assert.equal(await viewer.text("#clock"), "2.0 / 2.0 s");
  assert.ok((await viewer.patch(GREEN)).x > rest.x + 40);
  await page.click("#play");
  await page.waitForFunction(() => !document.querySelector("#clock").textContent.startsWith("2.0"));
  await viewer.settle(() => page.click("#play"));

  const sky = file(
    "blue.hdr",
    Buffer.from(
      "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n\0\0\xff\x80\0\0\xff\x80",
      "latin1",
    ),
  );
  const clock = await viewer.text("#clock");
  await viewer.settle(() => page.select("#backdrop", "environment"));
  const studio = await viewer.picture();
  await viewer.settle(() => page.select("#environment", "2"));
  assert.notEqual(await viewer.picture(), studio);
  await viewer.settle(() => viewer.drop(sky));
  assert.ok((await viewer.patch(BLUE)).area > 50_000);
  assert.ok((await viewer.patch(GREEN)).area > 3000, "the variant stays");
  assert.equal(await viewer.text("#clock"), clock);

  await viewer.devtools.send("Browser.setDownloadBehavior", {
    behavior: "allow",
    downloadPath: SCRATCH,
  });
  await page.click("#save");
  const saved = join(SCRATCH, "square.png");
  while (!existsSync(saved)) await setTimeout(20, null, { signal: t.signal });
  assert.equal(`data:image/png;base64,${readFileSync(saved, "base64")}`, await viewer.picture());
});

test("a broken file gets a clear message, and names stay text", async (t) => {
  const viewer = await visit(t);
  const markup = "<img src=x onerror=alert(1)>";
  file("kit/Data/SQUARE.bin", BUFFER);
  const model = file(
    `kit/${markup}.gltf`,
    square({ name: markup, uri: "data/square.bin", texture: `${markup}.png` }),
  );
  await show(viewer, dirname(model), markup);
  for (const selector of ["#variant", "#animation", "#warnings"]) {
    assert.ok((await viewer.text(selector)).includes(markup), selector);
  }
  assert.equal((await viewer.page.$$("img")).length, 1, "only the logo");
  const shown = await viewer.picture();

  await viewer.settle(() => viewer.drop(file("broken.gltf", square().slice(0, 200))));
  await viewer.page.waitForSelector("#notice", { visible: true });
  assert.equal(await viewer.text("#notice-title"), "Cannot show broken.gltf");
  assert.match(await viewer.text("#notice-detail"), /JSON/);
  assert.equal(await viewer.picture(), shown, "the model before it is back");

  await viewer.settle(() => viewer.drop(model));
  await viewer.until("#notice-detail", "drop its folder");
});

test("on a phone it fits the screen, and fingers orbit and zoom", async (t) => {
  const viewer = await visit(t, OPEN_PORT, {
    width: 320,
    height: 560,
    isMobile: true,
    hasTouch: true,
  });
  await show(viewer, SQUARE, "square.gltf");
  assert.equal(await viewer.page.$eval("#panel", (panel) => panel.hidden), true);
  const outside = (controls) =>
    controls.filter((control) => control.getBoundingClientRect().right > 320).length;
  assert.equal(await viewer.page.$$eval("button, select, input, output", outside), 0);
  const { area } = await viewer.patch(RED);
  await viewer.settle(() =>
    viewer.touch(
      [
        [60, 150],
        [110, 150],
      ],
      [
        [260, 150],
        [210, 150],
      ],
    ),
  );
  const far = (await viewer.patch(RED)).area;
  assert.ok(Math.abs(far / area - 0.25) < 0.05, `${far} of ${area}`);
  await viewer.settle(() =>
    viewer.touch([
      [160, 150],
      [110, 150],
    ]),
  );
  assert.ok((await viewer.patch(RED)).area < 0.7 * far);
});

test("it comes back to the same view on another server, which asks for a token", async (t) => {
  const link = await proxy(t, OPEN_PORT);
  const viewer = await visit(t, link.port);
  await show(viewer, SQUARE, "square.gltf");
  await viewer.settle(() => viewer.drag(20, 10));
  const shown = await viewer.picture();

  link.switchTo(undefined);
  await viewer.until("#notice-detail", "cannot be reached");
  assert.equal(await viewer.text("#status"), "Reconnecting");
  await viewer.settle(() => link.switchTo(OPEN_PORT));
  assert.equal(await viewer.picture(), shown);
  await viewer.page.waitForSelector("#notice", { hidden: true });

  link.switchTo(LOCKED_PORT);
  await viewer.page.waitForSelector("#sign-in[open]");
  await viewer.page.type("#token", "wrong\n");
  await viewer.until("#sign-in-detail", "does not know");
  const said = await viewer.settle(() => viewer.page.type("#token", `${TOKEN}\n`));
  assert.ok(said.includes("Uploading square.gltf"));
  assert.equal(await viewer.picture(), shown);
});

test("another site gets no stream, even under a name that leads to the server", async (t) => {
  const url = `http://other.example:${OPEN_PORT}/`;
  const viewer = await Visit.open(t, browser, url);
  await viewer.until("#notice-detail", "Host: other.example");

  // This page has no content policy, so it is the server that refuses.
  await viewer.page.goto(`${url}healthz`);
  const opens = (url) =>
    new Promise((resolve) => {
      Object.assign(new WebSocket(url), {
        onopen: () => resolve(true),
        onerror: () => resolve(false),
      });
    });
  const stream = `ws://render.internal:${OPEN_PORT}/viewer/stream`;
  assert.equal(await viewer.page.evaluate(opens, stream), false);
  await viewer.page.goto(`http://render.internal:${OPEN_PORT}/healthz`);
  assert.equal(await viewer.page.evaluate(opens, stream), true);
});

// Drives the viewer in headless Chromium, as a visitor would.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import puppeteer from "puppeteer-core";

/** Names under these endings lead to loopback, and no other name leads anywhere. */
const HOSTS = "MAP *.internal 127.0.0.1, MAP *.example 127.0.0.1, MAP * ~NOTFOUND";

export const CANVAS = "framewire-viewer >>> canvas";

/** `rules` are further ones for host names, which come first. */
export const launch = (...rules) =>
  puppeteer.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    args: [
      ...(process.getuid() === 0 ? ["--no-sandbox"] : []),
      `--host-resolver-rules=${[...rules, HOSTS].join(", ")}`,
      "--no-proxy-server",
      "--disable-gpu",
      "--disable-3d-apis",
      "--disable-quic",
      "--disable-component-update",
    ],
  });

/** Runs in the page. Keeps the states that it passes through, and what its progress card says. */
function record() {
  window.seen = [];
  new MutationObserver((changes) => {
    for (const { target, addedNodes } of changes) {
      if (["status", "progress-label"].includes(target.id)) {
        window.seen.push(addedNodes[0]?.textContent);
      }
    }
  }).observe(document, { subtree: true, childList: true });
}

export class Visit {
  /** Opens a page for one test, which fails if the page throws or breaks its content policy. */
  static async open(test, browser, url, viewport = { width: 620, height: 300 }) {
    const page = await browser.newPage();
    const faults = [];
    page.setDefaultTimeout(Number(process.env.PATIENCE ?? 90_000));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (line) => /Security Policy/.test(line.text()) && faults.push(line.text()));
    test.after(async () => {
      await page.close();
      assert.deepEqual(faults, []);
    });
    await page.setViewport(viewport);
    await page.evaluateOnNewDocument(record);
    await page.goto(url);
    return Object.assign(new Visit(), { page, devtools: await page.createCDPSession() });
  }

  text(selector) {
    return this.page.$eval(selector, (element) => element.textContent);
  }

  async until(selector, text) {
    const has = (selector, text) => document.querySelector(selector).textContent.includes(text);
    await this.page.waitForFunction(has, { polling: 20 }, selector, text);
  }

  /** Acts, and waits for a new final picture. Returns what the page said on the way. */
  async settle(action) {
    await this.page.evaluate(() => window.seen.splice(0));
    await action();
    // The page sends its last change with the display's next frame.
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
    await this.page.waitForFunction(() => window.seen.at(-1) === "Final", { polling: 20 });
    return this.page.evaluate(() => window.seen);
  }

  /** Drops files or folders from the disk. */
  async drop(...files) {
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await this.devtools.send("Input.dispatchDragEvent", { type, x: 150, y: 200, data });
    }
  }

  async drag(right, down, button = "left") {
    const { mouse } = this.page;
    await mouse.move(150, 150);
    await mouse.down({ button });
    await mouse.move(150 + right, 150 + down, { steps: 8 });
    await mouse.up({ button });
  }

  /** Moves fingers, each from one [x, y] to another. */
  async touch(...fingers) {
    const send = (type, points) =>
      this.devtools.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: points.map(([x, y], id) => ({ x, y, id })),
      });
    await send(
      "touchStart",
      fingers.map(([from]) => from),
    );
    await send(
      "touchMove",
      fingers.map(([, to]) => to),
    );
    await send("touchEnd", []);
  }

  /** The canvas, as a PNG in a URL. */
  picture() {
    return this.page.$eval(CANVAS, (canvas) => canvas.toDataURL());
  }

  /** How many of the canvas's pixels are nearly pure in one of R, G and B, and their mean x. */
  patch(channel) {
    const measure = (canvas, channel) => {
      const { data, width } = canvas
        .getContext("2d")
        .getImageData(0, 0, canvas.width, canvas.height);
      let [area, sum] = [0, 0];
      for (let i = 0; i < data.length; i += 4) {
        if (2 * data[i + channel] - data[i] - data[i + 1] - data[i + 2] > 100) {
          area++;
          sum += (i / 4) % width;
        }
      }
      return { area, x: sum / area };
    };
    return this.page.$eval(CANVAS, measure, channel);
  }
}

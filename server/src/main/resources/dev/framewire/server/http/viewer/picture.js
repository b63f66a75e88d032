// Puts frames together from their tiles, and shows them on a 2D canvas of the view's size.

async function inflate(blob, { width, height }) {
  const stream = blob.stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  for (let i = 4; i < bytes.length; i++) bytes[i] += bytes[i - 4];
  return new ImageData(new Uint8ClampedArray(bytes.buffer), width, height);
}

/** The frame's tiles, each with its `region` and its decoded `image`. */
export function decodeTiles({ tiles, data }, video) {
  let at = 0;
  return Promise.all(
    tiles.map(async (tile) => {
      const { region, format, size } = tile;
      const bytes = data.subarray(at, at + size);
      at += size;
      if (format === "TILE_FORMAT_H264") return { region, image: await video.decode(tile, bytes) };
      const blob = new Blob([bytes]);
      const lossless = format === "TILE_FORMAT_DEFLATE";
      return { region, image: await (lossless ? inflate(blob, region) : createImageBitmap(blob)) };
    }),
  );
}

function resize(canvas, width, height) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  return canvas.getContext("2d");
}

export class Picture {
  #canvas;
  /** Holds the frames that are smaller than the view. */
  #small = document.createElement("canvas");

  constructor(canvas) {
    this.#canvas = canvas;
  }

  showStill(image) {
    resize(this.#canvas, image.width, image.height).drawImage(image, 0, 0);
    image.close();
  }

  /** Draws all of a frame's tiles in one step, so that half a frame never shows. */
  showFrame({ width, height, viewWidth, viewHeight }, tiles) {
    const whole = width === viewWidth && height === viewHeight;
    const context = resize(whole ? this.#canvas : this.#small, width, height);
    for (const { region, image } of tiles) {
      if (image instanceof ImageData) {
        context.putImageData(image, region.x, region.y);
      } else {
        context.drawImage(image, region.x, region.y);
        image.close();
      }
    }
    if (whole) return;
    // Stretching by CSS is bilinear, which shows the grid of pixels. This filter is bicubic.
    const screen = resize(this.#canvas, viewWidth, viewHeight);
    screen.imageSmoothingQuality = "high";
    screen.drawImage(this.#small, 0, 0, viewWidth, viewHeight);
  }

  clear() {
    resize(this.#canvas, 1, 1).clearRect(0, 0, 1, 1);
  }
}

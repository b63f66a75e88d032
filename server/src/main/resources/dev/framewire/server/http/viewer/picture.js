// Puts frames together from their tiles, on a 2D canvas.

async function inflate(blob, { width, height }) {
  const stream = blob.stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  for (let i = 4; i < bytes.length; i++) bytes[i] += bytes[i - 4];
  return new ImageData(new Uint8ClampedArray(bytes.buffer), width, height);
}

/** The frame's tiles, each with its `region` and its decoded `image`. */
export function decodeTiles({ tiles, data }) {
  let at = 0;
  return Promise.all(
    tiles.map(async ({ region, format, size }) => {
      const blob = new Blob([data.subarray(at, at + size)]);
      at += size;
      const lossless = format === "TILE_FORMAT_DEFLATE";
      return { region, image: await (lossless ? inflate(blob, region) : createImageBitmap(blob)) };
    }),
  );
}

/** Draws all of a frame's tiles in one step, so that half a frame never shows. */
export function paint(canvas, { width, height }, tiles) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  for (const { region, image } of tiles) {
    if (image instanceof ImageData) {
      context.putImageData(image, region.x, region.y);
    } else {
      context.drawImage(image, region.x, region.y);
      image.close();
    }
  }
}

/** A canvas of raw pixels. */
export function canvasOf(bytes, { width, height }) {
  const canvas = document.createElement("canvas");
  const image = new ImageData(new Uint8ClampedArray(bytes.buffer), width, height);
  paint(canvas, image, [{ region: { x: 0, y: 0 }, image }]);
  return canvas;
}

export function download(canvas, name) {
  canvas.toBlob((png) => {
    const link = document.createElement("a");
    Object.assign(link, { href: URL.createObjectURL(png), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  });
}

// The built-in environments. They are computed here, so they cost no download.

const WIDTH = 512;
const HEIGHT = 256;

/** Colours are linear RGB. A sun's `height` is in degrees above the horizon. */
export const SKIES = {
  Daylight: {
    zenith: [0.16, 0.32, 0.72],
    horizon: [0.74, 0.82, 0.92],
    ground: [0.3, 0.28, 0.24],
    sun: { color: [1, 0.94, 0.84], power: 2.6, height: 48, turn: 110 },
  },
  Sunset: {
    zenith: [0.13, 0.17, 0.38],
    horizon: [1, 0.52, 0.28],
    ground: [0.16, 0.11, 0.1],
    sun: { color: [1, 0.56, 0.26], power: 3, height: 16, turn: 20 },
  },
  Overcast: {
    zenith: [1.3, 1.34, 1.4],
    horizon: [0.72, 0.74, 0.78],
    ground: [0.24, 0.24, 0.23],
    sun: { color: [1, 1, 1], power: 0, height: 90, turn: 0 },
  },
};

const direction = (height, turn) => [
  Math.cos(height) * Math.cos(turn),
  Math.sin(height),
  Math.cos(height) * Math.sin(turn),
];

/** A lobe whose integral over the sphere is 1. */
const lobe = (cosine, sharpness) =>
  (Math.exp(sharpness * (cosine - 1)) * sharpness) / (2 * Math.PI);

function radiance({ zenith, horizon, ground, sun }, ray) {
  const toSun = direction((sun.height * Math.PI) / 180, (sun.turn * Math.PI) / 180);
  const cosine = ray[0] * toSun[0] + ray[1] * toSun[1] + ray[2] * toSun[2];
  const glow = sun.power * (0.85 * lobe(cosine, 900) + 0.15 * lobe(cosine, 12));
  const [far, haze] =
    ray[1] > 0 ? [zenith, Math.exp(-4 * ray[1])] : [ground, Math.exp(12 * ray[1])];
  return far.map((value, i) => value + (horizon[i] - value) * haze + glow * sun.color[i]);
}

/** The sky as a Radiance .hdr file, with flat scanlines. */
export function skyFile(sky) {
  const texels = new Uint8Array(WIDTH * HEIGHT * 4);
  for (let y = 0; y < HEIGHT; y++) {
    for (let x = 0; x < WIDTH; x++) {
      const height = (0.5 - (y + 0.5) / HEIGHT) * Math.PI;
      const color = radiance(sky, direction(height, ((x + 0.5) / WIDTH - 0.5) * 2 * Math.PI));
      const exponent = Math.floor(Math.log2(Math.max(...color))) + 1;
      const mantissas = color.map((value) => value * 2 ** (8 - exponent));
      texels.set([...mantissas, exponent + 128], (y * WIDTH + x) * 4);
    }
  }
  return new Blob([`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${HEIGHT} +X ${WIDTH}\n`, texels]);
}

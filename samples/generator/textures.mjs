// Paints the sample's images as PNG files.
import { deflateSync } from 'node:zlib';

const TURN = 2 * Math.PI;
const clamp = (x) => Math.max(0, Math.min(1, x));
const mix = (a, b, t) => a.map((value, i) => value + (b[i] - value) * t);

function chunk(type, data) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  let crc = ~0;
  for (const byte of bytes.subarray(4, -4)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  bytes.writeUInt32BE(data.length, 0);
  bytes.writeInt32BE(~crc, bytes.length - 4);
  return bytes;
}

/** `paint` gives a pixel's red, green and blue from coordinates between 0 and 1. */
function png(width, height, paint) {
  const rows = Buffer.alloc(height * (1 + 3 * width));
  for (let y = 0, at = 0; y < height; y++) {
    at++;
    for (let x = 0; x < width; x++) {
      for (const value of paint((x + 0.5) / width, (y + 0.5) / height)) {
        rows[at++] = Math.round(255 * clamp(value));
      }
    }
  }
  const header = Buffer.from([0, 0, width >> 8, width, 0, 0, height >> 8, height, 8, 2, 0, 0, 0]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(rows, { level: 9 })),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** Smooth noise that tiles, with so many cells across and down. */
function noise(u, v, across, down) {
  const random = (x, y) => {
    let hash = Math.imul(x % across, 0x27d4eb2d) ^ Math.imul((y % down) + across, 0x165667b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    return ((hash ^ (hash >>> 13)) >>> 0) / 2 ** 32;
  };
  const [x, y] = [Math.floor(u * across), Math.floor(v * down)];
  const [s, t] = [u * across - x, v * down - y].map((f) => f * f * (3 - 2 * f));
  const row = (j) => random(x, j) * (1 - s) + random(x + 1, j) * s;
  return row(y) * (1 - t) + row(y + 1) * t;
}

export const walnut = () =>
  png(384, 384, (u, v) => {
    const ring = (14 * v + 2.6 * noise(u, v, 2, 4) + 0.35 * noise(u, v, 7, 24)) % 1;
    const late = ring < 0.8 ? (ring / 0.8) ** 2 : (1 - ring) / 0.2;
    const dark = 0.38 * late + 0.36 * noise(u, v, 10, 170) + 0.3 * noise(u, v, 2, 7);
    return mix([0.6, 0.39, 0.23], [0.23, 0.12, 0.07], Math.round(40 * dark) / 40);
  });

const THREADS = 8;

/** The height of a plain weave. */
function weave(u, v) {
  const [x, y] = [u * THREADS, v * THREADS];
  const thread = (across, along, phase) =>
    Math.abs(Math.sin(Math.PI * across)) ** 0.7 *
    (0.65 + 0.35 * Math.sin(Math.PI * (along + Math.floor(across) + phase)));
  return Math.max(thread(x, y, 0), thread(y, x, 1));
}

export const cloth = () =>
  png(128, 128, (u, v) => {
    const light = weave(u, v) * (0.85 + 0.15 * noise(u, v, THREADS, THREADS));
    return mix([0.3, 0.23, 0.15], [0.93, 0.84, 0.66], light);
  });

export const clothNormals = () =>
  png(128, 128, (u, v) => {
    const step = 1 / 128;
    const x = weave(u - step, v) - weave(u + step, v);
    const y = weave(u, v + step) - weave(u, v - step);
    return [x, y, 0.6].map((value) => 0.5 + value / Math.hypot(x, y, 0.6) / 2);
  });

/** A round tuning scale, which spans three quarters of a turn. */
export const dial = () =>
  png(384, 384, (u, v) => {
    const radius = 2 * Math.hypot(u - 0.5, v - 0.5);
    const place = (Math.atan2(u - 0.5, 0.5 - v) / TURN + 0.375) / 0.75;
    const within = (distance) => clamp(distance * 192 + 0.5);
    const band = (from, to) => within(Math.min(radius - from, to - radius));
    const ticks = (count, width) => {
      const nearest = clamp(Math.round(place * count) / count);
      return within(width - Math.abs(place - nearest) * 0.75 * TURN * radius);
    };
    const span = (from, to) => within(Math.min(place - from, to - place) * 0.75 * TURN * radius);
    const ink = Math.max(
      band(0.76, 0.87) * ticks(50, 0.007),
      band(0.66, 0.87) * ticks(10, 0.014),
      band(0.87, 0.885) * span(0, 1),
      band(0.3, 0.31),
    );
    let color = mix([0.98, 0.94, 0.83], [0.93, 0.82, 0.6], Math.round(24 * radius ** 3) / 24);
    color = mix(color, [0.13, 0.47, 0.5], band(0.5, 0.57) * span(0, 0.59));
    color = mix(color, [0.88, 0.36, 0.17], band(0.5, 0.57) * span(0.61, 1));
    return mix(color, [0.16, 0.12, 0.1], ink);
  });

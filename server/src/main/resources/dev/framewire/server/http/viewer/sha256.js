// SHA-256 (FIPS 180-4). The browser's own is absent on plain http, and cannot work piece by piece.

const PIECE_BYTES = 1 << 20;
const MAX_NATIVE_BYTES = 256 << 20;

const primes = [];
for (let n = 2; primes.length < 64; n++) {
  if (primes.every((prime) => n % prime)) primes.push(n);
}
const fractionBits = (root) => Math.floor((root % 1) * 2 ** 32);
const START = Int32Array.from(primes.slice(0, 8), (prime) => fractionBits(Math.sqrt(prime)));
const ROUNDS = Int32Array.from(primes, (prime) => fractionBits(Math.cbrt(prime)));

const rotate = (word, bits) => (word >>> bits) | (word << (32 - bits));
const schedule = new Int32Array(64);

function absorbBlock(state, view, at) {
  const w = schedule;
  for (let i = 0; i < 16; i++) w[i] = view.getInt32(at + 4 * i);
  for (let i = 16; i < 64; i++) {
    const s0 = rotate(w[i - 15], 7) ^ rotate(w[i - 15], 18) ^ (w[i - 15] >>> 3);
    const s1 = rotate(w[i - 2], 17) ^ rotate(w[i - 2], 19) ^ (w[i - 2] >>> 10);
    w[i] = w[i - 16] + s0 + w[i - 7] + s1;
  }
  let { 0: a, 1: b, 2: c, 3: d, 4: e, 5: f, 6: g, 7: h } = state;
  for (let i = 0; i < 64; i++) {
    const sum1 = rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25);
    const sum0 = rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22);
    const t = (h + sum1 + ((e & f) ^ (~e & g)) + ROUNDS[i] + w[i]) | 0;
    const next = (t + sum0 + ((a & b) ^ (a & c) ^ (b & c))) | 0;
    h = g;
    g = f;
    f = e;
    e = (d + t) | 0;
    d = c;
    c = b;
    b = a;
    a = next;
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
  state[4] += e;
  state[5] += f;
  state[6] += g;
  state[7] += h;
}

function padded(tail, size) {
  const bytes = new Uint8Array(Math.ceil((tail.byteLength + 9) / 64) * 64);
  bytes.set(new Uint8Array(tail));
  bytes[tail.byteLength] = 0x80;
  new DataView(bytes.buffer).setBigUint64(bytes.length - 8, BigInt(size) * 8n);
  return bytes.buffer;
}

const hex = (numbers, digits) =>
  Array.from(numbers, (n) => (n >>> 0).toString(16).padStart(digits, "0")).join("");

/** The hash in hexadecimal. `onProgress` gets the bytes read so far, and may throw to stop. */
export async function sha256(blob, onProgress, subtle = globalThis.crypto?.subtle) {
  if (subtle && blob.size <= MAX_NATIVE_BYTES) {
    return hex(new Uint8Array(await subtle.digest("SHA-256", await blob.arrayBuffer())), 2);
  }
  const state = START.slice();
  for (let at = 0; at <= blob.size; at += PIECE_BYTES) {
    onProgress(at);
    const piece = await blob.slice(at, at + PIECE_BYTES).arrayBuffer();
    const view = new DataView(piece.byteLength < PIECE_BYTES ? padded(piece, blob.size) : piece);
    for (let block = 0; block < view.byteLength; block += 64) absorbBlock(state, view, block);
  }
  return hex(state, 8);
}

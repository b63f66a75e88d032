// Uploads a model and receives a raw 1080p frame, with stock gRPC and its default limits.
//
//   node render.mjs HOST:PORT MODEL OUTPUT

import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { basename } from "node:path";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import grpc from "@grpc/grpc-js";
import protoLoader from "@grpc/proto-loader";

const PROTOS = fileURLToPath(new URL("../../proto/src/main/proto", import.meta.url));
const CHUNK_BYTES = 1 << 20;

const { AssetService, RenderService } = grpc.loadPackageDefinition(
  protoLoader.loadSync("framewire/v1/render.proto", { includeDirs: [PROTOS] }),
).framewire.v1;

const metadata = new grpc.Metadata();
if (process.env.FRAMEWIRE_TOKEN) {
  metadata.set("authorization", `Bearer ${process.env.FRAMEWIRE_TOKEN}`);
}

function* fileMessages(digest, bytes) {
  yield { file: digest };
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
    yield { data: bytes.subarray(at, at + CHUNK_BYTES) };
  }
}

/** Sends the file unless the server has it. */
async function upload(assets, digest, bytes) {
  const findMissing = promisify(assets.findMissing).bind(assets);
  const missing = await findMissing({ digests: [digest] }, metadata);
  if (!missing.digests?.length) return;
  await new Promise((resolve, reject) => {
    const call = assets.upload(metadata, (error) => (error ? reject(error) : resolve()));
    Readable.from(fileMessages(digest, bytes)).pipe(call);
  });
}

async function render(renderer, name, digest, bytes) {
  const call = renderer.render(metadata);
  const scene = { root: name, files: { [name]: digest }, complete: true };
  call.write({ job: { scene, views: [{ width: 1920, height: 1080, format: "FORMAT_RAW" }] } });
  const chunks = [];
  for await (const { missing, frameStart, data, frameEnd } of call) {
    // The store is a cache, and a balancer may have chosen another replica.
    if (missing) Readable.from(fileMessages(digest, bytes)).pipe(call);
    if (frameStart) console.log(`${frameStart.width}x${frameStart.height} RGBA`);
    if (data) chunks.push(data);
    for (const { code, message } of frameEnd?.warnings ?? []) console.warn(`${code}: ${message}`);
  }
  return Buffer.concat(chunks);
}

const [address, model, output] = process.argv.slice(2);
if (!output) {
  console.error("usage: node render.mjs HOST:PORT MODEL OUTPUT");
  process.exit(2);
}
const assets = new AssetService(address, grpc.credentials.createInsecure());
const renderer = new RenderService(address, grpc.credentials.createInsecure());
try {
  const bytes = await readFile(model);
  const digest = { sha256: createHash("sha256").update(bytes).digest("hex"), size: bytes.length };
  await upload(assets, digest, bytes);
  await writeFile(output, await render(renderer, basename(model), digest, bytes));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  assets.close();
  renderer.close();
}

// A model's picture and its description over plain HTTP, which take no stream on the server.

import { disconnected, Problem, pause, retryDelay, serverUrl } from "./server.js";

const TRIES = 5;

async function request(url, token, signal) {
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(url, { headers, signal }).catch(() => {
    throw disconnected("The server cannot be reached, or does not allow this site.");
  });
  if (response.ok) return response;
  const problem = await response.json().catch(() => undefined);
  const retryAfter = Number(response.headers.get("Retry-After"));
  if (problem?.reason) throw new Problem({ ...problem, retryAfter });
  throw disconnected(`The server answered with status ${response.status}.`);
}

async function get(route, { path, link, up }, options, token, signal) {
  const segments = path?.split("/").map(encodeURIComponent).join("/");
  const url = serverUrl(link ? `viewer/${route}` : `v1/${route}/${segments}`);
  url.search = new URLSearchParams({ ...(link && { link }), ...(up && { up }), ...options });
  for (let failures = 0; ; failures++) {
    try {
      return await request(url, token, signal);
    } catch (problem) {
      const delay = retryDelay(problem, failures);
      if (!delay || failures + 1 === TRIES || signal.aborted) throw problem;
      await pause(delay);
    }
  }
}

/** Resolves to the model's `info`, the `image`, and the `camera` that it was taken with. */
export async function fetchStill(subject, options, token, signal) {
  // Lossy WebP would shift the background's colour, and show as a box on the page.
  const [described, drawn] = await Promise.all([
    get("inspect", subject, {}, token, signal),
    get("render", subject, { ...options, format: "jpeg", "format-quality": 92 }, token, signal),
  ]);
  const { orbit, target, fov } = JSON.parse(drawn.headers.get("Framewire-Camera"));
  const [theta, phi, radius] = orbit;
  const [x, y, z] = target;
  return {
    info: await described.json(),
    image: await createImageBitmap(await drawn.blob()),
    camera: { theta, phi, radius, target: { x, y, z }, fov },
  };
}

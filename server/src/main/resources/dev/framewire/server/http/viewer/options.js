// The element's attributes that are render options, as a query and as a View message.

const TONE_MAPPINGS = ["neutral", "aces", "none"];

/** More would slow the server's refinement for little that an eye can see. */
const MAX_PIXELS = 2560 * 1440;
const MAX_DENSITY = 2;

let swatch;

/** CSS colours, each painted over the one before on white, as 0xRRGGBB. */
function blend(...colors) {
  swatch ??= document.createElement("canvas").getContext("2d", { willReadFrequently: true });
  for (const color of ["white", ...colors]) {
    swatch.fillStyle = color;
    swatch.fillRect(0, 0, 1, 1);
  }
  const [red, green, blue] = swatch.getImageData(0, 0, 1, 1).data;
  return (red << 16) | (green << 8) | blue;
}

/** Video and JPEG have no alpha, so the picture takes on the colour of the page behind it. */
function backgrounds(element) {
  const parent = element.parentElement ?? element.getRootNode().host;
  return [...(parent ? backgrounds(parent) : []), getComputedStyle(element).backgroundColor];
}

const bareHex = (text) => text.replace(/^(?=[0-9a-f]{6}$)/i, "#");
const text = { read: String };
const number = { read: (value) => (Number.isFinite(Number(value)) ? Number(value) : undefined) };
const flag = { read: (value) => !["false", "0"].includes(value) };
const color = {
  read: (value) => blend(bareHex(value)),
  write: (rgb) => `#${rgb.toString(16).padStart(6, "0")}`,
};
const toneMapping = {
  read: (name) => (TONE_MAPPINGS.includes(name) ? `TONE_MAPPING_${name.toUpperCase()}` : undefined),
  write: (value) => value.split("_").pop(),
};

/** By attribute, which is also the name in a query. A View's field is the same in camel case. */
export const VIEW_OPTIONS = {
  variant: text,
  animation: text,
  time: number,
  background: color,
  color,
  skybox: flag,
  shadow: flag,
  edges: flag,
  exposure: number,
  "tone-mapping": toneMapping,
  "environment-rotation": number,
  "environment-intensity": number,
};

const field = (name) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

/** The View, without its camera. `option` gives an attribute's text, or null. */
export function readView(element, option) {
  const { clientWidth, clientHeight } = element;
  const fits = Math.sqrt(MAX_PIXELS / (clientWidth * clientHeight));
  const scale = Math.min(devicePixelRatio, MAX_DENSITY, fits);
  const pixels = (side) => Math.max(1, Math.floor(side * scale));
  const view = { width: pixels(clientWidth), height: pixels(clientHeight) };
  for (const [name, { read }] of Object.entries(VIEW_OPTIONS)) {
    if (option(name) !== null) view[field(name)] = read(option(name));
  }
  if ([null, "transparent"].includes(option("background"))) {
    view.background = blend(...backgrounds(element));
  }
  return { ...view, environmentPath: option("environment") ?? undefined };
}

/** The camera that the `orbit`, `target` and `fov` attributes give. The server fits the rest. */
export function readCamera(option) {
  const numbers = (name) => option(name)?.split(",").map(number.read) ?? [];
  const [theta, phi, radius] = numbers("orbit");
  const [x, y, z] = numbers("target");
  const target = z === undefined ? undefined : { x, y, z };
  return { theta, phi, radius, target, fov: numbers("fov")[0] };
}

/** The query that asks for the same picture as a View and a Camera. */
export function toQuery(view, { theta, phi = 70, radius, target, fov, steady }) {
  const query = {
    size: `${view.width}x${view.height}`,
    environment: view.environmentPath,
    orbit: theta === undefined ? undefined : [theta, phi, radius ?? []].flat().join(),
    target: target && [target.x, target.y, target.z].join(),
    fov,
    steady,
  };
  for (const [name, { write = String }] of Object.entries(VIEW_OPTIONS)) {
    if (view[field(name)] !== undefined) query[name] = write(view[field(name)]);
  }
  return Object.fromEntries(Object.entries(query).filter(([, value]) => value !== undefined));
}

/** The protocol's name for an `up` option. */
export const upAxis = (up) =>
  up && `UP_AXIS_${up.replace("+", "").replace("-", "NEGATIVE_").toUpperCase()}`;

// The files that a visitor has opened together.

const MODEL_TYPES = [
  ...["scene.json", "glb", "gltf", "vrm", "usdz", "usd", "usdc", "usda", "fbx", "dae", "zae"],
  ...["step", "stp", "iges", "igs", "obj", "3mf", "amf", "3ds", "ply", "stl", "off", "dxf", "zip"],
];
const PANORAMA_TYPES = ["hdr", "exr", "jpg", "jpeg", "png", "webp"];

const extension = (path) => path.split(".").pop().toLowerCase();
const parts = (path) => path.normalize().toLowerCase().split(/[\\/]/);
const isHidden = (path) => parts(path).some((part) => part[0] === "." || part === "__macosx");

function sharedStart(a, b) {
  let count = 0;
  while (count < a.length && a[count] === b[count]) count++;
  return count;
}

export class Folder {
  #files;
  #byName = new Map();

  /** `files` maps relative paths to blobs. */
  constructor(files) {
    this.#files = files;
    for (const path of files.keys()) {
      const name = parts(path).pop();
      if (!this.#byName.has(name)) this.#byName.set(name, []);
      this.#byName.get(name).push(path);
    }
  }

  get size() {
    return this.#files.size;
  }

  /** The paths of the models, likeliest first. A lone file counts whatever its name. */
  models() {
    const paths = [...this.#files.keys()];
    const rank = (path) => MODEL_TYPES.findIndex((type) => path.toLowerCase().endsWith(`.${type}`));
    if (paths.length === 1) return this.panorama() ? [] : paths;
    return paths
      .filter((path) => rank(path) >= 0 && !isHidden(path))
      .sort((a, b) => parts(a).length - parts(b).length || rank(a) - rank(b) || a.localeCompare(b));
  }

  /** The path of the only file, if that is an image. */
  panorama() {
    const [path] = this.#files.keys();
    return this.#files.size === 1 && PANORAMA_TYPES.includes(extension(path)) ? path : undefined;
  }

  /**
   * The blob that a model means by a path. Authors leave their own folders and letter case behind,
   * so any file of that name will do: the one whose path ends most alike, and then starts so.
   */
  find(path) {
    if (this.#files.has(path)) return this.#files.get(path);
    const wanted = parts(path);
    const likeness = (other) =>
      sharedStart(parts(other).reverse(), [...wanted].reverse()) * 1000 +
      sharedStart(parts(other), wanted);
    const [best] = [...(this.#byName.get(wanted.at(-1)) ?? [])].sort(
      (a, b) => likeness(b) - likeness(a),
    );
    return this.#files.get(best);
  }
}

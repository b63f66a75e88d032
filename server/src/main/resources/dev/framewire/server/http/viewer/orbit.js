// The camera, in the terms of view.proto.

const RADIANS = Math.PI / 180;

/** How much nearer or further than the fit a zoom may go. */
const ZOOM_RANGE = 1000;

const clamp = (value, min, max) => Math.min(max, Math.max(min, value));

export class Orbit {
  /** Null while the server fits the model to the picture. */
  own = null;
  #fitted = null;

  /** Null until the first picture. */
  get current() {
    return this.own ?? this.#fitted;
  }

  reset() {
    this.own = null;
  }

  /** Notes the camera of a picture, which is where a first move starts. */
  observe({ theta, phi, radius, target, fov }) {
    const camera = { theta, phi, radius, target, fov };
    if (this.own) this.own = { ...camera, ...this.own };
    if (!this.own || !this.#fitted) this.#fitted = camera;
  }

  set(changes) {
    const { theta, phi, radius, target, fov } = { ...this.current, ...changes };
    const given = Object.entries({ theta, phi, radius, target, fov });
    this.own = Object.fromEntries(given.filter(([, value]) => value !== undefined));
  }

  /** In degrees. */
  turn(right, down) {
    this.#move(({ theta, phi }) => ({
      theta: (theta - right) % 360,
      phi: clamp(phi - down, 1, 179),
    }));
  }

  /** In heights of the picture. */
  pan(right, down) {
    this.#move(({ theta, phi, radius, target, fov }) => {
      const height = 2 * radius * Math.tan((fov * RADIANS) / 2);
      const [sin, cos] = [Math.sin(theta * RADIANS), Math.cos(theta * RADIANS)];
      const away = down * Math.cos(phi * RADIANS);
      return {
        target: {
          x: target.x - height * (right * cos + away * sin),
          y: target.y + height * down * Math.sin(phi * RADIANS),
          z: target.z + height * (right * sin - away * cos),
        },
      };
    });
  }

  /** A factor above 1 comes nearer. */
  zoom(factor) {
    this.#move(({ radius }) => {
      const fit = this.#fitted.radius;
      return { radius: clamp(radius / factor, fit / ZOOM_RANGE, fit * ZOOM_RANGE) };
    });
  }

  #move(change) {
    if (this.#fitted) this.set(change(this.current));
  }
}

// The camera, in the terms of view.proto.

const RADIANS = Math.PI / 180;

/** How much nearer or further than the fit a zoom may go. */
const ZOOM_RANGE = 1000;

const clamp = (value, least, most) => Math.min(most, Math.max(least, value));

export class Orbit {
  /** Null while the server fits the model to the picture. */
  #own = null;
  #fitted = null;

  get camera() {
    return this.#own ?? { steady: true };
  }

  reset() {
    this.#own = null;
  }

  /** Notes the camera of a frame, which is where a first move starts. */
  observe({ theta, phi, radius, target, fov }) {
    if (!this.#own) this.#fitted = { theta, phi, radius, target, fov };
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

  centre(target) {
    this.#move(() => ({ target }));
  }

  #move(change) {
    const from = this.#own ?? this.#fitted;
    if (from) this.#own = { ...from, ...change(from) };
  }
}

// Turns mouse, touch and keys into moves.

const DEGREES_PER_SIDE = 240;
const KEY_DEGREES = 6;
const KEY_PAN = 0.03;
const KEY_ZOOM = 1.12;
const TAP_PIXELS = 10;
const DOUBLE_TAP_MILLIS = 400;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const place = (event) => ({ x: event.clientX, y: event.clientY, time: event.timeStamp });

function watchDrags(surface, moves) {
  const pointers = new Map();
  surface.addEventListener("contextmenu", (event) => event.preventDefault());
  surface.addEventListener("pointerdown", (event) => {
    surface.setPointerCapture(event.pointerId);
    moves.touch();
    pointers.set(event.pointerId, place(event));
  });
  for (const type of ["pointerup", "pointercancel"]) {
    surface.addEventListener(type, (event) => pointers.delete(event.pointerId));
  }
  surface.addEventListener("pointermove", (event) => {
    const from = pointers.get(event.pointerId);
    const to = place(event);
    if (!from || distance(from, to) === 0) return;
    pointers.set(event.pointerId, to);
    const { clientWidth: width, clientHeight: height } = surface;
    const [right, down] = [to.x - from.x, to.y - from.y];
    const other = [...pointers.values()].find((pointer) => pointer !== to);
    if (other) {
      moves.pan(right / height / pointers.size, down / height / pointers.size);
      moves.zoom(Math.max(1, distance(to, other)) / Math.max(1, distance(from, other)));
    } else if (event.buttons !== 1 || event.shiftKey || event.ctrlKey || event.metaKey) {
      moves.pan(right / height, down / height);
    } else {
      const degrees = DEGREES_PER_SIDE / Math.min(width, height);
      moves.turn(right * degrees, down * degrees);
    }
  });
}

/** Not `dblclick`, which some browsers keep from touch. */
function watchTaps(surface, moves) {
  let press;
  let tap;
  surface.addEventListener("pointerdown", (event) => {
    press = event.isPrimary && event.button === 0 ? place(event) : undefined;
  });
  surface.addEventListener("pointerup", (event) => {
    const now = place(event);
    const before = tap;
    tap = press && distance(press, now) < TAP_PIXELS ? now : undefined;
    if (!tap) return;
    const { left, top, width, height } = surface.getBoundingClientRect();
    const at = [(now.x - left) / width, (now.y - top) / height];
    const soon = before && now.time - before.time <= DOUBLE_TAP_MILLIS;
    if (soon && distance(before, now) < 3 * TAP_PIXELS) {
      tap = undefined;
      moves.centre(...at);
    } else {
      moves.tap(...at);
    }
  });
}

function watchWheel(surface, moves) {
  const zoom = (event) => {
    // A page must still scroll when the pointer merely passes over the picture.
    if (!moves.ownsWheel() && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad arrives as a slow wheel with Ctrl.
    const amount = pixels * (event.ctrlKey ? 0.01 : 0.0015);
    moves.zoom(Math.exp(-Math.max(-0.3, Math.min(0.3, amount))));
  };
  surface.addEventListener("wheel", zoom, { passive: false });
}

function watchKeys(surface, moves) {
  surface.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    if (arrow && event.shiftKey) moves.pan(arrow[0] * KEY_PAN, arrow[1] * KEY_PAN);
    else if (arrow) moves.turn(arrow[0] * KEY_DEGREES, arrow[1] * KEY_DEGREES);
    else if (["+", "="].includes(event.key)) moves.zoom(KEY_ZOOM);
    else if (["-", "_"].includes(event.key)) moves.zoom(1 / KEY_ZOOM);
    else if (["f", "F", "Home"].includes(event.key)) moves.reset();
    else if (event.key === " ") moves.play();
    else if (event.key === "Enter") moves.tap(0.5, 0.5);
    else return;
    event.preventDefault();
  });
}

/**
 * `moves` has `turn`, `pan` and `zoom` as in Orbit, `tap` and `centre` in fractions of the picture,
 * `touch`, `reset`, `play` and `ownsWheel`.
 */
export function watchGestures(surface, moves) {
  for (const watch of [watchDrags, watchTaps, watchWheel, watchKeys]) watch(surface, moves);
}

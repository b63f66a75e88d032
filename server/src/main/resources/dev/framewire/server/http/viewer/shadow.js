// The element's shadow tree. Its style is a constructed sheet, which no content policy blocks.

const STYLE = `
:host {
  position: relative;
  display: block;
  aspect-ratio: 4 / 3;
  overflow: hidden;
  outline-offset: -2px;
  cursor: grab;
  user-select: none;
  touch-action: pan-y;
}
:host([hidden]) { display: none; }
:host(:active) { cursor: grabbing; }
:host(:focus), :host([live]) { touch-action: none; }
canvas { position: absolute; width: 100%; height: 100%; object-fit: cover; }
p { position: absolute; inset: 0; display: grid; place-content: center; margin: 1em; }
`;

let sheet;

/** Returns the `canvas`, and the `caption` that stands in for a picture that cannot be had. */
export function attachShadow(host) {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: 1, height: 1 });
  const caption = document.createElement("p");
  canvas.part = "picture";
  caption.part = "alt";
  caption.ariaHidden = true;
  const root = host.attachShadow({ mode: "open" });
  root.adoptedStyleSheets = [sheet];
  root.append(canvas, caption);
  return { canvas, caption };
}

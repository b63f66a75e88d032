// Served as /v1/viewer.js. It works as a classic script, which knows its own URL, and as a module.

import(
  document.currentScript
    ? new URL("../viewer/element.js", document.currentScript.src).href
    : "../viewer/element.js"
).catch((cause) => {
  const hint = `Does the server have --allow-origin ${location.origin}?`;
  console.error(`<framewire-viewer> cannot be loaded. ${hint}`, cause);
});

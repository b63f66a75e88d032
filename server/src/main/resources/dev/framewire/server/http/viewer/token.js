// The visitor's bearer token. It lasts as long as the tab.

import { byId } from "./dom.js";

const KEY = "framewire-token";

let token = withStorage((storage) => storage.getItem(KEY)) ?? "";

function withStorage(action) {
  try {
    return action(sessionStorage);
  } catch {
    // A browser that blocks cookies blocks this too, and the token then lasts until a reload.
    return null;
  }
}

export const savedToken = () => token;

export function askForToken(onGiven) {
  const dialog = byId("sign-in");
  const field = byId("token");
  byId("sign-in-detail").textContent = token
    ? "The server does not know that token. Try another."
    : "Enter one of the tokens that its operator has issued.";
  dialog.onclose = () => {
    token = field.validity.valid ? field.value.trim() : "";
    field.value = "";
    withStorage((storage) => storage.setItem(KEY, token));
    onGiven();
  };
  if (!dialog.open) dialog.showModal();
}

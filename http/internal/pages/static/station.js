// Which terminal this is, and at which machine. Both are kept in the page's address, by which the server draws it.

import { $$ } from "./dom.js";
import { refresh } from "./live.js";

const memory = `cutplan machine ${document.body.dataset.line}`;

// Each tab is a terminal of its own, so that it can tell its own starts and acts from those of others.
export const terminal = (sessionStorage.terminal ??= crypto.getRandomValues(new Uint32Array(1))[0].toString(36));

export function address(name, value) {
  const url = new URL(location);
  url.searchParams.set(name, value);
  history.replaceState(null, "", url);
}

document.addEventListener("click", ({ target }) => {
  const machine = target.closest("[data-machine]")?.dataset.machine;
  if (machine === undefined) return;
  localStorage.setItem(memory, machine);
  address("machine", machine);
  location.reload();
});

address("terminal", terminal);
if ($$(".machines [data-machine]").some((button) => button.dataset.machine === localStorage.getItem(memory))) {
  address("machine", localStorage.getItem(memory));
  location.reload();
} else refresh();

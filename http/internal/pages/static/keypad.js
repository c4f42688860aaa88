// A keypad on the screen, for hands in gloves. It types into the field of its dialog that last had the focus.

import { $ } from "./dom.js";

let field;

document.addEventListener("focusin", ({ target }) => {
  if (target.matches("dialog input")) (field = target).select();
});

document.addEventListener("click", ({ target }) => {
  const key = target.closest("[data-key]")?.dataset.key;
  if (key === undefined) return;
  const dialog = target.closest("dialog");
  if (!dialog.contains(field)) field = $("input", dialog);
  const { selectionStart: from, selectionEnd: to } = field;
  field.setRangeText(key, key || from < to ? from : Math.max(from - 1, 0), to, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
});

// The field keeps the focus, so that it shows where the next key goes.
document.addEventListener("pointerdown", (event) => event.target.closest("[data-key]") && event.preventDefault());
document.addEventListener("mousedown", (event) => event.target.closest("[data-key]") && event.preventDefault());

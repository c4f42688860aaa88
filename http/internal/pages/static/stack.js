// Changes the order of a stack.

import { call } from "./api.js";
import { $, ask, element, say } from "./dom.js";
import { showFaults } from "./form.js";

const dialog = $("#stack-dialog");
const form = $("form", dialog);
const list = form.elements.pieces;
let url;

async function open(button) {
  url = button.dataset.stack;
  const { pieces } = await call("GET", url);
  $("[data-title]", form).textContent = `Stack ${button.textContent}`;
  list.replaceChildren(...pieces.map((id) => element("option", { value: id }, id)));
  list.selectedIndex = 0;
  ask(dialog);
}

function move(by) {
  const chosen = list.selectedOptions[0];
  if (by < 0) chosen?.previousElementSibling?.before(chosen);
  else chosen?.nextElementSibling?.after(chosen);
}

document.addEventListener("click", ({ target }) => {
  if (target.dataset.stack) open(target).catch((error) => say(error.message, true));
  else if (target.dataset.move) move(Number(target.dataset.move));
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    await call("PUT", url, { pieces: [...list.options].map((option) => option.value) });
    dialog.close();
    say("The stack has its new order.");
  } catch (error) {
    showFaults(form, error);
  }
});

// Changes the order of a stack.

import { call } from "./api.js";
import { $, ask, element, phrase, say } from "./dom.js";
import { onSubmit } from "./form.js";

const dialog = $("#stack-dialog");
const form = $("form", dialog);
const list = form.elements.pieces;
let url;

async function open(button) {
  url = button.dataset.stack;
  const { pieces } = await call("GET", url);
  $("[data-title]", form).textContent = `${phrase("Stack")} ${button.textContent}`;
  list.replaceChildren(...pieces.map((id) => element("option", { value: id }, id)));
  list.selectedIndex = 0;
  delete form.key;
  ask(dialog);
}

function move(by) {
  const chosen = list.selectedOptions[0];
  delete form.key;
  if (by < 0) chosen?.previousElementSibling?.before(chosen);
  else chosen?.nextElementSibling?.after(chosen);
}

document.addEventListener("click", ({ target }) => {
  if (target.dataset.stack) open(target).catch((error) => say(error.message, true));
  else if (target.dataset.move) move(Number(target.dataset.move));
});

async function save(key) {
  await call("PUT", url, { pieces: [...list.options].map((option) => option.value) }, { key });
  dialog.close();
  say(phrase("The stack has its new order."));
}

onSubmit(form, save);

// The buttons and the forms that every page of the office shares. Their attributes say what they do:
//
//   data-call, data-url   the method and the path of a request; several paths have spaces between
//   data-body, data-seen  its body, or the version of the plan that the page shows
//   data-confirm          words to agree to first, under data-title
//   data-done, data-then  what to say afterwards, or where to go
//   data-open             a dialog, whose form takes the button's data-url and data-values

import { call } from "./api.js";
import { $, $$, ask, say } from "./dom.js";
import { fill, read, showFaults } from "./form.js";
import { refresh } from "./live.js";

function confirmed(button) {
  const dialog = $("#confirm");
  $("[data-title]", dialog).textContent = button.dataset.title;
  $("[data-text]", dialog).textContent = button.dataset.confirm;
  $("[value=yes]", dialog).textContent = button.textContent;
  return ask(dialog);
}

function conclude({ done, then }) {
  if (then) return location.assign(then);
  if (done) say(done);
  return refresh();
}

async function press(button) {
  const { call: method, url, body, seen, busy } = button.dataset;
  const version = Number(button.closest("[data-version]")?.dataset.version);
  if (button.dataset.confirm && !(await confirmed(button))) return;
  button.ariaDisabled = "true";
  if (busy) say(busy);
  try {
    for (const each of url.split(" ")) await call(method, each, seen === undefined ? JSON.parse(body ?? "{}") : { version }, { patient: Boolean(busy) });
    await conclude(button.dataset);
  } catch (error) {
    say(error.message, true);
    refresh();
  }
  button.ariaDisabled = null;
}

function open(button) {
  const { open: id, url, values, title, single } = button.dataset;
  const form = $(`#${id} form`);
  if (title) $("[data-title]", form).textContent = title;
  if (url) {
    form.dataset.url = url;
    // One unit of stock has no quantity of its own.
    if (id === "stock-dialog") $$("[name=quantity], [name=unlimited]", form).forEach((e) => (e.closest(".field").hidden = single !== undefined));
    fill(form, JSON.parse(values ?? "{}"));
  }
  ask(form.closest("dialog"));
}

async function submit(form) {
  try {
    const { values, changes } = read(form);
    if (Object.keys(changes).length) await call(form.dataset.call, form.dataset.url, changes);
    fill(form, values);
    form.closest("dialog")?.close();
    conclude(form.dataset);
  } catch (error) {
    showFaults(form, error);
  }
}

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button");
  if (!button || button.ariaDisabled) return;
  if (button.dataset.call) press(button);
  else if (button.dataset.open) open(button);
  else if ("close" in button.dataset) button.closest("dialog").close();
});

document.addEventListener("submit", (event) => {
  if (!event.target.dataset.call) return;
  event.preventDefault();
  submit(event.target);
});

$$("form[data-values]").forEach((form) => fill(form, JSON.parse(form.dataset.values)));

// The buttons and the forms that every page of the office shares. Their attributes say what they do:
//
//   data-call, data-url   the method and the path of a request
//   data-body, data-seen  its body, and whether that gets the version of the plan that the page shows
//   data-confirm          words to agree to first, under data-title
//   data-done, data-then  what to say afterwards, or where to go
//   data-open             a dialog, whose form takes the button's data-url and data-values

import { call, sending } from "./api.js";
import { $, $$, agree, ask, say } from "./dom.js";
import { changesOf, fill, showFaults } from "./form.js";
import { refresh } from "./live.js";

function conclude({ done, then }) {
  if (then) return location.assign(then);
  if (done) say(done);
  return refresh();
}

async function press(button) {
  const { call: method, url, body, seen, busy, title, confirm } = button.dataset;
  const version = seen === undefined ? undefined : Number(button.closest("[data-version]").dataset.version);
  if (confirm && !(await agree(title, confirm, button.textContent))) return;
  button.ariaDisabled = "true";
  if (busy) say(busy);
  try {
    const answer = await call(method, url, { ...JSON.parse(body ?? "{}"), version }, { patient: Boolean(busy) });
    document.dispatchEvent(new CustomEvent("answered", { detail: answer }));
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

async function submit(form, key) {
  try {
    const changes = changesOf(form);
    if (Object.keys(changes).length || form.dataset.call === "POST") await call(form.dataset.call, form.dataset.url, changes, { key });
    form.closest("dialog").close();
    conclude(form.dataset);
  } catch (error) {
    showFaults(form, error);
  }
}

// The second half of a double click may meet a button that has just taken the place of the first.
document.addEventListener("click", (event) => {
  if (event.detail < 2 || !event.target.closest("[data-call], [data-open], dialog button:not([data-move]), .accept button")?.matches("button")) return;
  event.preventDefault();
  event.stopPropagation();
}, true);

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
  sending(event.target, (key) => submit(event.target, key));
});

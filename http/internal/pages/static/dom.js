// Small helpers for the document, and for the words of the page's language.

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

// element makes one. Its children may be strings, which stay text.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function svgElement(tag, attributes = {}) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) made.setAttribute(name, attributes[name]);
  return made;
}

// fillTable sets a table to a header and rows. Numbers stand at the right.
export function fillTable(table, header, rows) {
  const isNumber = header.map((_, i) => rows.every((row) => typeof row[i] === "number"));
  const line = (tag, cells) => element("tr", {}, ...cells.map((cell, i) => element(tag, { className: isNumber[i] ? "number" : "" }, String(cell))));
  table.replaceChildren(line("th", header), ...rows.map((row) => line("td", row)));
}

const phrases = JSON.parse(document.body.dataset.phrases ?? "{}");

// phrase translates a message, and fills in its %s.
export const phrase = (english, value) => (phrases[english] ?? english).replace("%s", () => value);

let fading;

// say shows a short message, and for longer if it is of a failure.
export function say(text, failed = false) {
  const message = $("#message");
  message.textContent = (failed ? "⚠ " : "✓ ") + text;
  message.classList.toggle("failed", failed);
  message.hidden = false;
  clearTimeout(fading);
  fading = setTimeout(() => (message.hidden = true), failed ? 8000 : 3000);
}

// ask opens a dialog, and resolves to the value of the button that closes it.
export function ask(dialog) {
  $("dialog[open]")?.close("");
  dialog.returnValue = "";
  dialog.showModal();
  dialog.opened = performance.now();
  return new Promise((resolve) => {
    dialog.onclose = () => dialog.open || resolve(dialog.returnValue);
  });
}

// numberIn reads a number as people type it: 12.5, 12,5 or 12 1/2. It is NaN if it is none.
export function numberIn(text) {
  const fraction = text.trim().match(/^(\d+[ -])?(\d+)\/(\d+)$/);
  if (fraction) return parseInt(fraction[1] ?? 0) + fraction[2] / fraction[3];
  // 1,250 could be either of two numbers.
  return /^\s*-?[1-9]\d{0,2},\d{3}\s*$/.test(text) ? NaN : Number(text.replace(",", "."));
}

// Small helpers for the document, and for the words of the page's language.

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

// element makes an HTML element. Its children may be strings, which stay text.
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

// fillTable sets a table to a header and rows. The columns from figuresFrom on hold figures, and are aligned right.
export function fillTable(table, header, rows, figuresFrom = Infinity) {
  const line = (tag, cells) => element("tr", {}, ...cells.map((cell, i) => element(tag, { className: i >= figuresFrom ? "number" : "" }, cell)));
  table.replaceChildren(line("th", header), ...rows.map((row) => line("td", row)));
}

const phrases = JSON.parse(document.documentElement.dataset.phrases);

// phrase translates a text, and fills in each %s and %d.
export const phrase = (english, ...values) => (phrases[english] ?? english).replace(/%[sd]/g, () => values.shift());

// capital gives a text a capital letter, unless its first word is the name of a file or a piece.
export const capital = (text) => text.replace(/^\p{Ll}(?=\p{L}*(\s|$))/u, (letter) => letter.toUpperCase());

let fading;

// say shows a message for a few seconds, and a failure for longer.
export function say(text, failed = false) {
  const message = $("#message");
  message.textContent = (failed ? "⚠ " : "✓ ") + capital(text);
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

// agree asks for a yes in the dialog that every page of the office has.
export function agree(title, text, yes) {
  const dialog = $("#confirm");
  [$("[data-title]", dialog).textContent, $("[data-text]", dialog).textContent, $("[value=yes]", dialog).textContent] = [title, text, yes];
  return ask(dialog);
}

// save gives the visitor a file.
export function save(blob, name) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

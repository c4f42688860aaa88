// Moves values between a form and JSON. An input's name is its path, as in "rules.trim.left".

import { sending } from "./api.js";
import { $, $$, capital, element } from "./dom.js";
import { figureText, lengthIn, notANumberText, numberIn } from "./numbers.js";

const inputsOf = (form) => $$(":is(input, select, textarea)[name]", form).filter((input) => !input.disabled);
const isEmpty = (value) => value === undefined || value === null || (typeof value === "object" && Object.values(value).every(isEmpty));
const stateOf = (input) => (input.type === "checkbox" ? input.checked : input.value);

function valueAt(values, { name, dataset, type }) {
  let value = name.split(".").reduce((within, key) => within?.[key], values);
  if ("list" in dataset) return value?.join(type === "textarea" ? "\n" : ", ");
  if (Array.isArray(value)) [value] = value; // one field may stand for a pair
  return typeof value === "number" && "number" in dataset ? figureText(value, dataset.number, dataset.scale) : value;
}

function setAt(values, [key, ...rest], value) {
  values[key] = rest.length ? setAt(values[key] ?? (/^\d/.test(rest[0]) ? [] : {}), rest, value) : value;
  return values;
}

// fill shows values in a form. changesOf later compares the form with them.
export function fill(form, values) {
  form.values = values;
  delete form.key;
  clearFaults(form);
  for (const input of $$(":is(input, select, textarea)[name]", form)) {
    const value = valueAt(values, input);
    if (input.type === "checkbox") input.checked = value ?? input.dataset.default === "true";
    else input.value = value ?? "";
    if (input.tagName === "SELECT" && input.selectedIndex < 0) input.append(element("option", { value, selected: true }, String(value)));
    input.was = stateOf(input);
  }
}

// notANumber is the error for an input whose text cannot be read.
export const notANumber = (field) => Object.assign(new Error(), { faults: [{ field, message: notANumberText }] });

function valueOf(input) {
  const { number: kind, scale = 1 } = input.dataset;
  if (input.type === "checkbox") return input.checked;
  if (input.value.trim() === "") return null;
  if ("list" in input.dataset) return input.value.split(input.type === "textarea" ? "\n" : /[,;]/).map((text) => text.trim()).filter(Boolean);
  if (!kind) return input.value.trim();
  const value = kind === "length" ? lengthIn(input.value) : Number((numberIn(input.value) * scale).toPrecision(12));
  if (Number.isFinite(value)) return value;
  throw notANumber(input.name);
}

// changesOf returns what was changed in a form, with null for what was cleared. A top-level object with a changed
// part is sent whole, unless isMerged says that the server merges parts. A list is always sent whole.
export function changesOf(form, { isMerged = false } = {}) {
  const [values, changes, paths] = [structuredClone(form.values), {}, []];
  for (const input of inputsOf(form).filter((input) => stateOf(input) !== input.was)) {
    const keys = input.name.split(".");
    setAt(values, keys, valueOf(input));
    paths.push(isMerged ? keys.filter((key) => !/^\d/.test(key)) : keys.slice(0, 1));
  }
  const valueAtPath = (path) => path.reduce((within, key) => within[key], values);
  for (const path of paths) {
    // A part with nothing left in it, such as a week with no shifts, goes as a whole.
    const emptied = path.findIndex((_, i) => isEmpty(valueAtPath(path.slice(0, i + 1))));
    setAt(changes, emptied < 0 ? path : path.slice(0, emptied + 1), emptied < 0 ? valueAtPath(path) : null);
  }
  return changes;
}

function clearFaults(form) {
  $$(".fault", form).forEach((e) => e.remove());
  $$("[aria-invalid]", form).forEach((e) => e.removeAttribute("aria-invalid"));
  $(".alarm", form)?.toggleAttribute("hidden", true);
}

// showFaults puts each of a problem's faults beside its input, and the rest at the form's end. The first is brought into view.
export function showFaults(form, error) {
  clearFaults(form);
  const placed = (error.faults ?? []).filter(({ field, message }) => {
    const input = inputsOf(form).find(({ name }) => `${name}.`.startsWith(`${field.replace(/\[\d+\]$/, "")}.`));
    input?.setAttribute("aria-invalid", true);
    input?.closest(".field > *, .row")?.append(element("small", { className: "fault", role: "alert" }, capital(message)));
    return input;
  });
  if (placed.length === 0 || placed.length < error.faults.length) Object.assign($(".alarm", form), { textContent: capital(error.message), hidden: false });
  $("[aria-invalid]", form)?.focus();
  $("[aria-invalid], .alarm:not([hidden])", form).scrollIntoView({ block: "center" }); // the bar of buttons may hide it
}

// onSubmit calls send with the form's key in place of submitting the form, and shows the faults of a refusal.
export function onSubmit(form, send) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    sending(form, send).catch((error) => showFaults(form, error));
  });
}

// Moves values between a form and JSON. An input's name is its path, as in "rules.trim.left".

import { $, $$, element, numberIn } from "./dom.js";

const inputsOf = (form) => $$("input[name], select[name]", form).filter((input) => !input.disabled);
const isEmpty = (value) => value === undefined || (typeof value === "object" && Object.values(value).every(isEmpty));

function valueAt(values, { name, dataset }) {
  const value = name.split(".").reduce((within, key) => within?.[key], values);
  if ("list" in dataset) return value?.join(", ");
  return Array.isArray(value) ? value[0] : value; // one field may stand for a pair
}

function setAt(values, [key, ...rest], value) {
  if (rest.length) value = setAt(values[key] ?? (/^\d/.test(rest[0]) ? [] : {}), rest, value);
  if (isEmpty(value)) delete values[key];
  else values[key] = value;
  return values;
}

// fill shows values in a form. What it then sends is measured against them.
export function fill(form, values) {
  form.values = values;
  clearFaults(form);
  for (const input of $$("input[name], select[name]", form)) {
    const value = valueAt(values, input);
    if (input.type === "checkbox") input.checked = value ?? input.dataset.default === "true";
    else input.value = value ?? "";
    if (input.tagName === "SELECT" && input.selectedIndex < 0) input.append(element("option", { value, selected: true }, String(value)));
    input.was = input.type === "checkbox" ? input.checked : input.value;
  }
}

function valueOf(input) {
  if (input.type === "checkbox") return input.checked;
  if (input.value.trim() === "") return undefined;
  if ("list" in input.dataset) return input.value.split(/[,;]/).map((text) => text.trim()).filter(Boolean);
  if (!("number" in input.dataset)) return input.value.trim();
  const value = numberIn(input.value);
  if (Number.isFinite(value)) return value;
  throw Object.assign(new Error(), { faults: [{ field: input.name, message: "This is not a number such as 12.5" }] });
}

// read returns the form's values, and those of its outermost ones that were changed. One that was cleared has its empty value.
export function read(form) {
  const values = structuredClone(form.values);
  const changes = {};
  for (const input of inputsOf(form).filter((input) => (input.type === "checkbox" ? input.checked : input.value) !== input.was)) {
    const keys = input.name.split(".");
    setAt(values, keys, valueOf(input));
    changes[keys[0]] = values[keys[0]] ?? (keys.length > 1 ? {} : emptyFor(form, input));
  }
  return { values, changes };
}

// In a line's settings a null keeps the old value, so a default is named instead.
function emptyFor(form, input) {
  if (form.dataset.call !== "PUT" || input.name === "horizon_days") return null;
  return "number" in input.dataset ? 0 : "";
}

function clearFaults(form) {
  $$(".fault", form).forEach((e) => e.remove());
  $$("[aria-invalid]", form).forEach((e) => e.removeAttribute("aria-invalid"));
  $(".alarm", form)?.toggleAttribute("hidden", true);
}

// showFaults puts each of a problem's faults beside its input, and the rest at the form's end.
export function showFaults(form, error) {
  clearFaults(form);
  const placed = (error.faults ?? []).filter(({ field, message }) => {
    const input = inputsOf(form).find(({ name }) => `${name}.`.startsWith(`${field.replace(/\[\d+\]$/, "")}.`));
    input?.setAttribute("aria-invalid", true);
    input?.closest(".field > *, .row")?.append(element("small", { className: "fault", role: "alert" }, message));
    return input;
  });
  $("[aria-invalid]", form)?.focus();
  $("[aria-invalid]", form)?.scrollIntoView({ block: "center" }); // the bar of buttons may hide it
  if (placed.length === 0 || placed.length < error.faults.length) Object.assign($(".alarm", form), { textContent: error.message, hidden: false });
}

// The box that offers stock for the materials that have none. What it holds goes to the server as a list of one row.

import { $, $$, capital, phrase } from "./dom.js";
import { figureText } from "./numbers.js";
import { Source } from "./source.js";

const maxNamed = 12;
const box = $("#lacking");
const inputs = $$("[data-field]");
const usual = JSON.parse(box?.dataset.values ?? "{}");

inputs.forEach((input) => (input.value = usual[input.dataset.field] ? figureText(usual[input.dataset.field], input.dataset.number) : ""));

// supply returns the list, if the box is shown and ticked.
export function supply() {
  if (!box || box.hidden || !$("#supply").checked) return undefined;
  const source = Source.blank("", [...inputs.map((input) => input.dataset.field), "quantity"], "stock");
  source.edit().cells[3] = { ...[...inputs.map((input) => input.value), "1"] };
  return Object.assign(source, { supply: true });
}

// offerSupply reports whether that changes what is to be sent.
export function offerSupply(materials) {
  if (!box) return false;
  const wasHidden = box.hidden;
  box.hidden = !materials.length;
  $("#materials").textContent = materials.slice(0, maxNamed).filter(Boolean).join(", ") + (materials.length > maxNamed ? " …" : "");
  return box.hidden !== wasHidden;
}

// checkSupply shows what is wrong with the list, as the server has read it, and returns the input that is at fault.
export function checkSupply(source) {
  if (!box) return undefined;
  const empty = source && inputs.find((input) => input.required && !input.value.trim());
  const { column = 0, message = source?.read.problem } = source?.tables[0]?.faults[0] ?? {};
  const wrong = empty ?? (message && (inputs[column] ?? inputs[0]));
  inputs.forEach((input) => (input.ariaInvalid = input === wrong ? "true" : null));
  $(".fault", box).textContent = empty ? phrase("Fill this in, or clear the tick.") : capital(message ?? "");
  return wrong;
}

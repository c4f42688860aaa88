// The box that offers stock for the materials that have none. What it holds goes to the server as a list.

import { $, $$, capital, phrase } from "./dom.js";
import { figureText } from "./numbers.js";
import { Source } from "./source.js";

// maxRows materials have rows of their own. The others get the size of the first.
const maxRows = 40;
const firstNumber = 3; // the number of the list's first row, after its sep= line and its header

const box = $("#lacking");
const usual = JSON.parse(box?.dataset.values ?? "{}");
const rows = new Map(); // by material, so that what was typed comes back with it
let offered = [];

const inputsOf = (material) => $$("input", rows.get(material));

function rowFor({ name, words }) {
  if (rows.has(name)) return rows.get(name);
  const row = $("template", box).content.firstElementChild.cloneNode(true);
  $("strong", row).textContent = words;
  for (const input of $$("input", row)) input.value = usual[input.dataset.field] ? figureText(usual[input.dataset.field], input.dataset.number) : "";
  return rows.set(name, row).get(name);
}

// supply returns the list, if the box is shown and ticked.
export function supply() {
  if (!offered.length || !$("#supply").checked) return undefined;
  const source = Source.blank("", [...inputsOf(offered[0]).map((input) => input.dataset.field), "material", "quantity"], "stock");
  offered.forEach((material, i) => (source.edit().cells[firstNumber + i] = { ...[...inputsOf(material).map((input) => input.value), material, "1"] }));
  return Object.assign(source, { supply: true });
}

// offerSupply shows a row for each material, and reports whether that changes what is to be sent.
export function offerSupply(materials) {
  const names = materials.slice(0, maxRows).map(({ name }) => name);
  if (!box || JSON.stringify(names) === JSON.stringify(offered)) return false;
  $("#materials").replaceChildren(...materials.slice(0, maxRows).map(rowFor));
  [offered, box.hidden] = [names, !names.length];
  return true;
}

// checkSupply shows what is wrong with the list, as the server has read it, and returns the input that is at fault.
export function checkSupply(source) {
  if (!box) return undefined;
  const inputs = $$("#materials input");
  const empty = source && inputs.find((input) => input.required && !input.value.trim());
  const { row = firstNumber, column = 0, message = source?.read.problem } = source?.tables[0]?.faults[0] ?? {};
  const wrong = empty ?? (message && (inputsOf(offered[row - firstNumber])[column] ?? inputs[0]));
  inputs.forEach((input) => (input.ariaInvalid = input === wrong ? "true" : null));
  $(".fault", box).textContent = empty ? phrase("Fill this in, or clear the tick.") : capital(message ?? "");
  return wrong;
}

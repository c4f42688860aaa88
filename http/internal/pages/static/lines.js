// Creates a line from a preset.

import { call } from "./api.js";
import { $, $$, ask, phrase } from "./dom.js";
import { notANumber, onSubmit, showFaults } from "./form.js";
import { lengthIn, lengthText } from "./numbers.js";

const form = $("#line-dialog form");
const { id, unit, kerf } = form.elements;
let settings;

function showUnit() {
  const usual = settings[unit.value].rules.kerf;
  kerf.value = usual ? lengthText(usual, unit.value) : "";
  $("#kerf-field").hidden = !kerf.value;
}

function choose(button) {
  settings = JSON.parse(button.dataset.settings);
  $("[data-title]", form).textContent = button.dataset.title;
  id.value = button.dataset.preset;
  for (const option of unit.options) option.disabled = !settings[option.value];
  unit.value = "mm";
  delete form.key;
  showUnit();
  ask($("#line-dialog"));
  id.select();
}

async function create(key) {
  const name = id.value.trim();
  const home = `/lines/${encodeURIComponent(name)}`;
  const body = structuredClone(settings[unit.value]);
  if (body.rules.kerf) body.rules.kerf = lengthIn(kerf.value, unit.value);
  if (Number.isNaN(body.rules.kerf)) return showFaults(form, notANumber("kerf"));
  // A PUT would change a line of that name.
  const [current, archived] = await Promise.all([false, true].map((archived) => call("GET", `/api/v1/lines?archived=${archived}&limit=10000`)));
  if ([...current.lines, ...archived.lines].some((line) => line.id === name)) return showFaults(form, { faults: [{ field: "id", message: phrase("There is already a line of this name.") }] });
  await call("PUT", `/api/v1${home}`, body, { key });
  location.assign(`${home}/enter/order`);
}

$$("[data-preset]").forEach((button) => button.addEventListener("click", () => choose(button)));
unit.addEventListener("change", showUnit);
onSubmit(form, create);

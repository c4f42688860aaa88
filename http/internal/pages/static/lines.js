// Creates a line from a preset.

import { call } from "./api.js";
import { $, $$, ask, numberIn } from "./dom.js";
import { showFaults } from "./form.js";

const form = $("#line-dialog form");
const { id, unit, kerf } = form.elements;
let settings;

function showUnit() {
  kerf.value = settings[unit.value].rules.kerf ?? "";
  $("#kerf-field").hidden = !kerf.value;
}

function choose(button) {
  settings = JSON.parse(button.dataset.settings);
  $("[data-title]", form).textContent = button.dataset.title;
  id.value = button.dataset.preset;
  for (const option of unit.options) option.disabled = !settings[option.value];
  unit.value = "mm";
  showUnit();
  ask($("#line-dialog"));
  id.select();
}

async function create() {
  const name = id.value.trim();
  const home = `/lines/${encodeURIComponent(name)}`;
  const body = structuredClone(settings[unit.value]);
  const refuse = (field, message) => showFaults(form, { faults: [{ field, message }] });
  if (body.rules.kerf) body.rules.kerf = numberIn(kerf.value);
  if (Number.isNaN(body.rules.kerf)) return refuse("kerf", "This is not a number such as 3.2");
  // A PUT would change a line of that name.
  if (await call("GET", `/api/v1${home}`).catch(() => false)) return refuse("id", "There is already a line of this name.");
  try {
    await call("PUT", `/api/v1${home}`, body);
    location.assign(`${home}/enter/order`);
  } catch (error) {
    showFaults(form, error);
  }
}

$$("[data-preset]").forEach((button) => button.addEventListener("click", () => choose(button)));
unit.addEventListener("change", showUnit);
form.addEventListener("submit", (event) => (event.preventDefault(), create()));

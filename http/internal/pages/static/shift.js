// Pins a shift's work, and offers its papers and files.

import { call, fetchFile, path } from "./api.js";
import { $, $$, phrase, save } from "./dom.js";
import { onSubmit, showFaults } from "./form.js";

const form = $("#shift form");
const { machine, until } = form.elements;
let query;

// momentOf reads a time on the line's clock, which need not be this browser's.
function momentOf(text) {
  const zone = new Intl.DateTimeFormat("en", { timeZone: form.dataset.zone || undefined, timeZoneName: "longOffset" });
  return `${text}:00${zone.format(new Date(`${text}Z`)).match(/[+-]\d\d:\d\d/) ?? "Z"}`;
}

const urlOf = (format) => `${path("plan")}?${new URLSearchParams({ ...query, format })}`;

async function pin(key) {
  const { stock } = await call("POST", path("pins"), { machine: machine?.value, until: momentOf(until.value) }, { key });
  // The papers go by the last of these layouts, since the forecast moves on while they are printed.
  query = { machine: machine?.value ?? "", through: stock.at(-1) };
  $$("a[data-format]", form).forEach((link) => (link.href = urlOf(link.dataset.format)));
  $("#papers p").textContent = stock.length ? phrase("Pinned layouts: %d.", stock.length) : phrase("No layout begins before then.");
  $("#papers .row").hidden = !stock.length;
  $("#papers").hidden = false;
}

onSubmit(form, pin);
form.addEventListener("input", () => ($("#papers").hidden = true));
$("#shift").addEventListener("close", () => (($("#papers").hidden = true), delete form.key));
$$("button[data-format]", form).forEach((button) => button.addEventListener("click", () =>
  fetchFile(urlOf(button.dataset.format)).then(({ file, name }) => save(file, name), (error) => showFaults(form, error))));

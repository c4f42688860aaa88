// The dialog for papers and files. A file for a machine is pinned as it is handed over.

import { call, fetchFile, path, sending } from "./api.js";
import { $, $$, phrase, save, say } from "./dom.js";
import { showFaults } from "./form.js";
import { rememberLabels } from "./labels.js";

const form = $("#files form");
const { format, machine, pattern } = form.elements;
const isForMachine = () => "machine" in format.selectedOptions[0].dataset;

function showWhatApplies() {
  for (const part of $$("[data-for]", form)) {
    part.hidden = !part.dataset.for.split(" ").includes(isForMachine() ? "machine" : format.value);
    $$("[name]", part).forEach((input) => (input.disabled = part.hidden));
  }
}

// The file is fetched before its layouts are pinned, so that a refused file pins nothing. It is not saved if the layouts have changed meanwhile.
async function download(key) {
  try {
    const { file, name, version } = await fetchFile(`${form.action}?${new URLSearchParams(new FormData(form))}`);
    if (isForMachine() && $("#pin")?.checked) {
      await call("POST", path("pins"), { version, pattern: pattern?.value, machine: machine?.value }, { key: `${key}-${version}` });
      say(phrase("It stays as it is, for as long as it can be cut."));
    }
    save(file, name);
    delete form.key;
    $("#files").close();
  } catch (error) {
    showFaults(form, error);
  }
}

format.addEventListener("change", showWhatApplies);
form.addEventListener("submit", (event) => {
  const { labels, dpi } = Object.fromEntries(new FormData(form));
  if (labels) rememberLabels({ format: format.value, labels, dpi });
  if (["pdf", "labels", "picking", "svg"].includes(format.value)) return $("#files").close(); // these open in a tab
  event.preventDefault();
  sending(form, download);
});
showWhatApplies();

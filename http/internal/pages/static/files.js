// The dialog for papers and files. A file for a machine is pinned as it is handed over.

import { call, fetchFile, path, sending } from "./api.js";
import { $, $$, phrase, save, say } from "./dom.js";
import { showFaults } from "./form.js";

const form = $("#files form");
const { format, machine, pattern } = form.elements;
const isForMachine = () => "machine" in format.selectedOptions[0].dataset;

function showWhatApplies() {
  $$("[data-for]", form).forEach((part) => (part.hidden = !part.dataset.for.split(" ").includes(isForMachine() ? "machine" : format.value)));
}

// The file is fetched first, so that one that is refused pins nothing, and is kept back if its layouts have changed since.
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
  if (["pdf", "labels", "picking", "svg"].includes(format.value)) return $("#files").close(); // these open in a tab
  event.preventDefault();
  sending(form, download);
});
showWhatApplies();

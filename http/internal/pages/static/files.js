// The dialog for papers and files. A file for a machine is pinned as it is handed over.

import { call, path, request, sending } from "./api.js";
import { $, $$, phrase, save, say } from "./dom.js";
import { showFaults } from "./form.js";

const form = $("#files form");
const { format, pattern } = form.elements;
const isForMachine = () => "machine" in format.selectedOptions[0].dataset;

function showWhatApplies() {
  $$("[data-for]", form).forEach((part) => (part.hidden = !part.dataset.for.split(" ").includes(isForMachine() ? "machine" : format.value)));
}

// The file is fetched first, so that one that is refused pins nothing, and is kept back if its layouts have changed since.
async function download(key) {
  try {
    const response = await request("GET", `${form.action}?${new URLSearchParams(new FormData(form))}`, undefined, { patient: true });
    const [file, version] = [await response.blob(), Number(response.headers.get("ETag").match(/\d+/))];
    if (isForMachine() && $("#pin")?.checked) {
      await call("POST", path("pins"), { version, pattern: pattern?.value }, { key: `${key}-${version}` });
      say(phrase("It stays as it is, for as long as it can be cut."));
    }
    save(file, decodeURIComponent(response.headers.get("Content-Disposition")?.match(/filename="?([^";]+)/)?.[1] ?? "plan.json"));
    delete form.key;
    $("#files").close();
  } catch (error) {
    showFaults(form, error);
  }
}

format.addEventListener("change", showWhatApplies);
form.addEventListener("submit", (event) => {
  if (["pdf", "labels", "svg"].includes(format.value)) return $("#files").close(); // these open in a tab
  event.preventDefault();
  sending(form, download);
});
showWhatApplies();

import { $, call, newKey, refresh, say } from "./live.js";

async function post(segments, body) {
  try {
    await call(segments, { method: "POST", body, key: newKey() });
  } catch (error) {
    say(error.message, true);
  }
  refresh();
}

$("#replan")?.addEventListener("submit", (event) => {
  event.preventDefault();
  const mode = event.submitter.value;
  post(["runs"], mode === "full" ? { mode, time_limit: event.target.elements.time_limit.value } : { mode });
});

document.addEventListener("click", (event) => {
  const run = event.target.dataset.cancel;
  if (run) post(["runs", run, "cancel"]);
});

// A run's progress makes no events.
setInterval(() => $("[data-running]") && !document.hidden && refresh(), 700);

// Files are first tried with dry_run, so that the planner sees how they were read before anything is recorded.
async function upload(dryRun) {
  const form = $("#import");
  const body = new FormData();
  const query = new URLSearchParams({ dry_run: dryRun });
  for (const [name, value] of new FormData(form)) {
    if (name === "file") body.append(name, value);
    else for (const line of value.split("\n")) if (line.trim()) query.append(name, line.trim());
  }
  $("#confirm").hidden = true;
  if (!form.elements.file.files.length) return;
  let text;
  try {
    const answer = await call(["imports"], { method: "POST", body, query });
    const isWarning = (note) => note.startsWith("warning: ");
    const notes = [...answer.notes.filter(isWarning).map((note) => `⚠ ${note}`), ...answer.notes.filter((note) => !isWarning(note))];
    text = [dryRun ? "This would record:" : "✓ Recorded:", ...answer.summary.map((line) => `  ${line}`), "", ...notes].join("\n");
    $("#confirm").hidden = !dryRun;
    if (!dryRun) form.reset();
  } catch (error) {
    text = `⚠ Nothing was imported.\n${error.message}`;
  }
  Object.assign($("#receipt"), { textContent: text, hidden: false });
  $("#confirm").scrollIntoView({ block: "nearest" });
}

if ($("#import")) {
  $("#import").addEventListener("change", () => upload(true));
  $("#import").addEventListener("submit", (event) => {
    event.preventDefault();
    upload($("#confirm").hidden);
  });
  // The whole page takes the drop: a near miss would otherwise open the file in its place.
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      $("#drop").classList.toggle("over", type === "dragover");
      if (type !== "drop") return;
      $("#import").elements.file.files = event.dataTransfer.files;
      upload(true);
    });
  }
}

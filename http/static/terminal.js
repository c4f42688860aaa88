import { $, call, isOnline, newKey, refresh, say } from "./live.js";

// Taps are ignored for this long after an action, so that the second half of a double tap meets nothing.
const settleTime = 500;
// A scanner types faster than this; after a longer pause a new code begins.
const scanGap = 300;

const work = () => $("#work").dataset;
let busy = false;
let step = 0;
let shownCuts, found;

async function act(done, segments, body) {
  if (busy) return;
  if (!isOnline()) return say("Offline: this was not recorded.", true);
  busy = true;
  try {
    await call(segments, { method: "POST", body, key: newKey() });
    say(done);
  } catch (error) {
    say(error.message, true);
  }
  await refresh();
  setTimeout(() => (busy = false), settleTime);
}

// ask opens a dialog, and resolves to the value of the button that closes it.
function ask(dialog, name) {
  $("dialog[open]")?.close("");
  dialog.querySelectorAll("[data-name]").forEach((e) => (e.textContent = name));
  dialog.returnValue = "";
  dialog.showModal();
  dialog.opened = performance.now();
  return new Promise((resolve) => {
    dialog.onclose = () => dialog.open || resolve(dialog.returnValue);
  });
}

function draw() {
  const steps = [...document.querySelectorAll("#cuts [data-part]")];
  const cuts = work().stock + steps.map((e) => e.textContent).join();
  if (cuts !== shownCuts) [shownCuts, step] = [cuts, 0];
  step = Math.max(0, Math.min(step, steps.length - 1));
  steps.forEach((e, i) => (e.hidden = i !== step));
  document.querySelectorAll("#work [data-piece]").forEach((e) => e.classList.toggle("found", e.dataset.piece === found));
  document.querySelectorAll("#plate .part, #plate .now, #plate .due").forEach((e) => e.remove());
  if (!steps.length) return;

  const svg = $("#plate svg");
  const lines = [...svg.querySelectorAll(".cut")];
  const { part: points, first, end, from, to } = steps[step].dataset;
  lines.forEach((e, i) => e.classList.toggle("done", i < first));
  const part = document.createElementNS(svg.namespaceURI, "polygon");
  Object.entries({ class: "part", points }).forEach((pair) => part.setAttribute(...pair));
  const now = lines.slice(first, end).map((e) => e.cloneNode());
  now.forEach((e) => e.setAttribute("class", "now"));
  // A step's pieces are outlined on top, since on a vehicle others may hide them.
  const rows = [...document.querySelectorAll("#pieces [data-piece]")];
  rows.forEach((e, i) => e.classList.toggle("due", from <= i && i < to));
  const ids = rows.slice(from, to).map((e) => e.dataset.piece);
  const due = [...svg.querySelectorAll(".piece")].filter((e) => ids.includes(e.dataset.piece)).map((e) => e.cloneNode());
  due.forEach((e) => e.setAttribute("class", "due"));
  if (!found) rows.slice(from, to).reverse().forEach((e) => e.scrollIntoView({ block: "nearest" }));
  svg.append(...due, part, ...now);
}

function sizeOf({ length, width, height }) {
  return height ? [length, width, height].filter(Boolean).map((side) => Number(side.toFixed(6))).join(" × ") : `${width} wide`;
}

async function showPiece(id) {
  let piece;
  try {
    // Labels percent-encode what a scanner cannot type.
    piece = await call(["pieces", id]).catch((error) => (id.includes("%") ? call(["pieces", decodeURIComponent(id)]) : Promise.reject(error)));
  } catch (error) {
    return say(error.status === 404 ? `There is no piece ${id} on this line.` : error.message, true);
  }
  found = piece.id;
  draw();
  $("#pieces .found")?.scrollIntoView({ block: "nearest" });
  $("#piece-name").textContent = piece.label ? `${piece.label} (${piece.id})` : piece.id;
  $("#piece-facts").textContent = [
    `${sizeOf(piece)}${piece.material ? `, ${piece.material}` : ""}`,
    `Order ${piece.order}${piece.stack ? `, rack ${piece.stack}` : ""}`,
    `State: ${piece.state}${piece.stock ? `, on ${piece.stock}` : ""}`,
  ].join("\n");
  $("#piece-broke").disabled = !["started", "cut"].includes(piece.state);
  if (await ask($("#piece-dialog"))) act(`${piece.id} is recorded as broken.`, ["pieces", piece.id, "breakage"]);
}

async function reportDefect(event) {
  const { stock, state, width, height } = work();
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform($("#plate svg").getScreenCTM().inverse());
  if (!$("#defect-dialog") || $("#plate:is(.stretched, .vehicle)") || at.x < 0 || at.x > width || at.y < 0 || at.y > height) return;
  // A finger is good to about a hundredth of the plate, so the defect starts out that large.
  const size = Number((width / 100).toPrecision(1));
  const corner = (centre) => Math.max(0, Number((centre - size / 2).toFixed(size < 10 ? 2 : 0)));
  const fields = $("#defect-dialog form").elements;
  const defect = { x: corner(at.x), y: corner(height - at.y), width: size, height: size };
  for (const name in defect) fields[name].value = defect[name];
  $("#defect-late").hidden = state !== "started";
  if (!(await ask($("#defect-dialog"), stock))) return;
  for (const name in defect) defect[name] = fields[name].valueAsNumber;
  act(`The defect on ${stock} is recorded.`, ["stock", stock, "defects"], defect);
}

const actions = {
  start: ({ start, version }) => act(`${start} is started.`, ["stock", start, "start"], { version: Number(version) }),
  finish: ({ stock }) => act(`${stock} is finished.`, ["stock", stock, "finish"]),
  scrap: async ({ stock }) => (await ask($("#scrap-dialog"), stock)) && act(`${stock} is scrapped.`, ["stock", stock, "scrap"]),
  broken() {
    $("#choices").replaceChildren($("#made").content.cloneNode(true));
    ask($("#broken-dialog"));
  },
  async find() {
    const form = $("#find-dialog form");
    form.reset();
    if (await ask($("#find-dialog"))) showPiece(form.elements.id.value.trim());
  },
  back: () => (step--, (found = undefined), draw()),
  forward: () => (step++, (found = undefined), draw()),
};

document.addEventListener("click", (event) => {
  const { target } = event;
  const dialog = target.closest("dialog");
  // The second half of a double tap lands on the dialog that the first half opened.
  if (dialog && event.detail > 0 && performance.now() - dialog.opened < settleTime) return event.preventDefault();
  const piece = target.closest("#choices [data-piece], #pieces [data-piece]");
  const action = actions[target.closest("#work button:enabled")?.id];
  if (piece) showPiece(piece.dataset.piece);
  else if (action) action({ ...work() });
  else if (target.closest("#plate")) reportDefect(event);
});

// Actions are on function keys, which no barcode holds.
const keys = { F2: "start", F4: "finish", F8: "broken", F9: "scrap", ArrowLeft: "back", ArrowRight: "forward" };
let scanned = "";
let scannedAt = 0;

document.addEventListener("keydown", (event) => {
  if (event.target.matches("input") || (event.ctrlKey && !event.altKey) || event.metaKey) return;
  if (event.timeStamp - scannedAt > scanGap) scanned = "";
  if (keys[event.key] && !$("dialog[open]")) {
    event.preventDefault();
    if (!event.repeat || event.key.startsWith("Arrow")) $(`#${keys[event.key]}`)?.click();
  } else if (event.key.length === 1 && (event.key !== " " || scanned)) {
    event.preventDefault();
    [scanned, scannedAt] = [scanned + event.key, event.timeStamp];
  } else if ((event.key === "Enter" || event.key === "Tab") && scanned) {
    event.preventDefault(); // the scanner's Enter must not press the button that has the focus
    showPiece(scanned);
    scanned = "";
  }
});

document.addEventListener("swapped", draw);
draw();

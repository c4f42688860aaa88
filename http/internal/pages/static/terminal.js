// What the operator does at the terminal: by its buttons, its keys and a scanner.

import { call, fetchFile, path } from "./api.js";
import { $, $$, ask, element, phrase, save, say } from "./dom.js";
import "./keypad.js";
import { lastLabels } from "./labels.js";
import { isOnline, refresh } from "./live.js";
import { lengthIn, lengthText, notANumberText } from "./numbers.js";
import { address, terminal } from "./station.js";
import { pointOut, stepBy } from "./steps.js";

// Taps are ignored for this long after an action, so that the second half of a double tap meets nothing.
const settleTime = 500;
// A scanner types faster than this; after a longer pause a new code begins.
const scanGap = 300;

const work = () => $("#work").dataset;
const states = {
  waiting: phrase("waiting"), unplaced: phrase("unplaced"), planned: phrase("planned"),
  started: phrase("started"), cut: phrase("cut"), cancelled: phrase("cancelled"),
};

// act posts an action. If that is recorded, it shows the text done and calls then; if it is refused, it returns the faults in its fields.
async function act(done, segments, body, then) {
  let faults;
  if (document.body.ariaBusy) return;
  if (!isOnline()) return say(`${phrase("Offline")}. ${phrase("Not recorded.")}`, true);
  document.body.ariaBusy = "true";
  try {
    await call("POST", path(...segments), body, { headers: { "Cutplan-Terminal": terminal } });
    say(done);
    then?.();
  } catch (error) {
    say(error.status ? `${phrase("Not recorded.")} ${error.message}` : error.message, true);
    faults = error.faults;
  }
  await refresh();
  setTimeout(() => (document.body.ariaBusy = null), settleTime);
  return faults;
}

function askAbout(id, name) {
  $(`${id} [data-name]`).textContent = name;
  return ask($(id));
}

// show puts another layout on the screen: one that is under way, or one to start out of turn.
function show(stock) {
  $("dialog[open]")?.close("");
  address("stock", stock);
  refresh();
}

// sizeOf leaves out the height of a bar, which only stands in for one.
function sizeOf({ length, width, height }) {
  return [length, width, "bars" in document.body.dataset ? 0 : height].filter(Boolean).map((side) => lengthText(side)).join(" × ");
}

async function showPiece(id) {
  if (!id.includes(":")) return offerMatches(id); // every piece's id begins with its order's
  let piece;
  try {
    // Labels percent-encode what a scanner cannot type.
    piece = await call("GET", path("pieces", id)).catch((error) => (id.includes("%") ? call("GET", path("pieces", decodeURIComponent(id))) : Promise.reject(error)));
  } catch (error) {
    return error.status === 404 ? offerMatches(id) : say(error.message, true);
  }
  pointOut(piece.id);
  $("#piece-name").textContent = piece.label ? `${piece.label} (${piece.id})` : piece.id;
  $("#piece-facts").textContent = [
    [sizeOf(piece), piece.material],
    [phrase("Order %s", piece.order), piece.stack && phrase("stack %s", piece.stack)],
    [states[piece.state] ?? piece.state, piece.stock],
    Object.entries(piece.fields ?? {}).map(([name, text]) => `${name}: ${text}`),
  ].map((facts) => facts.filter(Boolean).join(", ")).join("\n");
  $("#piece-broke").disabled = !["started", "cut"].includes(piece.state);
  $("#breakage").hidden = $("#piece-broke").disabled || $("#piece-broke").hidden;
  $("#recent").replaceChildren($("#reasons").content.cloneNode(true));
  const form = $("#piece-dialog form");
  form.reset();
  if (!(await ask($("#piece-dialog")))) return;
  const remade = piece.group ? await askAbout("#block-dialog", `${piece.label ?? piece.id}, ${piece.group}`) : "piece";
  const report = { reason: form.elements.reason.value, rush: !form.elements.waits.checked, block: remade === "block" };
  if (remade) act(phrase("%s is recorded as broken.", piece.id), ["pieces", piece.id, "breakage"], report);
}

async function finish({ stock, book }) {
  $("#finish-dialog .list").replaceChildren($("#leaves").content.cloneNode(true));
  const rows = $$("#finish-dialog fieldset");
  const answer = rows.length ? await ask($("#finish-dialog")) : "finish";
  const remnants = rows.map(({ dataset: { remnant: id }, elements }) => (elements.waste.checked ? { id, keep: false } : { id, location: elements.location.value }));
  const kept = remnants.filter(({ keep }) => keep !== false).map(({ id }) => ["stock", id]);
  const print = () => answer === "labels" && kept.length && open(`${path("labels")}?${new URLSearchParams([...kept, ...Object.entries(lastLabels())])}`);
  if (answer) act(phrase("%s is finished.", stock), ["stock", stock, "finish"], { book: Number(book), remnants }, print);
}

// offerMatches lists the pieces that have some text in their ids or names.
async function offerMatches(text) {
  const { pieces } = await call("GET", `${path("search")}?${new URLSearchParams({ q: text })}`).catch(() => ({ pieces: [] }));
  if (!pieces.length) return say(phrase("There is no piece %s on this line.", text), true);
  find(text, pieces.map((piece) => {
    const button = element("button", { type: "button" }, piece.label ?? piece.id, element("small", {}, piece.label ? `${piece.id}, ${sizeOf(piece)}` : sizeOf(piece)));
    button.dataset.piece = piece.id;
    return button;
  }));
}

async function find(text = "", matches = []) {
  $("#sought").value = text;
  $("#found").replaceChildren(...matches);
  if (await ask($("#find-dialog"))) showPiece($("#sought").value.trim());
}

// reportDefect starts from a point on the plate, if one was tapped.
async function reportDefect({ stock, state, width, height }, at) {
  // A finger is good to about a hundredth of the plate, so the defect starts out that large.
  const size = Number((width / 100).toPrecision(1));
  const step = size < 10 ? 1 / 8 : 1;
  const corner = (centre) => (at ? Math.max(0, Math.round((centre - size / 2) / step) * step) : "");
  const fields = $("#defect-dialog form").elements;
  const defect = { x: corner(at?.x), y: corner(height - at?.y), width: size, height: size };
  for (const name in defect) fields[name].value = defect[name] === "" ? "" : lengthText(defect[name]);
  for (const name in defect) fields[name].setCustomValidity("");
  $("#defect-late").hidden = state !== "started";
  for (let answer = askAbout("#defect-dialog", stock); await answer; ) {
    for (const name in defect) defect[name] = lengthIn(fields[name].value);
    const [fault] = (await act(phrase("The defect on %s is recorded.", stock), ["stock", stock, "defects"], defect)) ?? [];
    if (!fields[fault?.field]) return;
    $("#message").hidden = true;
    answer = askAbout("#defect-dialog", stock);
    fields[fault.field].setCustomValidity(fault.message);
    fields[fault.field].reportValidity();
  }
}

function checkLength({ target }) {
  for (const input of target.form.elements) if (input.value && !Number.isNaN(lengthIn(input.value))) input.setCustomValidity("");
  target.setCustomValidity(Number.isNaN(lengthIn(target.value)) ? notANumberText : "");
}

function tapPlate(event) {
  const { width, height } = work();
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform($("#plate svg").getScreenCTM().inverse());
  if ($("#defect-dialog") && at.x >= 0 && at.x <= width && at.y >= 0 && at.y <= height) reportDefect({ ...work() }, at);
}

function changeBook(by) {
  $("#sheets").textContent = Math.min(Math.max(Number($("#sheets").textContent) + by, 1), work().book);
}

const actions = {
  start: ({ start, version, ahead, startBook, at }) =>
    act(phrase("%s is started.", start), ["stock", start, "start"], { version: Number(version), machine: at, ahead: ahead === "true", book: Number($("#sheets")?.textContent ?? startBook) }),
  finish,
  undo: () => act(phrase("That is taken back."), ["events", $("#undo").dataset.position, "undo"]),
  scrap: async ({ stock }) => (await askAbout("#scrap-dialog", stock)) && act(phrase("%s is out of the stock.", stock), ["stock", stock, "scrap"]),
  defect: reportDefect,
  broken() {
    $("#choices").replaceChildren($("#made").content.cloneNode(true));
    ask($("#broken-dialog"));
  },
  choose() {
    $("#layout-dialog .layouts").replaceChildren($("#layouts").content.cloneNode(true));
    ask($("#layout-dialog"));
  },
  gcode: ({ stock }) => fetchFile(`${path("plan")}?${new URLSearchParams({ format: "gcode", stock })}`)
    .then(({ file }) => save(file, `${stock}.nc`), (error) => say(error.message, true)),
  find: () => find(),
  fewer: () => changeBook(-1),
  more: () => changeBook(1),
  back: () => stepBy(-1),
  forward: () => stepBy(1),
};

let closedAt = -Infinity;

document.addEventListener("click", (event) => {
  const { target } = event;
  const dialog = target.closest("dialog");
  // The second half of a double tap lands on the dialog that the first half opened, or under one that it closed.
  if (event.detail > 0 && performance.now() - (dialog?.opened ?? closedAt) < settleTime) return event.preventDefault();
  if (dialog && target.closest(".answers button")) closedAt = performance.now();
  const [shown, piece] = [target.closest("[data-show]"), target.closest(".choices [data-piece], #pieces [data-piece]")];
  const action = actions[target.closest("#work button:enabled")?.id];
  if (target.matches("[data-offer]")) Object.assign($("input", target.closest("fieldset")), { value: target.textContent }).dispatchEvent(new Event("input", { bubbles: true }));
  else if (shown) show(shown.dataset.show);
  else if (piece) showPiece(piece.dataset.piece);
  else if (action) action({ ...work() });
  else if (target.closest("#plate")) tapPlate(event);
});

$("#defect-dialog")?.addEventListener("input", checkLength);

// Remnants mostly go to one place, so a location holds for those below it that have none of their own.
$("#finish-dialog").addEventListener("input", ({ target }) => {
  const inputs = $$("#finish-dialog [name=location]");
  target.isOwn = true;
  for (let i = inputs.indexOf(target) + 1; i > 0 && i < inputs.length && !inputs[i].isOwn; i++) inputs[i].value = target.value;
});

// Actions are on function keys, which no barcode holds.
const keys = { F2: "start", F3: "find", F4: "finish", F6: "defect", F7: "undo", F8: "broken", F9: "scrap", ArrowLeft: "back", ArrowRight: "forward" };
let scanned = "";
let scannedAt = 0;

document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("#breakage input")) { // the form's first button is Back
    event.preventDefault();
    return $("#piece-broke").click();
  }
  if (event.key === "F4" && !event.repeat && $("#finish-dialog[open]")) {
    event.preventDefault();
    return $("#finish-dialog").close("finish");
  }
  if (event.target.matches("input, select") || (event.ctrlKey && !event.altKey) || event.metaKey) return;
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

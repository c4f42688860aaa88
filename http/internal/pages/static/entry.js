// The page on which an order, stock or a quote is typed, pasted or opened. Each change is previewed, and nothing is recorded until it is accepted.

import { call, path, sending } from "./api.js";
import { $, element, phrase, say } from "./dom.js";
import { Grid } from "./grid.js";
import { showLayers } from "./layers.js";
import { lengthIn } from "./numbers.js";
import { showQuestions } from "./questions.js";
import { quote } from "./quote.js";
import { Shown, Source } from "./source.js";
import { showSources } from "./sources.js";
import { checkSupply, offerSupply, supply } from "./supply.js";
import { plain, showDifferences, showVerdict } from "./verdict.js";

// typingPause is how long the preview waits for more keys.
const typingPause = 350;

const { what, as, order, columns, meanings, captions } = JSON.parse($("main").dataset.settings);
const form = $("#entry");
const grid = new Grid($("#grid"), meanings, {
  edited: (...cell) => (shown.edited(...cell), previewSoon()),
  removed: (row) => (shown.removed(row), previewSoon()),
  meaning: (column) => (shown.mapped(column), previewSoon()),
  pasted(text) {
    const source = new Source(new File([text], "list.tsv"), phrase("Pasted rows"));
    source.edit().as = as;
    add([source]);
  },
});
// The first source is the rows that are typed. toShow says which source the grid is to show after the next preview.
let sources, shown, toShow, layers, timer, asking;
let isRecorded = false;

const filled = () => sources.filter((source) => !source.isEmpty);

function reset() {
  [sources, layers] = [[Source.blank(phrase("Typed rows"), columns.map(({ value }) => value), as)], new Map()];
  show(sources[0]);
  preview();
  grid.focus(0, 0);
}

function show(source, table = source.tables.find(({ unused, kind }) => !unused && kind === as) ?? source.tables[0]) {
  toShow = undefined;
  if (table) shown = new Shown(grid, meanings, table.fixed ? sources.filter(({ tables }) => tables[0]?.fixed) : [source], table.sheet);
}

function add(added) {
  const isSame = (a, b) => a.name === b.name && a.size === b.size && a.lastModified === b.lastModified;
  const fresh = added.filter(({ file }) => !sources.some((source) => isSame(source.file, file)));
  if (fresh.length < added.length) say(phrase("A file that is already here was not added again."), true);
  for (const source of fresh) {
    for (let n = 2; sources.some(({ name }) => name === source.name); n++) source.name = source.name.replace(/( \(\d+\))?$/, ` (${n})`);
    sources.push(source);
  }
  toShow = { among: fresh };
  preview();
}

const handlers = {
  show: (source, table) => (show(source, table), preview()),
  changed: (source, table) => ((toShow = { among: [source], sheet: table.sheet }), preview()),
  remove(source) {
    sources = sources.filter((other) => other !== source);
    show(filled().find(({ tables }) => tables.length) ?? sources[0]);
    preview();
  },
};

// withUnit gives a length as the options of the API take it. Text that is no length is left for the server to refuse.
function withUnit(text) {
  const length = lengthIn(text);
  return Number.isFinite(length) ? `${text.trim().startsWith("+") ? "+" : ""}${length}${document.documentElement.dataset.unit}` : text;
}

function send(route, options, settings) {
  const query = new URLSearchParams([...options, ...[...layers].map(([name, use]) => ["layer", `${name}=${use}`])]);
  for (const [name, value] of new FormData(form)) {
    if (name === "band") value.split(";").filter((band) => band.trim()).forEach((band) => query.append(name, band.trim().replace(/[^=]*$/, withUnit)));
    else if (value.trim()) query.set(name, name === "join" ? withUnit(value) : value.trim());
  }
  if (what === "stock") query.set("as", as);
  else if (form.elements.order?.disabled === false && !query.has("order")) query.set("order", order);
  if (what === "items" || what === "correction") [["order", order], [what === "items" ? "add" : "replace", true]].forEach((pair) => query.set(...pair));
  const [body, sent] = [new FormData(), [...filled(), supply()].filter(Boolean)];
  sent.forEach(({ file }) => body.append("file", file));
  body.append("answers", JSON.stringify({ wants_items: as === "items", files: sent.map(({ edits, supply }) => ({ edits, supply })) }));
  return { sent, answer: call("POST", `${path(route)}?${query}`, body, { patient: true, ...settings }) };
}

// outdate cancels the preview and the quote, which a change has made stale. It returns the signal for the next request.
function outdate() {
  asking?.abort();
  clearTimeout(timer);
  delete form.key;
  $("#accept").disabled = true;
  $("#quote")?.toggleAttribute("hidden", true);
  return (asking = new AbortController()).signal;
}

function previewSoon() {
  outdate();
  timer = setTimeout(preview, typingPause);
}

async function preview() {
  const signal = outdate();
  if (!filled().length) return offerSupply([]), showQuestions([]), showPreview({}, { words: phrase("Nothing is recorded until you press this.") });
  try {
    const { sent, answer } = send("previews", [["brief", true]], { signal });
    const read = await answer;
    if (signal.aborted) return;
    sent.forEach((source, i) => (source.read = read.files[i]));
    const next = toShow?.among.find(({ tables }) => tables.length);
    if (next) show(next, next.tables.find(({ sheet }) => sheet && sheet === toShow.sheet));
    else shown.follow();
    const hasFaults = filled().some(({ read }) => read.problem);
    if ((!hasFaults && offerSupply(read.unstocked ?? [])) || noteOwnOrders()) return preview();
    const asked = showQuestions(filled(), meanings, reread);
    read.notes = read.notes?.filter((note) => !asked.some((words) => note.includes(words)));
    const verdict = verdictOn(read, sent.find((source) => source.supply));
    showPreview(read, verdict);
    $("#accept").disabled = Boolean(verdict.isFault);
  } catch (error) {
    if (!signal.aborted) showPreview({}, { words: plain(error.message), isFault: true });
  }
}

const hasColumn = (test) => filled().some(({ tables }) => tables.some(({ unused, fields, rows }) => !unused && fields.some((field, i) => test(field) && rows?.some(({ cells }) => cells[i]))));

// noteOwnOrders switches the order's name off while a list names its own, and reports whether that has changed.
function noteOwnOrders() {
  const input = form.elements.order;
  return Boolean(input) && input.disabled !== (input.disabled = hasColumn((field) => field === "order"));
}

function verdictOn({ problem, summary, receipt }, supplied) {
  const wrong = checkSupply(supplied);
  const faulty = filled().find(({ read }) => read.problem);
  const table = faulty?.tables.find(({ unused, faults, guessed }) => !unused && (faults.length || guessed));
  if (table?.guessed && shown.sources.includes(faulty) && shown.sheet === table.sheet) return { words: phrase("Confirm what the columns mean."), isFault: true, show: () => $("#guessed button").focus() };
  if (faulty) return { words: plain(faulty.read.problem), isFault: true, show: table && (() => handlers.show(faulty, table)) };
  if (wrong) return { words: $("#lacking .fault").textContent, isFault: true, show: () => wrong.focus() };
  if (problem) return { words: plain(problem), isFault: true };
  if (!$("#questions").hidden) return { words: phrase("Answer the questions first."), isFault: true, show: () => $("#questions button").focus() };
  const lines = receipt.fields ? [phrase("Changes: %d", receipt.fields.length)] : summary.filter((line) => !line.startsWith("warning: "));
  const more = lines.length > 5 ? phrase("and %d more", lines.splice(4).length) : "";
  return { words: `${plain([...lines, more].filter(Boolean).join("; "))}.` };
}

function showPreview(read, verdict) {
  showSources(sources, shown, handlers);
  showLayers($("#drawings"), sources.flatMap(({ name, read }) => (read.drawings ?? []).map((drawn, i) => [read.drawing_names?.[i] ?? name, drawn]).filter(([, drawn]) => drawn)), (name, use) => (layers.set(name, use), reread()));
  showVerdict(shown, read, verdict);
  showDifferences(read.receipt?.fields ?? [], captions);
  $("#guessed").hidden = !shown.tableOf(shown.sources[0]).guessed;
  $("#bands").hidden = !hasColumn((field) => field.startsWith("edge_"));
  if (filled().some(mayNeedOption)) $("#options").open = true;
}

// mayNeedOption reports whether an option may put a source right: one that cannot be read at all, or whose dates cannot.
function mayNeedOption({ read, tables }) {
  const hasBadDate = ({ fields, faults }) => faults.some(({ column }) => ["due", "available"].includes(fields[column]));
  return read.problem && (tables.some(hasBadDate) || !tables.some(({ guessed, faults }) => guessed || faults.length));
}

// reread follows a change in how the files are read, which may change their rows.
function reread() {
  toShow = { among: [...shown.sources.filter((source) => !source.isEmpty), ...filled()], sheet: shown.sheet };
  previewSoon();
}

async function record(key) {
  const { orders } = await send("imports", [], { key }).answer;
  const place = what === "stock" || (!orders.length && form.elements.order) ? "/stock" : form.elements.order ? "" : `/orders/${encodeURIComponent(order)}`;
  isRecorded = true;
  location.assign(document.body.dataset.home + place);
}

async function askQuote() {
  const { signal } = asking;
  const { items, stock } = await send("previews", [], { signal }).answer;
  await quote({ items, stock }, signal);
}

function accept(action) {
  const { signal } = asking;
  sending(form, action).catch((error) => signal.aborted || $("#verdict").replaceChildren(element("span", { className: "fault" }, plain(error.message))));
}

$("#accept").addEventListener("click", () => accept(what === "quote" ? askQuote : record));
$("#quote-order")?.addEventListener("click", () => {
  form.elements.due.value ||= $("#quote").dataset.ready;
  accept(record);
});
$("#guessed button").addEventListener("click", () => (shown.mapped(), preview()));
$("#clear").addEventListener("click", reset);
form.addEventListener("submit", (event) => event.preventDefault()); // Enter records nothing
form.addEventListener("input", ({ target }) => {
  if (target.id === "file") {
    add([...target.files].map((file) => new Source(file)));
    target.value = "";
  } else if (target.closest("#options")) reread();
  else if (!target.closest("#grid, #drawings, #sources")) previewSoon();
});
document.addEventListener("paste", (event) => grid.paste(event));
// The whole page takes the drop: a near miss would otherwise open the file in its place.
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  if (event.dataTransfer.files.length) add([...event.dataTransfer.files].map((file) => new Source(file)));
});
addEventListener("beforeunload", (event) => what === "quote" || isRecorded || !filled().length || event.preventDefault());

reset();

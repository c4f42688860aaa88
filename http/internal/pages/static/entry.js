// The page on which an order, stock or a quote is typed, pasted or opened. Each change is previewed, and nothing is recorded until it is accepted.

import { call, path } from "./api.js";
import { $, $$, numberIn, say } from "./dom.js";
import { Grid } from "./grid.js";
import { showLayers } from "./layers.js";
import { quote } from "./quote.js";
import { ItemSource, TableSource } from "./source.js";
import { showVerdict } from "./verdict.js";

// typingPause is how long the preview waits for more keys.
const typingPause = 350;

const { what, as, order, columns, meanings } = JSON.parse($("main").dataset.settings);
const form = $("#entry");
const grid = new Grid($("#grid"), meanings, {
  edited: () => (source.edited(), previewSoon()),
  meaning: () => (source.mapped(), previewSoon()),
  pasted: (text) => open([new File([text], "list.tsv")]),
});
let source, opened, layers, lacking, latest, timer, asking;
let isRecorded = false;

function reset() {
  [source, opened, layers, lacking, latest] = [TableSource.blank(grid, columns), [], new Map(), [], undefined];
  showLayers($("#drawings"), []);
  preview();
  grid.focus(0, 0);
}

// supplies returns stock, in the size that the page offers, for the materials that have none.
function supplies() {
  if (!$("#supply")?.checked) return [];
  const sides = Object.fromEntries($$("[data-side]").map((input) => [input.dataset.side, numberIn(input.value) || input.value]));
  return lacking.map((material) => ({ id: material.replaceAll("~", "-") || Object.values(sides).join("x"), ...sides, material, unlimited: true }));
}

function send(route, files, options, signal) {
  const query = new URLSearchParams([["as", as], ...options]);
  for (const [name, value] of new FormData(form)) {
    if (name === "band") value.split(";").filter((band) => band.trim()).forEach((band) => query.append(name, band.trim().replace(",", ".")));
    else if (value) query.set(name, value);
  }
  if (what === "correction") [["order", order], ["replace", true]].forEach((pair) => query.set(...pair));
  if (what === "items" || what === "quote") query.set("order", "(not yet recorded)");
  if (files.length > 1 && files === opened) query.delete("order"); // each is read as an order of its own, and they are joined here
  const body = new FormData();
  files.forEach((file) => body.append("file", file));
  return call("POST", `${path(route)}?${query}`, body, { patient: true, signal });
}

function sendGrid(route, signal) {
  const stock = supplies();
  return send(route, [...source.files, ...(stock.length ? [new File([JSON.stringify({ stock })], "stock.json")] : [])], source.query, signal);
}

// open shows files in the grid, as the server reads them.
async function open(files) {
  [opened, lacking] = [files, []];
  try {
    const read = await send("previews", opened, [...layers].map(([name, use]) => ["layer", `${name}=${use}`]));
    const tables = read.tables ?? [];
    const table = tables.find(({ kind }) => kind === as) ?? tables[0];
    showLayers($("#drawings"), read.drawings ?? [], (name, use) => (layers.set(name, use), open(opened)));
    if (table && files.length > 1) return say("Open one list at a time. Several drawings can go together.", true);
    if (table) source = TableSource.of(grid, files[0], table, columns);
    else if (!read.items && !read.stock) return showVerdict(grid, read, {}, "");
    else source = new ItemSource(grid, as === "items" ? (read.items ?? []) : [], read.stock ?? []);
    preview();
  } catch (error) {
    say(error.message, true);
  }
}

function previewSoon() {
  [latest, $("#accept").disabled] = [undefined, true];
  asking?.abort();
  clearTimeout(timer);
  timer = setTimeout(preview, typingPause);
}

async function preview() {
  asking?.abort();
  const { signal } = (asking = new AbortController());
  showWhatApplies();
  if (grid.isEmpty && !source.stock?.length) {
    showVerdict(grid, {}, {}, "Nothing is recorded until you press this.");
    return ($("#accept").disabled = true);
  }
  try {
    const answer = await sendGrid("previews", signal);
    if (answer.items && JSON.stringify(answer.lacking ?? []) !== JSON.stringify(lacking)) {
      lacking = answer.lacking ?? [];
      return preview();
    }
    showVerdict(grid, (latest = answer), source.places(answer), summaryOf(answer));
  } catch (error) {
    if (!signal.aborted) showVerdict(grid, { problem: error.message }, {}, "");
  }
}

function summaryOf({ items, summary }) {
  if (what === "correction" || !items) return `This will record ${(summary ?? []).filter((line) => !line.startsWith("warning")).join("; ")}.`;
  const pieces = items.reduce((sum, item) => sum + (item.quantity ?? 1), 0);
  return `${pieces} ${pieces === 1 ? "piece" : "pieces"} in ${items.length} ${items.length === 1 ? "row" : "rows"}.`;
}

function showWhatApplies() {
  const isFilled = (test) => grid.columns.some(({ field }, i) => test(field) && grid.rows.some((row) => row[i]));
  $("#bands").hidden = !isFilled((field) => field.startsWith("edge_"));
  if (form.elements.order) form.elements.order.disabled = isFilled((field) => field === "order"); // the list names its own
  if (!$("#lacking")) return;
  $("#lacking").hidden = grid.isEmpty || !lacking.length;
  const names = lacking.slice(0, 12).map((material) => material || "no material").join(", ");
  $("#materials").textContent = lacking.some(Boolean) ? ` of ${names}${lacking.length > 12 ? " and others" : ""}` : "";
}

async function addItems() {
  const taken = new Set((await call("GET", path("orders", order, "items"))).items.map(({ id }) => id));
  const items = latest.items.map((item) => {
    let id = item.id;
    for (let n = 2; taken.has(id); n++) id = /^\d+$/.test(item.id) ? String(Number(item.id) + n - 1) : `${item.id} ${n}`;
    taken.add(id);
    return { ...item, id };
  });
  await call("POST", path("orders", order, "items"), { items });
  if (latest.stock) await call("POST", path("stock"), { stock: latest.stock });
}

async function accept() {
  $("#accept").disabled = true;
  try {
    if (what === "quote") await quote({ items: latest.items, stock: latest.stock });
    else {
      await (what === "items" ? addItems() : sendGrid("imports"));
      isRecorded = true;
      return location.assign(document.body.dataset.home + ({ order: "", stock: "/stock" }[what] ?? `/orders/${encodeURIComponent(order)}`));
    }
  } catch (error) {
    say(error.message, true);
  }
  $("#accept").disabled = false;
}

form.addEventListener("submit", (event) => (event.preventDefault(), latest && accept()));
form.addEventListener("input", ({ target }) => {
  if (target.id === "file") return target.files.length && (layers.clear(), open([...target.files]), (target.value = ""));
  if (target.closest("#grid, #drawings")) return;
  // These options change how a file is read, so it is read again, unless its cells have been edited since.
  const rereads = target.closest("#options") && opened.length && (source.isOriginal || source instanceof ItemSource || grid.isEmpty);
  if (rereads) open(opened);
  else previewSoon();
});
$("#clear").addEventListener("click", reset);
document.addEventListener("paste", (event) => grid.paste(event));
// The whole page takes the drop: a near miss would otherwise open the file in its place.
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  event.preventDefault();
  if (event.dataTransfer.files.length) open([...event.dataTransfer.files]);
});
addEventListener("beforeunload", (event) => what === "quote" || isRecorded || grid.isEmpty || event.preventDefault());

const usual = JSON.parse($("#lacking")?.dataset.values ?? "{}");
$$("[data-side]").forEach((input) => (input.value = usual[input.dataset.side] ?? ""));
reset();

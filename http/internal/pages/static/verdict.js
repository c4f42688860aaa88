// Shows what the server makes of an entry: in the grid's rows where it can, and otherwise below them.

import { $, capital, element, fillTable, phrase } from "./dom.js";
import { figureText } from "./numbers.js";

const marksInFull = 4;
const maxNotes = 40;
const maxDifferences = 500;

// plain takes out of a message the name that a typed or pasted list has only for the server.
export const plain = (message) => capital(message.replace(/^warning: /, "").replace(/^\s*list\.tsv[:,]? /gm, ""));

function marksOf(shown, warnings) {
  const marks = new Map();
  const rows = new Map(shown.places.map(({ source, number }, i) => [`${source.id} ${number}`, i]));
  const markOf = (row) => marks.get(row) ?? marks.set(row, { text: "", columns: [] }).get(row);
  const items = new Map();
  shown.grid.left.clear();
  for (const source of shown.sources) {
    const table = shown.tableOf(source);
    for (const { item, number, left } of table.rows ?? []) {
      items.set(item, rows.get(`${source.id} ${number}`));
      if (left) shown.grid.left.add(rows.get(`${source.id} ${number}`));
    }
    for (const { row, column, message } of table.faults) {
      const mark = markOf(rows.get(`${source.id} ${row}`));
      Object.assign(mark, { fault: true, text: mark.text || plain(message) }).columns.push(column);
    }
  }
  for (const { item, message } of warnings) {
    const mark = markOf(items.get(item));
    mark.text = [mark.text, message].filter(Boolean).join(". ");
  }
  marks.delete(undefined);
  return marks;
}

function showNotes(grid, marks, { notes, warnings }) {
  const list = (id, texts) => $(id).replaceChildren(...texts.slice(0, maxNotes).map((text) => element("li", {}, plain(text))));
  const isWarning = (note) => note.startsWith("warning: ");
  // A row has room for only the beginning of its mark.
  const marked = [...marks].slice(0, marksInFull).map(([row, { text }]) => `${phrase("row %d", grid.numberOf(row))}: ${text}`);
  const elsewhere = marks.size ? [] : (warnings ?? []).slice(0, marksInFull).map(({ item, message }) => `${item}: ${message}`);
  list("#notes", (notes ?? []).filter((note) => !isWarning(note)));
  list("#warnings", [...marked, ...elsewhere, ...(notes ?? []).filter(isWarning)]);
  $("#warnings").hidden = !$("#warnings li");
}

// showVerdict marks the grid, and says whether it can be accepted. For a fault that is in no row of the grid, show brings it into view.
export function showVerdict(shown, preview, { words, isFault, show }) {
  const marks = marksOf(shown, preview.warnings ?? []);
  shown.grid.mark(marks);
  showNotes(shown.grid, marks, preview);
  const faulty = [...marks].filter(([, mark]) => mark.fault);
  const [first, { columns } = {}] = faulty[0] ?? [...marks][0] ?? [];
  if (faulty.length) words = phrase("Rows to correct first: %d.", faulty.length);
  else if (marks.size && !isFault) words += ` ${phrase("Rows to look at: %d.", marks.size)}`;
  if (faulty.length || (marks.size && !isFault)) show = () => shown.grid.focus(first, Math.max(columns[0] ?? 0, 0));
  $("#verdict").replaceChildren(words, " ", show ? element("button", { type: "button", onclick: show }, phrase("Show")) : "");
  $("#verdict").className = isFault ? "fault" : "";
}

// showDifferences lists the values of an order that a list changes.
export function showDifferences(changes, captions) {
  const valueOf = (text = "", { kind, scale }) => {
    if (kind === "check") return text === "true" ? phrase("yes") : phrase("no");
    return text !== "" && kind !== "text" && Number.isFinite(Number(text)) ? figureText(Number(text), kind, scale) : text || "–";
  };
  const rows = changes.slice(0, maxDifferences).map(({ item = "", field, from, to }) => {
    const caption = captions[field] ?? { label: field };
    return [item, caption.label, valueOf(from, caption), valueOf(to, caption)];
  });
  fillTable($("#differences table"), [phrase("Item"), phrase("What"), phrase("Before"), phrase("After")], rows);
  $("#differences").hidden = !rows.length;
}

// Shows what the server makes of the grid: in the rows where it can, and otherwise below them.

import { $, element } from "./dom.js";

const marksInFull = 4;

// plain takes out of a message the name of its file, and the advice that is meant for the command line.
function plain(message) {
  const clauses = message.replace(/^warning: /, "").replace(/^(list\.tsv|items\.json|stock\.json)(: | )/, "").split(/; |, or confirm it /);
  const text = clauses.filter((clause, i) => i === 0 || !/(^|\s)--[a-z]/.test(clause)).join("; ");
  return text.replace(/./, (letter) => letter.toUpperCase());
}

function marksOf(preview, { rowOf, items }) {
  const marks = new Map();
  const markOf = (row) => marks.get(row) ?? marks.set(row, { text: "", columns: [] }).get(row);
  for (const { row, column, message } of preview.tables?.[0]?.faults ?? []) {
    const mark = markOf(rowOf(row));
    Object.assign(mark, { fault: true, text: mark.text || plain(message) }).columns.push(column);
  }
  for (const { item, message } of preview.warnings ?? []) {
    const mark = markOf(items.get(item));
    mark.text = [mark.text, message].filter(Boolean).join(". ");
  }
  marks.delete(undefined);
  return marks;
}

const rows = (n) => (n === 1 ? "1 row" : `${n} rows`);

// showVerdict marks the grid, and says whether it can be accepted.
export function showVerdict(grid, preview, places, summary) {
  const marks = marksOf(preview, places);
  grid.mark(marks);
  const notes = preview.notes ?? [];
  const list = (id, texts) => $(id).replaceChildren(...texts.map((text) => element("li", {}, plain(text))));
  list("#notes", notes.filter((note) => !note.startsWith("warning: ")));
  // A row has room for only the beginning of its mark.
  const marked = [...marks].slice(0, marksInFull).map(([row, { text }]) => `Row ${row + 1}: ${text}`);
  list("#warnings", [...marked, ...notes.filter((note) => note.startsWith("warning: "))]);
  $("#warnings").hidden = !$("#warnings li");

  const faulty = [...marks].filter(([, mark]) => mark.fault);
  const [first, { columns } = {}] = faulty[0] ?? [...marks][0] ?? [];
  let words = [summary, marks.size && `Look at ${rows(marks.size)}.`].filter(Boolean).join(" ");
  if (faulty.length) words = `Correct ${rows(faulty.length)} first.`;
  else if (preview.problem?.includes("no header names both sides")) words = "Choose which columns are the length and the width.";
  else if (preview.problem) words = plain(preview.problem);
  if (!faulty.length && /--(decimal|dates|encoding|sheet|drawn-in)/.test(preview.problem)) $("#options").open = true;
  const show = element("button", { type: "button", onclick: () => grid.focus(first, Math.max(columns[0] ?? 0, 0)) }, "Show");
  $("#verdict").replaceChildren(words, " ", marks.size ? show : "");
  $("#verdict").className = preview.problem ? "fault" : "";
  $("#accept").disabled = Boolean(preview.problem);
}

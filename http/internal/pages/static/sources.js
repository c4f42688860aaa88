// Lists the files of an entry and their sheets, each with what it holds or what is wrong with it.

import { $, element, phrase } from "./dom.js";
import { plain } from "./verdict.js";

const kinds = { items: phrase("Items"), stock: phrase("Stock"), defects: phrase("Defects") };

function holdings({ name, tables, read: { problem, pieces, stock } }) {
  const faulty = new Set(tables.flatMap(({ sheet, faults }) => faults.map(({ row }) => [sheet, row].join())));
  const fault = faulty.size ? phrase("Rows to correct first: %d.", faulty.size) : problem && plain(problem.replace(`${name}: `, ""));
  if (fault) return element("span", { className: "fault" }, fault.split("\n").slice(0, 2).join(" "));
  return [pieces && phrase("Pieces: %d", pieces), stock && phrase("Rows of stock: %d", stock)].filter(Boolean).join(" · ");
}

// showSources is given what to do when a table is to be shown, when one is to be read otherwise, and when a file is to go.
export function showSources(sources, shown, { show, changed, remove }) {
  const rows = sources.flatMap((source) => (source.tables.length ? source.tables : [undefined]).map((table, i) => {
    const edit = table && source.edit(table.sheet);
    const change = (name, value) => ((edit[name] = value), changed(source, table));
    const name = table?.sheet ? `${source.name} › ${table.sheet}` : source.name;
    const tick = table?.sheet && element("input", { type: "checkbox", checked: !table.unused, ariaLabel: name, onchange: () => change("use", tick.checked) });
    const kind = table && !table.fixed && !source.isBlank && element("select", { ariaLabel: name, onchange: () => change("as", kind.value) },
      ...Object.entries(kinds).map(([value, label]) => element("option", { value, selected: value === table.kind }, label)));
    const cells = [
      tick, table ? element("button", { type: "button", className: "plain", onclick: () => show(source, table) }, name) : name, kind,
      table?.sheet && phrase("Rows: %d", table.rows.length), i === 0 && !source.isEmpty && (!table?.sheet || source.read.problem) && holdings(source),
      i === 0 && !source.isBlank && element("button", { type: "button", className: "plain", title: phrase("Remove"), onclick: () => remove(source) }, "✕"),
    ];
    const isShown = table && shown?.sources.includes(source) && shown.sheet === table.sheet;
    return element("tr", { ariaCurrent: isShown ? "true" : null, className: table?.unused ? "quiet" : "" }, ...cells.map((cell) => element("td", {}, cell || "")));
  }));
  const table = element("table", {}, ...rows);
  // If nothing has changed it stays, so that a choice that is being made is not lost.
  table.shown = JSON.stringify([table.innerHTML, sources.map(({ id, tables }) => [id, tables.map(({ unused, kind }) => [unused, kind])])]);
  if ($("#sources table").shown !== table.shown) $("#sources table").replaceWith(table);
  $("#sources").hidden = sources.length < 2;
}

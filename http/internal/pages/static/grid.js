// An editable grid of text, worked by keyboard. Only the rows in view are in the document, so it stays quick at any length.

import { $, element, phrase } from "./dom.js";
import { parse } from "./tsv.js";

const rowHeight = 34; // as in office.css
const spareRows = 6;
const overscan = 15;
const repeatable = ["material", "field"]; // the meanings that several columns can have

export class Grid {
  // A column is {header, field, own}, where own says that the header is the file's. A fixed column has no choice of meaning, and a locked column cannot be edited.
  columns = [];
  rows = [];
  numberOf = (row) => row + 1;
  left = new Set(); // the rows that are left out
  #marks = new Map(); // by row: {text, fault, columns}
  #shown = new Map();
  #head = element("tr");
  #body = element("tbody");
  #above = element("tr");
  #below = element("tr");

  // The handlers are told of each cell that is edited, each row that is removed, a new meaning, and a paste that is a list of its own.
  constructor(box, meanings, handlers) {
    Object.assign(this, { box, meanings, handlers });
    box.append(element("table", {}, element("thead", {}, this.#head), this.#body));
    box.addEventListener("scroll", () => this.#render());
    this.#body.addEventListener("input", ({ target }) => this.#edit(target.row, target.column, [[target.value]]));
    this.#body.addEventListener("keydown", (event) => this.#key(event));
    this.#body.addEventListener("focusin", ({ target }) => target.select?.());
  }

  get isEmpty() {
    return this.rows.every((row) => row.every((cell) => !cell));
  }

  // The rows of a drawing are its outlines, so none can be added.
  get #length() {
    return this.rows.length + (this.columns.some((column) => column.locked) ? 0 : spareRows);
  }

  set(columns, rows) {
    Object.assign(this, { columns, rows });
    [this.#marks, this.left] = [new Map(), new Set()];
    this.box.scrollTop = 0;
    this.#showMeanings();
    this.#redraw();
  }

  setMeanings(fields) {
    if (this.columns.every(({ field }, i) => field === fields[i])) return;
    this.columns.forEach((column, i) => (column.field = fields[i]));
    this.#showMeanings();
  }

  #showMeanings() {
    this.#head.replaceChildren(element("th"), ...this.columns.map((column) => this.#heading(column)), element("th", { className: "mark" }), element("th"));
  }

  #heading(column) {
    const heading = element("th", { className: column.field ? `column-${column.field}` : "unused" });
    if (column.fixed) return (heading.append(column.header), heading);
    const known = this.meanings.some(({ value }) => value === column.field) || !column.field;
    const options = [{ value: "", label: phrase("Not used") }, ...this.meanings, ...(known ? [] : [{ value: column.field, label: column.field.replaceAll("_", " ") }])];
    const select = element("select", { ariaLabel: phrase("Meaning of %s", column.header) }, ...options.map(({ value, label }) => element("option", { value }, label)));
    select.value = column.field;
    select.onchange = () => {
      for (const other of this.columns) if (other.field === select.value && !repeatable.includes(other.field)) other.field = "";
      column.field = select.value;
      this.#showMeanings();
      $("select", this.#head.cells[this.columns.indexOf(column) + 1]).focus();
      this.handlers.meaning(this.columns.indexOf(column));
    };
    heading.append(select, column.own ? element("small", {}, column.header) : "");
    return heading;
  }

  mark(marks) {
    this.#marks = marks;
    this.#shown.forEach((line, i) => this.#paint(line, i));
  }

  focus(row, column) {
    if (row < 0 || row >= this.#length || column < 0 || column >= this.columns.length) return;
    if (!this.#shown.has(row)) this.box.scrollTop = row * rowHeight;
    this.#render();
    $("input", this.#shown.get(row).cells[column + 1]).focus();
  }

  // paste fills the grid from the cell that has the focus. It leaves plain text to that cell. With no such cell, the text is a new list.
  paste(event) {
    const text = event.clipboardData.getData("text/plain");
    const { row, column } = event.target;
    if (!/[\t\n]/.test(text.trim()) || (row === undefined && event.target.matches("input"))) return;
    event.preventDefault();
    if (row === undefined || (this.isEmpty && !row && !column)) return this.handlers.pasted(text);
    this.#edit(row, column, parse(text));
    this.#redraw();
    this.focus(row, column);
  }

  #edit(row, column, block) {
    block.slice(0, this.#length === this.rows.length ? this.rows.length - row : undefined).forEach((cells, i) => {
      while (this.rows.length <= row + i) this.rows.push([]);
      cells.forEach((cell, k) => {
        if (this.columns[column + k]?.locked || (!this.columns[column + k] && this.columns[0].fixed)) return;
        if (!this.columns[column + k]) this.handlers.meaning(this.columns.push({ header: phrase("Column %d", column + k + 1), field: "" }) - 1);
        this.rows[row + i][column + k] = cell;
        this.handlers.edited(row + i, column + k, cell);
      });
    });
    if (this.#head.cells.length < this.columns.length + 3) this.#showMeanings();
    this.#render();
  }

  #remove(row) {
    const [removed] = this.rows.splice(row, 1);
    if (!removed) return;
    this.#marks = new Map();
    this.#redraw();
    this.handlers.removed(row);
  }

  #key(event) {
    const { row, column, selectionStart: from, selectionEnd: to, value } = event.target;
    if (row === undefined) return;
    const page = Math.floor(this.box.clientHeight / rowHeight) - 2;
    const isWhole = to - from === value.length;
    const place = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      Enter: [row + 1, event.shiftKey ? column : 0],
      PageUp: [Math.max(row - page, 0), column],
      PageDown: [Math.min(row + page, this.#length - 1), column],
      ArrowLeft: (to === 0 || isWhole) && [row, column - 1],
      ArrowRight: (from === value.length || isWhole) && [row, column + 1],
    }[event.key];
    if (event.key === "Escape") return $("#accept:enabled, #options summary").focus();
    if (event.key === "Delete" && event.ctrlKey) this.#remove(row);
    else if (!place) return;
    event.preventDefault();
    this.focus(...(place ?? [row, column]));
  }

  #redraw() {
    this.#shown.clear();
    this.#body.replaceChildren(this.#above, this.#below);
    this.#render();
  }

  #render() {
    const first = Math.max(Math.floor(this.box.scrollTop / rowHeight) - overscan, 0);
    const end = Math.min(first + Math.ceil(innerHeight / rowHeight) + 2 * overscan, this.#length);
    for (const [i, line] of this.#shown) if (i < first || i >= end) this.#shown.delete(i) && line.remove();
    for (let i = end - 1, after = this.#below; i >= first; after = this.#shown.get(i--)) {
      if (!this.#shown.has(i)) after.before(this.#shown.set(i, this.#line(i)).get(i));
    }
    this.#above.style.height = `${first * rowHeight}px`;
    this.#below.style.height = `${Math.max(this.#length - end, 0) * rowHeight}px`;
  }

  #line(row) {
    const cells = this.columns.map(({ header, locked }, column) =>
      element("td", {}, element("input", { row, column, value: this.rows[row]?.[column] ?? "", readOnly: locked, autocomplete: "off", ariaLabel: `${header}, ${phrase("row %d", this.numberOf(row))}` })));
    const remove = element("button", { type: "button", className: "plain", tabIndex: -1, title: phrase("Delete the row (Ctrl+Delete)"), onclick: () => this.#remove(row) }, "✕");
    const line = element("tr", {}, element("th", { scope: "row" }, String(this.numberOf(row))), ...cells, element("td", { className: "mark" }), element("td", {}, remove));
    this.#paint(line, row);
    return line;
  }

  #paint(line, row) {
    const { text = "", fault = false, columns = [] } = this.#marks.get(row) ?? {};
    line.className = fault ? "faulty" : text ? "doubtful" : this.left.has(row) ? "left" : "";
    Object.assign($(".mark", line), { textContent: text, title: text });
    line.querySelectorAll("input").forEach((input) => (input.ariaInvalid = columns.includes(input.column) ? "true" : null));
  }
}

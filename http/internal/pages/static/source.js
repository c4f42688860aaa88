// What the grid holds, as the files and the options that the server reads. The server does all the reading,
// so a list gives the same result here as anywhere else.

import { format } from "./tsv.js";

const isNumeric = (cell) => /^[\d\s.,\/'"]+(mm|cm|m|in)?$/.test(cell);

// guessFields takes the numbers of a list with no header for its sizes and quantity, and its words for its names.
function guessFields(rows, width, usual) {
  const isWords = ({ value }) => ["label", "material", "grain", "treatment", "pile_code"].includes(value);
  const [words, numbers] = [usual.filter(isWords), usual.filter((column) => !isWords(column))];
  return Array.from({ length: width }, (_, i) => {
    const cells = rows.slice(0, 200).map((row) => row[i]).filter(Boolean);
    const countsRows = cells.length > 2 && cells.every((cell, k) => cell === String(k + 1));
    if (!cells.length || countsRows) return "";
    return (2 * cells.filter(isNumeric).length > cells.length ? numbers : words).shift()?.value ?? "";
  });
}

// TableSource is a list. Until a cell is edited, its file is sent as it came.
export class TableSource {
  #file;
  #numbers; // of the grid's rows, in that file
  #isMapped;

  constructor(grid) {
    this.grid = grid;
  }

  static blank(grid, usual) {
    const source = new TableSource(grid);
    grid.set(usual.map(({ value, label }) => ({ header: label, field: value })), []);
    source.#isMapped = true;
    return source;
  }

  static of(grid, file, table, usual) {
    const source = new TableSource(grid);
    const rows = table.rows.map((row) => row.cells);
    const width = rows.reduce((most, row) => Math.max(most, row.length), table.header.length);
    const fields = table.header.length ? table.fields : guessFields(rows, width, usual);
    const columns = [];
    for (let i = 0; i < width; i++) {
      const header = table.header[i] || `Column ${i + 1}`;
      const isTaken = columns.some((column) => column.header.toLowerCase() === header.toLowerCase());
      columns.push({ header: isTaken ? `${header} ${i + 1}` : header, field: fields[i] ?? "", own: Boolean(table.header[i]) });
    }
    grid.set(columns, rows);
    source.#isMapped = !table.header.length;
    if (table.header.length) [source.#file, source.#numbers] = [file, table.rows.map((row) => row.number)];
    return source;
  }

  edited() {
    this.#file = undefined;
  }

  // A meaning goes by its column's header, so the headers are sent as the grid has told them apart.
  mapped() {
    this.#isMapped = true;
    this.edited();
  }

  get files() {
    const { columns, rows } = this.grid;
    return [this.#file ?? new File([format([columns.map((column) => column.header), ...rows])], "list.tsv")];
  }

  get query() {
    return this.#isMapped ? this.grid.columns.map(({ header, field }) => ["column", `${header}=${field || "ignore"}`]) : [];
  }

  get isOriginal() {
    return Boolean(this.#file);
  }

  // places returns the grid's row of each row number and each item in a preview.
  places({ tables }) {
    const indexes = new Map(this.#file ? this.#numbers.map((number, i) => [number, i]) : []);
    const rowOf = (number) => (this.#file ? indexes.get(number) : number - 3); // past the line of the separator, and the header
    return { rowOf, items: new Map(tables?.[0]?.rows.map(({ item, number }) => [item, rowOf(number)])) };
  }
}

// ItemSource is the items of drawings or of job files, of which only the names, quantities and materials can be edited.
export class ItemSource {
  query = [];
  isOriginal = false;

  constructor(grid, items, stock) {
    const taken = new Set();
    const rows = items.map((item) => {
      while (taken.has(item.id)) item.id += "+";
      taken.add(item.id);
      return Object.assign([item.label ?? item.id, sizeOf(item), String(item.quantity ?? 1), item.material ?? ""], { item });
    });
    const column = (header, field) => ({ header, field, fixed: true, locked: field === "size" });
    grid.set([column("Name", "label"), column("Size", "size"), column("Quantity", "quantity"), column("Material", "material")], rows);
    Object.assign(this, { grid, stock });
  }

  edited() {}

  get files() {
    const items = this.grid.rows.map(({ item, 0: label, 2: quantity, 3: material }) => ({
      ...item, label: label === item.id ? item.label : label, material, quantity: quantity === "1" ? undefined : quantity,
    }));
    return [new File([JSON.stringify({ items, stock: this.stock })], "items.json")];
  }

  places() {
    return { items: new Map(this.grid.rows.map(({ item }, i) => [item.id, i])) };
  }
}

function sizeOf({ outline, length, width, height }) {
  const extent = (axis) => outline.reduce((most, p) => Math.max(most, p[axis]), -Infinity) - outline.reduce((least, p) => Math.min(least, p[axis]), Infinity);
  return (outline ? [extent(0), extent(1)] : [length, width, height]).filter(Boolean).map((side) => Number(side.toFixed(2))).join(" × ");
}

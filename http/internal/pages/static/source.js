// The files of an entry, and what has been corrected in each. The server does all the reading: it gets every file as
// it came, with the corrections beside it, so a list gives the same result here as anywhere else.

import { phrase } from "./dom.js";

let count = 0;

export class Source {
  id = ++count;
  edits = [];
  // read is what the latest preview says of the file.
  read = {};

  constructor(file, name = file.name) {
    Object.assign(this, { file, name });
  }

  // blank returns a list with columns of some fields, and no rows.
  static blank(name, fields, as) {
    const source = new Source(new File([`sep=\t\n${fields.join("\t")}\n`], "list.tsv"), name);
    Object.assign(source.edit(), { as, fields: { ...fields } });
    source.read = { tables: [{ kind: as, header: fields, fields, rows: [], faults: [] }] };
    return Object.assign(source, { isBlank: true });
  }

  edit(sheet = "") {
    if (!this.edits.some((edit) => edit.sheet === sheet)) this.edits.push({ sheet, fields: {}, cells: {}, deleted: [], kept: [] });
    return this.edits.find((edit) => edit.sheet === sheet);
  }

  answer(sheet, { fields, kept = [], deleted = [], listed_in }) {
    const edit = this.edit(sheet);
    Object.assign(edit.fields, fields);
    Object.assign(edit, { kept: [...edit.kept, ...kept], deleted: [...edit.deleted, ...deleted], listed_in: listed_in ?? edit.listed_in });
  }

  get tables() {
    return this.read.tables ?? [];
  }

  get isEmpty() {
    const { cells, deleted } = this.edit();
    return this.isBlank && !Object.entries(cells).some(([number, texts]) => !deleted.includes(Number(number)) && Object.values(texts).some((text) => text.trim()));
  }
}

// rowsOf returns a table's rows by their numbers, with even those corrections that no preview has seen yet.
function rowsOf(table, { cells, deleted }) {
  const rows = new Map((table.rows ?? []).map(({ number, cells }) => [number, [...cells]]));
  for (const [number, texts] of Object.entries(cells)) {
    if (!table.fixed || rows.has(Number(number))) rows.set(Number(number), Object.assign(rows.get(Number(number)) ?? [], texts));
  }
  deleted.forEach((number) => rows.delete(number));
  return [...rows].sort(([a], [b]) => a - b);
}

// Shown is what the grid holds: one list, or the parts of all the files that are no lists.
export class Shown {
  // places holds, for each row of the grid, its source and its number there.
  places = [];

  constructor(grid, meanings, sources, sheet) {
    Object.assign(this, { grid, sources, sheet });
    const table = this.tableOf(sources[0]);
    const rows = [];
    for (const source of sources) {
      for (const [number, cells] of rowsOf(this.tableOf(source), source.edit(sheet))) {
        this.places.push({ source, number });
        rows.push(cells);
      }
    }
    const { deleted } = sources[0].edit(sheet);
    this.last = [this.places.at(-1)?.number ?? 2, ...deleted].reduce((a, b) => Math.max(a, b));
    const width = rows.reduce((most, row) => Math.max(most, row.length), table.header.length);
    // A list's rows keep their numbers in the file, by which messages name them.
    grid.numberOf = (row) => (table.fixed || sources[0].isBlank ? row + 1 : (this.places[row]?.number ?? this.last + 1 + row - this.places.length));
    grid.set(Array.from({ length: width }, (_, i) => {
      const field = this.#meaningOf(i);
      const own = !table.fixed && !sources[0].isBlank && table.header[i] && table.header[i] !== `Column ${i + 1}`;
      const label = table.fixed || sources[0].isBlank ? (field === "size" ? phrase("Size") : meanings.find(({ value }) => value === field)?.label) : undefined;
      return { field, own, header: own ? table.header[i] : (label ?? phrase("Column %d", i + 1)), fixed: table.fixed, locked: table.fixed && field === "size" };
    }), rows);
  }

  #meaningOf(column) {
    return (this.sources[0].edit(this.sheet).fields[column] ?? this.tableOf(this.sources[0]).fields[column] ?? "").replace("ignore", "");
  }

  // follow shows the meanings of the latest reading, since a cell or another column's meaning can change those.
  follow() {
    this.grid.setMeanings(this.grid.columns.map((_, i) => this.#meaningOf(i)));
  }

  tableOf(source) {
    return source.tables.find((table) => table.sheet === this.sheet) ?? { header: [], fields: [], rows: [], faults: [] };
  }

  #place(row) {
    while (this.places.length <= row) this.places.push({ source: this.sources[0], number: ++this.last });
    return { edit: this.places[row].source.edit(this.sheet), number: this.places[row].number };
  }

  edited(row, column, text) {
    const { edit, number } = this.#place(row);
    (edit.cells[number] ??= {})[column] = text;
  }

  removed(row) {
    const { edit, number } = this.#place(row);
    edit.deleted.push(number);
    this.places.splice(row, 1);
  }

  // mapped takes the meanings that a person has changed or, with no column, confirmed. A change to one side's column also fixes the other sides', and likewise for the columns of a material.
  mapped(changed) {
    const { fields } = this.sources[0].edit(this.sheet);
    const taken = this.tableOf(this.sources[0]).fields;
    const familyOf = (field) => (["length", "width", "height", "depth"].includes(field) ? "side" : field);
    const family = familyOf(this.grid.columns[changed]?.field);
    this.grid.columns.forEach(({ field }, i) => {
      if (i === changed || i in fields || field !== (taken[i] ?? "") || (field && (changed === undefined || familyOf(field) === family))) fields[i] = field;
    });
  }
}

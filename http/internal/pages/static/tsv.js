// Tab-separated text, as spreadsheets put it on the clipboard.

export function parse(text) {
  const rows = [[]];
  // A cell is in quotes only if they close just before its end. Otherwise they are inch marks.
  const cell = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/y;
  text = text.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  for (let end = "\n"; end; ) {
    const match = cell.exec(text);
    rows.at(-1).push((match[1]?.replaceAll('""', '"') ?? match[2]).trim());
    if ((end = match[3]) === "\n") rows.push([]);
  }
  return rows;
}

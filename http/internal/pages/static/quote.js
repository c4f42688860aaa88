// Asks for a quote, and shows it.

import { call, path, request } from "./api.js";
import { $, element, fillTable, say } from "./dom.js";

function save(blob, name) {
  const link = element("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// An apostrophe keeps a spreadsheet from running a material's name as a formula.
const csvCell = (cell) => (typeof cell === "number" ? cell : `"${cell.replace(/^\s*[=+\-@]/, "'$&").replaceAll('"', '""')}"`);

export async function quote(body) {
  const section = $("#quote");
  const { materials, unplaced, plan, priced } = await call("POST", path("quotes"), body, { patient: true });
  const cents = (cost) => (priced ? [Math.round(100 * cost) / 100] : []);
  const header = ["Material", section.dataset.units.replace(/./, (letter) => letter.toUpperCase()), ...(priced ? ["Cost"] : [])];
  const rows = materials.map(({ material, stock_used: used, cost }) => [material || "No material", used, ...cents(cost)]);
  rows.push(["Total", plan.totals.stock_used, ...cents(materials.reduce((sum, { cost }) => sum + cost, 0))]);
  fillTable($("table", section), header, rows);
  $("ul", section).replaceChildren(...unplaced.slice(0, 20).map(({ piece, detail }) => element("li", {}, `⚠ ${piece} is left out: ${detail}`)));
  $("#quote-csv").onclick = () => save(new Blob(["\ufeff", [header, ...rows].map((row) => row.map(csvCell).join(",")).join("\r\n")]), "quote.csv");
  $("#quote-pdf").onclick = () =>
    request("POST", `${path("quotes")}?format=pdf`, body, { patient: true })
      .then(async (response) => save(await response.blob(), "quote.pdf"))
      .catch((error) => say(error.message, true));
  section.hidden = false;
  section.scrollIntoView({ block: "nearest" });
}

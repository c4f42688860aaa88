// Asks for a quote, and shows it.

import { call, path, request } from "./api.js";
import { $, element, fillTable, phrase, save, say } from "./dom.js";

// An apostrophe keeps a spreadsheet from running a material's name as a formula.
const csvCell = (cell) => (typeof cell === "number" ? cell : `"${cell.replace(/^\s*[=+\-@]/, "'$&").replaceAll('"', '""')}"`);

export async function quote(body, signal) {
  const section = $("#quote");
  const { materials, unplaced, plan, money: total, ready } = await call("POST", path("quotes"), body, { patient: true, signal });
  const header = [phrase("Material"), section.dataset.units, phrase("To buy"), ...(total.priced ? [phrase("Cost")] : [])];
  const lines = [...materials, { material: phrase("Total"), stock_used: plan.totals.stock_used, to_buy: materials.reduce((sum, { to_buy: n }) => sum + n, 0), money: total }];
  const rowsWith = (cost) => lines.map(({ material, stock_used: used, to_buy: toBuy, money }) => [material || "–", used, toBuy, ...(total.priced ? cost(money) : [])]);
  fillTable($("table", section), header, rowsWith(({ figure }) => [figure ?? "–"]), 1);
  const left = unplaced.slice(0, 20).map(({ piece, detail }) => `⚠ ${phrase("%s is left out: %s", piece, detail)}`);
  const { value: due } = $("#entry").elements.due;
  const tooSoon = due && due < ready && `⚠ ${phrase("That is after the date that you gave.")}`;
  $("ul", section).replaceChildren(...[tooSoon, total.caveat, ...left].filter(Boolean).map((text) => element("li", {}, text)));
  const csv = [total.priced ? [...header, ""] : header, ...rowsWith(({ amount, priced, caveat }) => [priced ? Math.round(100 * amount) / 100 : "", caveat ?? ""])];
  $("#quote-csv").onclick = () => save(new Blob(["\ufeff", csv.map((row) => row.map(csvCell).join(",")).join("\r\n")]), "quote.csv");
  $("#quote-pdf").onclick = () =>
    request("POST", `${path("quotes")}?format=pdf`, body, { patient: true })
      .then(async (response) => save(await response.blob(), "quote.pdf"))
      .catch((error) => say(error.message, true));
  $("#ready").hidden = !ready;
  if (ready) $("#ready strong").textContent = new Date(ready).toLocaleDateString(document.documentElement.lang.replace("en", "en-GB"), { dateStyle: "full", timeZone: "UTC" });
  section.dataset.ready = ready ?? "";
  section.hidden = false;
  section.scrollIntoView({ block: "nearest" });
}

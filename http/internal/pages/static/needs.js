// Shows what to buy. Working that out takes a search, so it is fetched after the page has loaded.

import { call, path } from "./api.js";
import { $, fillTable, phrase } from "./dom.js";

const section = $("#needs");

function wordsFor({ needs, assumed }) {
  if (!needs.length) return phrase("Nothing is out of stock in a size that the line knows.");
  return assumed ? phrase("This would make all that is out of stock. The line has had none yet, so a common size is assumed.") : phrase("This would make all that is out of stock.");
}

try {
  const answer = await call("GET", path("needs"), undefined, { patient: true });
  const rows = answer.needs.map(({ material, size, quantity }) => [material, size, quantity]);
  $("p", section).textContent = wordsFor(answer);
  $("a", section).hidden = !rows.length;
  if (rows.length) fillTable($("table", section), [phrase("Material"), phrase("Size"), section.dataset.units], rows, 2);
} catch (error) {
  $("p", section).textContent = error.message;
}

// Shows what to buy. It takes a search, so the page does not wait for it.

import { call, path } from "./api.js";
import { $, fillTable } from "./dom.js";

const section = $("#needs");
const sizeOf = ({ length, width, height }) => [length, width, height === 1 ? 0 : height].filter(Boolean).join(" × ");

try {
  const { needs } = await call("GET", path("needs"), undefined, { patient: true });
  $("p", section).textContent = needs.length ? "This would make all that is out of stock." : "Nothing is out of stock in a size that the line knows.";
  $("a", section).hidden = !needs.length;
  if (needs.length) fillTable($("table", section), ["Material", "Size", "Quantity"], needs.map((need) => [need.material, sizeOf(need), need.quantity]));
} catch (error) {
  $("p", section).textContent = error.message;
}

// Shows how far the runs have come, which makes no events.

import { call } from "./api.js";
import { $, $$ } from "./dom.js";

async function follow(row) {
  const { progress } = await call("GET", row.dataset.run);
  $("progress", row).value = progress.percent;
  const { waste, area, stock_used: used } = progress.best ?? {};
  if (area) $("[data-best]", row).textContent = `The best so far takes ${used}, and wastes ${((100 * waste) / (waste + area)).toFixed(1)}%.`;
}

// A failure shows as the page going offline.
setInterval(() => document.hidden || $$("[data-run]").forEach((row) => follow(row).catch(() => {})), 500);

// Shows how far the runs have come, by polling since progress makes no events, and what a search for a better plan has gained.

import { call, path, replaceFrom } from "./api.js";
import { $, $$, phrase } from "./dom.js";
import "./files.js";
import { numberText } from "./numbers.js";

const followed = new Set();

const showGain = (id) => replaceFrom(`runs/${encodeURIComponent(id)}`, "gain");

async function follow(id) {
  const { state, mode, progress } = await call("GET", path("runs", id));
  if (state !== "queued" && state !== "running") return followed.delete(id) && mode === "full" && state === "done" && showGain(id);
  const row = $$("[data-run]").find((row) => row.dataset.run === id);
  const { waste, area, stock_used: used } = progress?.best ?? {};
  if (row) $("progress", row).value = progress?.percent ?? 0;
  if (row && area) $("[data-best]", row).textContent = phrase("The best so far takes %d, and wastes %s.", used, `${numberText(Math.round((1000 * waste) / (waste + area)) / 10)}%`);
}

document.addEventListener("answered", ({ detail }) => detail?.mode && followed.add(detail.id));

// A failure shows as the page going offline.
setInterval(() => {
  $$("[data-run]").forEach((row) => followed.add(row.dataset.run));
  if (!document.hidden) followed.forEach((id) => follow(id).catch(() => {}));
}, 500);

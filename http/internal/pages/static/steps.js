// Steps through the cuts of the layout on the terminal. The place is kept in the browser, so a reload does not lose it.

import { $, $$, svgElement } from "./dom.js";

const memory = `cutplan step ${document.body.dataset.line}`;
let { layout, step = 0 } = JSON.parse(localStorage.getItem(memory) ?? "{}");
let found;

export function stepBy(steps) {
  [step, found] = [step + steps, undefined];
  draw();
}

// pointOut marks a piece that was looked for.
export function pointOut(piece) {
  found = piece;
  draw();
  $("#pieces .found")?.scrollIntoView({ block: "nearest" });
}

function draw() {
  const steps = $$("#cuts [data-part]");
  const shown = $("#work").dataset.stock + steps.map((e) => $("strong", e).textContent).join();
  if (shown !== layout) [layout, step] = [shown, 0];
  step = Math.max(0, Math.min(step, steps.length - 1));
  localStorage.setItem(memory, JSON.stringify({ layout, step }));
  steps.forEach((e, i) => (e.hidden = i !== step));
  $$("#work [data-piece]").forEach((e) => e.classList.toggle("found", e.dataset.piece === found));
  $$("#plate .part, #plate .now, #plate .due").forEach((e) => e.remove());
  if (steps.length) drawStep(steps[step].dataset);
}

function drawStep({ part: points, first, end, from, to }) {
  const svg = $("#plate svg");
  const copy = (name) => (e) => ((e = e.cloneNode()), e.setAttribute("class", name), e);
  const lines = $$(".cut", svg);
  lines.forEach((e, i) => e.classList.toggle("done", i < first));
  // A step's pieces are outlined on top, since on a vehicle others may hide them.
  const rows = $$("#pieces [data-piece]");
  rows.forEach((e, i) => e.classList.toggle("due", from <= i && i < to));
  const ids = rows.slice(from, to).map((e) => e.dataset.piece);
  const due = $$(".piece", svg).filter((e) => ids.includes(e.dataset.piece));
  if (!found) rows.slice(from, to).reverse().forEach((e) => e.scrollIntoView({ block: "nearest" }));
  svg.append(...due.map(copy("due")), svgElement("polygon", { class: "part", points }), ...lines.slice(first, end).map(copy("now")));
}

document.addEventListener("swapped", draw);
draw();

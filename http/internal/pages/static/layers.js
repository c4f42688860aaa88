// Shows drawings with their layers, each with its use to choose.

import { element, phrase, svgElement } from "./dom.js";

const uses = { cut: phrase("Cut it"), mark: phrase("Mark or engrave"), ignore: phrase("Leave out") };

function picture(layers) {
  const svg = svgElement("svg", { class: "layers", "aria-hidden": true });
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  const paths = layers.map(({ name, use, lines }) => {
    for (const [x, y] of lines.flat()) [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x), Math.min(top, -y), Math.max(bottom, -y)];
    return svgElement("path", { class: use, "data-layer": name, d: lines.map((line) => `M${line.map(([x, y]) => `${x} ${-y}`).join("L")}`).join("") });
  });
  if (left < right) svg.setAttribute("viewBox", `${left} ${top} ${right - left} ${bottom - top}`);
  svg.append(...paths);
  return svg;
}

// showLayers is given the drawings by their names. It calls choose with a layer's name and its new use, which hold for all of them.
export function showLayers(box, drawings, choose) {
  const shown = JSON.stringify(drawings.map(([name, layers]) => [name, layers.map(({ name, use }) => [name, use])]));
  if (box.shown === shown) return;
  const pictures = drawings.filter(([, layers]) => layers.some(({ lines }) => lines.length))
    .map(([name, layers]) => element("figure", {}, picture(layers), element("figcaption", {}, name)));
  const choices = [...new Map(drawings.flatMap(([, layers]) => layers.map((layer) => [layer.name.toLowerCase(), layer]))).values()].map(({ name, use }) => {
    const select = element("select", { disabled: !name, onchange: () => choose(name, select.value) },
      ...Object.entries(uses).map(([value, label]) => element("option", { value, selected: value === use }, label)));
    const light = (on) => () => box.querySelectorAll("path").forEach((path) => path.classList.toggle("lit", on && path.dataset.layer === name));
    return element("label", { className: use, onmouseenter: light(true), onmouseleave: light(false) }, `${name || phrase("All lines")} `, select);
  });
  box.shown = shown;
  box.replaceChildren(choices.length ? element("section", {}, element("div", { className: "pictures" }, ...pictures), element("div", { className: "row" }, ...choices)) : "");
}

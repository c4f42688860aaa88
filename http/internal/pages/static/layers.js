// Shows drawings with their layers, each with its use to choose.

import { element, svgElement } from "./dom.js";

const uses = { cut: "Cut", mark: "Mark or engrave", ignore: "Leave out" };

function picture(layers) {
  const svg = svgElement("svg", { class: "layers", role: "img", "aria-label": "The drawing" });
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  const paths = layers.map(({ use, lines }) => {
    for (const [x, y] of lines.flat()) [left, right, top, bottom] = [Math.min(left, x), Math.max(right, x), Math.min(top, -y), Math.max(bottom, -y)];
    return svgElement("path", { class: use, d: lines.map((line) => `M${line.map(([x, y]) => `${x} ${-y}`).join("L")}`).join("") });
  });
  if (left < right) svg.setAttribute("viewBox", `${left} ${top} ${right - left} ${bottom - top}`);
  svg.append(...paths);
  return { svg, paths };
}

// showLayers calls choose with a layer's name and its new use.
export function showLayers(box, drawings, choose) {
  box.replaceChildren(...drawings.filter(Boolean).map((layers) => {
    const { svg, paths } = picture(layers);
    const choices = layers.map(({ name, use }, i) => {
      const select = element("select", { disabled: !name, onchange: () => choose(name, select.value) },
        ...Object.entries(uses).map(([value, label]) => element("option", { value, selected: value === use }, label)));
      const light = (on) => () => paths[i].classList.toggle("lit", on);
      return element("label", { className: use, onmouseenter: light(true), onmouseleave: light(false) }, `${name || "All lines"} `, select);
    });
    return element("section", {}, svg, element("div", { className: "row" }, ...choices));
  }));
}

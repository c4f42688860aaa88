// Numbers and lengths, as the page's language writes them and its line measures.

import { phrase } from "./dom.js";

const { unit: lineUnit, decimal } = document.documentElement.dataset;
const millimetres = { mm: 1, cm: 10, m: 1000, in: 25.4, '"': 25.4, ft: 304.8, "'": 304.8 };
const vulgar = { "½": "1/2", "¼": "1/4", "¾": "3/4", "⅛": "1/8", "⅜": "3/8", "⅝": "5/8", "⅞": "7/8" };

const rounded = (x, decimals) => Number(x.toFixed(decimals));

// numberIn reads 12.5 or 12,5. It gives NaN for anything else, and for a mark that could as well separate thousands.
export function numberIn(text) {
  const [, whole, mark, decimals] = text.trim().match(/^([-+]?\d*)(?:([.,])(\d*))?$/) ?? [];
  if (!/\d/.test(text) || (mark !== decimal && decimals?.length === 3 && /^[-+]?[1-9]\d{0,2}$/.test(whole))) return NaN;
  return Number(`${whole}.${decimals ?? ""}`);
}

// lengthIn also reads 23 5/8 on a line in inches, and a length with a unit of its own.
export function lengthIn(text, unit = lineUnit) {
  const [, sign, figure, own = unit] = text.trim().replace(/[½¼¾⅛⅜⅝⅞]/, (sign) => ` ${vulgar[sign]}`).replace(/[”″]/, '"').match(/^(-?)\s*(.*?)\s*(mm|cm|m|in|ft|"|')?$/i);
  const [, whole, above, below] = figure.match(/^(?:(\d+)[ -]+)?(\d+)\/(\d+)$/) ?? [];
  const isFraction = Number(above) < Number(below) && /in|"/i.test(own);
  const length = isFraction ? Number(whole ?? 0) + above / below : numberIn(figure);
  return rounded((sign ? -length : length) * (own === unit ? 1 : millimetres[own.toLowerCase()] / millimetres[unit]), 9);
}

export const numberText = (x) => x.toLocaleString("en", { useGrouping: false, maximumFractionDigits: 9 }).replace(".", decimal);

export const notANumberText = phrase("This is not a number such as %s", numberText(12.5));

// lengthText writes inches as a fraction wherever that is exact.
export function lengthText(length, unit = lineUnit) {
  let [above, below] = [(Math.abs(length) % 1) * 64, 64];
  if (unit !== "in" || !above || !Number.isInteger(above)) return numberText(rounded(length, unit === "in" ? 4 : 6));
  while (above % 2 === 0) [above, below] = [above / 2, below / 2];
  return `${length < 0 ? "-" : ""}${Math.floor(Math.abs(length)) || ""} ${above}/${below}`.replace(/^(-?) /, "$1");
}

// figureText writes the value of a field, by its kind and its scale.
export const figureText = (value, kind, scale = 1) => (kind === "length" ? lengthText(value) : numberText(Number((value / scale).toPrecision(12))));

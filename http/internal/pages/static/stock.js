// The search for remnants. Lengths are typed as anywhere else, and go into the address as plain numbers.

import { $, $$ } from "./dom.js";
import "./labels.js";
import { lengthIn, lengthText, notANumberText } from "./numbers.js";

const asked = new URLSearchParams(location.search);

for (const input of $$("#finder [data-length]")) {
  const { length: name } = input.dataset;
  if (Number(asked.get(name))) input.value = lengthText(Number(asked.get(name)));
  input.addEventListener("input", () => input.setCustomValidity(input.value && Number.isNaN(lengthIn(input.value)) ? notANumberText : ""));
  $("#finder").addEventListener("formdata", ({ formData }) => input.value && formData.set(name, lengthIn(input.value)));
}

// Saves a line's settings. Its schedule is shown in words, with the cron expression kept in step.

import { call, path, replaceFrom } from "./api.js";
import { $, $$, agree, capital, phrase, say } from "./dom.js";
import { changesOf, fill, onSubmit } from "./form.js";
import { figureText, numberText } from "./numbers.js";

const form = $("#settings");
const cron = $("[name=schedule]");
const [often, at, hours] = ["#often", "#at", "#hours"].map((id) => $(id));
const twoDigits = (n) => n.padStart(2, "0");
let zone;

function showParts() {
  $$("#schedule [data-for]").forEach((e) => (e.hidden = !e.dataset.for.split(" ").includes(often.value)));
}

function compose() {
  const [hour, minute] = at.value.split(":").map(Number);
  if (often.value === "off") cron.value = "off";
  else if (often.value === "hours") cron.value = `${zone}@every ${hours.value}h`;
  else if (often.value !== "cron") cron.value = `${zone}${minute} ${hour} * * ${often.value}`;
  showParts();
}

function show(line) {
  fill(form, line);
  const [, prefix = "", spec] = cron.value.match(/^(\S*TZ=\S+ )?(.*)$/);
  const daily = spec.match(/^(\d+) (\d+) \* \* (\*|1-5)$/);
  const hourly = spec.match(/^@every ([1-9]|1\d|2[0-4])h$/);
  if (daily) [often.value, at.value] = [daily[3], `${twoDigits(daily[2])}:${twoDigits(daily[1])}`];
  else if (hourly) [often.value, hours.value] = ["hours", hourly[1]];
  else often.value = spec === "off" ? "off" : "cron";
  zone = prefix;
  showParts();
}

// save sends only what was changed here, so that it overwrites nothing that someone else has changed meanwhile.
async function save(key) {
  const { api } = document.body.dataset;
  const changes = changesOf(form, { isMerged: true });
  const { pins_lost: lost } = await call("PATCH", `${api}?dry_run=true`, changes, { key: "" });
  const warning = lost && phrase("These pinned layouts cannot be cut by the new rules, and will be planned again: %s. Take their files off the machine.", lost.slice(0, 20).join(", "));
  if (lost && !(await agree(phrase("Pins are lost: %d", lost.length), warning, phrase("Save")))) return;
  show(await call("PATCH", api, changes, { key }));
  say(phrase("Saved. The plan follows the new settings."));
}

show(JSON.parse(form.dataset.values));
onSubmit(form, save);
[often, at, hours].forEach((input) => input.addEventListener("change", compose));

// These write "6-14.30" and "1.5.2027" as the server takes them.
const tidyShifts = (text) => text.replaceAll(/\s*[-–]\s*/g, "-").replaceAll(/\b(\d\d?)(?:[:.h](\d\d)?)?\b/g, (_, hour, minute) => `${twoDigits(hour)}:${minute ?? "00"}`);
const tidyDays = (text) => text.replaceAll(/\b(\d\d?)\.(\d\d?)\.(\d{4})\b/g, (_, day, month, year) => `${year}-${twoDigits(month)}-${twoDigits(day)}`);
$$("[data-list][name^=calendar]").forEach((input) => input.addEventListener("change", () => {
  input.value = (input.name === "calendar.closed" ? tidyDays : tidyShifts)(input.value);
  form.elements["calendar.zone"].value ||= Intl.DateTimeFormat().resolvedOptions().timeZone; // shifts go by the wall clock
}));

async function offerTimes() {
  const { rules, layouts, error, reason } = await call("GET", path("timing"), undefined, { patient: true });
  if (!rules) return capital(`${reason}.`);
  const inputs = $$("#time [name$=_time]");
  const textOf = ({ name, dataset }) => (rules[name.slice(6)] ? figureText(Number(rules[name.slice(6)]), dataset.number, dataset.scale) : "");
  Object.assign($("#timing button"), { hidden: false, onclick: () => (inputs.forEach((input) => (input.value = textOf(input))), delete form.key, form.requestSubmit()) });
  const found = inputs.filter(textOf).map((input) => `${$("span", input.closest("label")).textContent}: ${textOf(input)} ${input.nextElementSibling.textContent}`);
  return `${phrase("Learned from %d layouts, with a usual error of %s:", layouts, `${numberText(error)}%`)} ${found.join("; ")}.`;
}

if ($("#timing")) offerTimes().catch((error) => error.message).then((text) => ($("#timing span").textContent = text));

const lines = form.elements.label;
let previewing;

function previewLabel() {
  const asked = lines.value;
  replaceFrom(`label?${new URLSearchParams({ lines: asked })}`, "label-preview", () => asked === lines.value);
}

lines.addEventListener("input", () => (clearTimeout(previewing), (previewing = setTimeout(previewLabel, 200))));
$("#label").addEventListener("toggle", ({ target }) => target.open && previewLabel());
if ($("#label").open) previewLabel();
$("#label").addEventListener("click", ({ target }) => {
  if (!target.matches(".names button")) return;
  lines.setRangeText(target.textContent, lines.selectionStart, lines.selectionEnd, "end");
  lines.dispatchEvent(new Event("input", { bubbles: true }));
  lines.focus();
});

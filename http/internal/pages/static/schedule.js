// Shows a line's schedule in words, and keeps its cron expression in step with them. It also tidies what is typed in the calendar.

import "./office.js"; // which fills the form first
import { $, $$ } from "./dom.js";

const cron = $("[name=schedule]");
const [often, at, hours] = ["#often", "#at", "#hours"].map((id) => $(id));
const [, zone = "", spec] = cron.value.match(/^(\S*TZ=\S+ )?(.*)$/);
const twoDigits = (n) => n.padStart(2, "0");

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

const daily = spec.match(/^(\d+) (\d+) \* \* (\*|1-5)$/);
const hourly = spec.match(/^@every ([1-9]|1\d|2[0-4])h$/);
if (daily) [often.value, at.value] = [daily[3], `${twoDigits(daily[2])}:${twoDigits(daily[1])}`];
else if (hourly) [often.value, hours.value] = ["hours", hourly[1]];
else often.value = spec === "off" ? "off" : "cron";
showParts();
[often, at, hours].forEach((input) => input.addEventListener("change", compose));

const tidy = (text) => text
  .replaceAll(/\s*[-–]\s*/g, "-")
  .replaceAll(/\b\d(?=:\d\d)/g, twoDigits)
  .replaceAll(/\b(\d\d?)\.(\d\d?)\.(\d{4})\b/g, (_, day, month, year) => `${year}-${twoDigits(month)}-${twoDigits(day)}`);
$$("[data-list]").forEach((input) => input.addEventListener("change", () => (input.value = tidy(input.value))));

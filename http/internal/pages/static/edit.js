// Edits the plan by hand. A piece or a layout is dragged or, by keyboard and by a tap, pressed and then given a target from a list.

import { call, path } from "./api.js";
import { $, $$, agree, ask, capital, element, phrase } from "./dom.js";
import { draggable } from "./drag.js";
import { refresh } from "./live.js";
import { numberText } from "./numbers.js";

const movable = "figure[data-stock] :is(.piece, .handle)";
const cardOf = (stock) => $$("figure[data-stock]").find((card) => card.dataset.stock === stock);
const piecesOn = (target) => Object.keys(JSON.parse(target.dataset.names ?? "{}"));
const positions = JSON.parse(sessionStorage.getItem(location.pathname) ?? "[]"); // of the edits that can be undone, the latest first

function tell(text, failed = false) {
  Object.assign($("#outcome"), { textContent: (failed ? "⚠ " : "") + text, className: failed ? "gap alarm" : "gap" });
  $("#undo-edit").hidden = positions.length === 0;
  sessionStorage.setItem(location.pathname, JSON.stringify(positions));
}

function costOf({ before, after }) {
  const figure = (x, digits) => numberText(Number(x.toFixed(digits)));
  const changes = [
    [phrase("new stock"), (use) => use.new_stock], [phrase("remnants used"), (use) => use.remnants], [phrase("pieces not in the plan"), (use) => use.unplaced],
    [phrase("waste"), (use) => `${figure(use.waste_percent, 1)}%`], [phrase("stock to pay for"), (use) => figure(use.money.amount, 2)],
  ].filter(([, of]) => of(before) !== of(after)).map(([name, of]) => `${name} ${of(before)} → ${of(after)}`);
  return changes.length ? `${capital(changes.join("; "))}.` : phrase("It costs no stock.");
}

async function attempt(change) {
  if (document.body.ariaBusy) return;
  [document.body.ariaBusy, $("#undo-edit").ariaDisabled] = ["true", "true"];
  try {
    tell(await change());
  } catch (error) {
    tell(error.status ? `${phrase("Nothing is changed.")} ${capital(error.message)}` : error.message, true);
  }
  await refresh();
  [document.body.ariaBusy, $("#undo-edit").ariaDisabled] = [null, null];
}

// edit sends an edit. pinned names the pinned layout from which it takes a piece, if any: that pin is lifted first, and put back if the edit is refused.
async function edit(method, segments, body, pinned) {
  const [stock, what] = segments;
  const sheets = cardOf(stock)?.dataset.sheets ?? 1;
  const done = [what === "move" ? phrase("%s is moved, and pinned.", stock) : phrase("%s is changed, and pinned.", stock), sheets > 1 && phrase("The others of its %d stay as they were.", sheets)];
  if (pinned && !(await agree(phrase("%s is pinned", pinned), phrase("To take a piece from it, the pin must go."), phrase("Unpin")))) return;
  await attempt(async () => {
    if (pinned) await call("DELETE", path("stock", pinned, "pin"));
    const answer = await call(method, path("stock", ...segments), body).catch(async (error) => {
      if (pinned) await call("POST", path("stock", pinned, "pin"));
      throw error;
    });
    positions.unshift(answer.position);
    return [...done, costOf(answer)].filter(Boolean).join(" ");
  });
  cardOf(stock)?.querySelector(".handle").focus();
}

// mayHold rules out the spare stock that a rectangle is too large for. An outline could still fit at some angle.
function mayHold({ dataset }, piece) {
  if (!dataset.sides || piece.points?.length !== 4 || ![...piece.points].some((p, i, all) => p.x === all[(i + 1) % 4].x)) return true;
  const [{ width, height }, sides] = [piece.getBBox(), JSON.parse(dataset.sides)];
  return Math.min(width, height) <= Math.min(...sides) + 0.01 && Math.max(width, height) <= Math.hypot(...sides);
}

// begin says what can be done with a piece, or with a layout's handle.
function begin(source) {
  const card = source.closest("figure");
  const { stock, material, name, names, pinned } = card.dataset;
  const { piece, block } = source.dataset;
  const version = Number($("#plan").dataset.version);
  const cards = $$("figure[data-stock]").filter((other) => other !== card);
  if (!piece) return { name, question: phrase("Ahead of which layout?"), targets: cards, drop: ({ dataset }) => edit("POST", [stock, "move"], { version, before: dataset.stock }) };
  const moved = block ? $$(`[data-block="${block}"]`, card).map(({ dataset }) => dataset.piece) : [piece];
  const [others, places] = [piecesOn(card).filter((id) => !moved.includes(id)), [...cards, ...$$("#spares li")]];
  return {
    name: moved.map((id) => JSON.parse(names)[id]).join(", "), question: phrase("Where to?"),
    targets: places.filter((place) => "off" in place.dataset || (place.dataset.material === material && mayHold(place, source))),
    places, // a drop on a place that is no target goes to the server, which says why it is refused
    drop(target) {
      if ("off" in target.dataset && !others.length) return tell(phrase("It is alone on its sheet. Put it on another, or unpin the sheet and improve the plan."), true);
      if ("off" in target.dataset) return edit("PUT", [stock, "layout"], { version, pieces: others });
      return edit("PUT", [target.dataset.stock, "layout"], { version, pieces: [...piecesOn(target), ...moved] }, pinned === undefined ? "" : stock);
    },
  };
}

async function choose(source) {
  const { name, question, targets, drop } = begin(source);
  $("#targets h2").textContent = `${name}: ${question}`;
  $("#targets div").replaceChildren(...targets.map(({ dataset }, i) => element("button", { value: i + 1 }, capital(dataset.name))));
  const chosen = await ask($("#targets"));
  if (chosen) drop(targets[chosen - 1]);
}

function makeReachable() {
  for (const card of $$("figure[data-stock]")) {
    const names = JSON.parse(card.dataset.names);
    $("svg.drawing", card).setAttribute("role", "group");
    $$(".piece", card).forEach((piece) => Object.assign(piece, { tabIndex: 0, role: "button", ariaLabel: names[piece.dataset.piece] }));
  }
}

$("#undo-edit").addEventListener("click", () => attempt(async () => {
  await call("POST", path("events", positions.shift(), "undo"));
  await call("POST", `${path("runs")}?wait=true`, {}, { patient: true });
  return phrase("That is taken back.");
}));

draggable(movable, begin);
document.addEventListener("click", ({ target }) => target.matches(movable) && choose(target));
document.addEventListener("keydown", (event) => {
  if (!event.target.matches(".piece") || !["Enter", " "].includes(event.key)) return;
  event.preventDefault();
  choose(event.target);
});
document.addEventListener("swapped", makeReachable);
makeReachable();
$("#undo-edit").hidden = positions.length === 0;

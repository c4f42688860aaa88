// What the crawling test needs inside each page: the failures of its scripts, its requests under way, and its controls.

const noteFailure = (text) => sessionStorage.setItem("failure", text);
addEventListener("error", ({ message, filename, lineno }) => noteFailure(`${message} at ${filename}:${lineno}`));
addEventListener("unhandledrejection", ({ reason }) => noteFailure(String(reason?.stack ?? reason)));
addEventListener("beforeunload", (event) => event.stopImmediatePropagation());
HTMLAnchorElement.prototype.click = () => {}; // it would save a file

let underWay = 0;
let isLeaving = false;
navigation.addEventListener("navigate", ({ destination }) => (isLeaving ||= !destination.sameDocument));

const [realFetch, realTimeout] = [fetch, setTimeout];
window.fetch = async (...args) => {
  underWay++;
  try {
    const response = await realFetch(...args);
    await response.clone().blob();
    return response;
  } finally {
    realTimeout(() => underWay--, 10);
  }
};
// The pauses that wait for a person's next key or tap are cut short.
window.setTimeout = (action, time, ...args) => realTimeout(action, time <= 500 ? 0 : time, ...args);

// kindOf is equal for controls that do the same to different things, in any language.
function kindOf(e) {
  const { call, url, open, move } = e.dataset;
  const verb = url?.split("?")[0].split("/").slice(5).filter((word) => /^[a-z]+$/.test(word));
  const within = e.closest("dialog, #sources, #grid, form[id], body");
  return [within.id || within.className, e.tagName, e.id, e.name, e.className, e.tagName === "BUTTON" && e.value, call, verb, open, move, Object.keys(e.dataset)].filter(Boolean).join(" ");
}

function controls() {
  document.querySelectorAll("details").forEach((e) => (e.open = true));
  const all = (document.querySelector("dialog[open]") ?? document).querySelectorAll("button, select, [type=checkbox], #pieces [data-piece]");
  return [...all].filter((e) => e.checkVisibility() && !e.matches(":disabled, [aria-disabled]"));
}

function press(e) {
  if (e.tagName === "SELECT") {
    e.selectedIndex = (e.selectedIndex + 1) % e.length;
    return ["input", "change"].forEach((type) => e.dispatchEvent(new Event(type, { bubbles: true })));
  }
  if (e.type === "submit") e.form?.querySelectorAll("input:invalid, #defect-dialog input").forEach((input) => (input.value ||= "2"));
  e.click();
}

window.crawl = {
  isSettled: () => document.readyState === "complete" && !underWay && !isLeaving && !document.querySelector("[aria-busy], [aria-disabled]"),
  look: () => ({
    address: location.pathname + location.search,
    failure: sessionStorage.getItem("failure") ?? document.body.innerText.match(/\{"\w+":.*|\w\[\d+\]\.\w+|\bundefined\b|\bNaN\b|\[object |%!\w/)?.[0] ?? "",
    links: [...document.links].map((a) => a.pathname + a.search),
    dialog: document.querySelector("dialog[open]")?.id ?? "",
    controls: controls().map(kindOf),
  }),
  press: (kind) => controls().filter((e) => kindOf(e) === kind).slice(0, 1).forEach(press),
  paste(text) {
    const [cell, clipboardData] = [document.querySelector("#grid input"), new DataTransfer()];
    clipboardData.setData("text/plain", text);
    if (cell && document.querySelector("#sources").hidden) cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  },
};

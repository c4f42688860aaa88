// Keeps a page in step with its line. The server renders; this only swaps in the parts marked data-live.

import { requestTimeout } from "./api.js";
import { $, $$, phrase } from "./dom.js";

// The server sends a sign of life every 5 s. A cable that is pulled raises no error, only silence.
const silenceLimit = 12000;

let online = false;
let stream, silence, refreshing, again;

export const isOnline = () => online;

function setOnline(now) {
  online = now;
  document.body.classList.toggle("offline", !now);
  $("#offline").hidden = now;
  $("#connection").textContent = now ? `● ${phrase("Live")}` : `○ ${phrase("Offline")}`;
}

// replace keeps what the visitor has done in a part: what is scrolled, what is unfolded, and where the focus is.
function replace(old, part) {
  const scrolls = $$(".scroll, .pieces", old).map((e) => e.scrollTop);
  const unfolded = new Map($$("details[id]", old).map((e) => [e.id, e.open]));
  const focus = $$("a, button, summary", old).indexOf(document.activeElement);
  old.replaceWith(part);
  $$(".scroll, .pieces", part).forEach((e, i) => (e.scrollTop = scrolls[i] ?? 0));
  $$("details[id]", part).forEach((e) => (e.open = unfolded.get(e.id) ?? e.open));
  $$("a, button, summary", part)[focus]?.focus({ preventScroll: true });
}

async function swap() {
  const response = await fetch(location.href, { headers: { Accept: "text/html" }, signal: AbortSignal.timeout(requestTimeout) });
  if (response.redirected) return location.assign(response.url); // the token was revoked
  if (!response.ok) throw new Error(response.statusText);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  document.body.dataset.position = fresh.body.dataset.position;
  for (const old of $$("[data-live]")) {
    const part = fresh.getElementById(old.id);
    const html = part.innerHTML;
    // A button that is replaced loses the tap on it, so what has not changed stays.
    if (old.shown === html) {
      Object.assign(old.dataset, part.dataset);
      continue;
    }
    part.shown = html;
    replace(old, part);
    document.dispatchEvent(new Event("swapped"));
  }
}

// refresh makes one request at a time, and one more if it is asked meanwhile.
export function refresh() {
  if (!$("[data-live]")) return;
  again = true;
  refreshing ??= (async () => {
    try {
      while (again) {
        again = false;
        await swap();
        if (again) await new Promise((resolve) => setTimeout(resolve, 150));
      }
      setOnline(stream?.readyState === EventSource.OPEN);
    } catch {
      setOnline(false);
    }
    refreshing = undefined;
  })();
  return refreshing;
}

function heard() {
  clearTimeout(silence);
  silence = setTimeout(() => (setOnline(false), connect()), silenceLimit);
}

function connect() {
  stream?.close();
  clearTimeout(silence);
  if (document.hidden) return; // a browser has only six connections to a server, and each stream holds one
  const { line, position } = document.body.dataset;
  stream = new EventSource(`/api/v1/events/stream?${new URLSearchParams({ line, after: position, brief: true })}`);
  stream.onopen = stream.onmessage = () => (heard(), refresh());
  stream.addEventListener("alive", () => (heard(), online || refresh()));
  stream.onerror = () => {
    setOnline(false);
    if (stream.readyState === EventSource.CLOSED) refresh().then(() => setTimeout(connect, 1000)); // the server refused the stream: for its token, or after a restore
  };
  heard();
}

if ($("[data-live]")) {
  $$("[data-live]").forEach((part) => (part.shown = part.innerHTML));
  document.addEventListener("visibilitychange", connect);
  setInterval(() => $("[data-ticks]") && !document.hidden && refresh(), 60_000); // such a part changes with the time alone
  connect();
}

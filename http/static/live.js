// Keeps a page in step with its line. The server renders; this only swaps in the parts marked data-live.

export const $ = (selector) => document.querySelector(selector);

const api = document.body.dataset.api;
const requestTimeout = 8000;
// The server sends a sign of life every 5 s. A cable that is pulled raises no error, only silence.
const silenceLimit = 12000;

let online = false;
let stream, silence, fading, refreshing, again;

export const isOnline = () => online;
const position = () => $("[data-position]").dataset.position;

function setOnline(now) {
  online = now;
  document.body.classList.toggle("offline", !now);
  $("#offline").hidden = now;
  $("#connection").textContent = now ? "● Live" : "○ Offline";
}

// say shows a short message, and for longer if it is of a failure.
export function say(text, failed = false) {
  const message = $("#message");
  message.textContent = (failed ? "⚠ " : "✓ ") + text;
  message.classList.toggle("failed", failed);
  message.hidden = false;
  clearTimeout(fading);
  fading = setTimeout(() => (message.hidden = true), failed ? 8000 : 3000);
}

async function swap() {
  const response = await fetch(location.href, { headers: { Accept: "text/html" }, signal: AbortSignal.timeout(requestTimeout) });
  if (response.redirected) return location.assign(response.url); // the token was revoked
  if (!response.ok) throw new Error(response.statusText);
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html");
  for (const old of document.querySelectorAll("[data-live]")) {
    const part = fresh.getElementById(old.id);
    const html = part.innerHTML;
    // A button that is replaced loses the tap on it, so what has not changed stays.
    if (old.shown === html) {
      Object.assign(old.dataset, part.dataset);
      continue;
    }
    part.shown = html;
    const scrolls = [...old.querySelectorAll(".scroll, .pieces")].map((e) => e.scrollTop);
    old.replaceWith(part);
    part.querySelectorAll(".scroll, .pieces").forEach((e, i) => (e.scrollTop = scrolls[i] ?? 0));
    document.dispatchEvent(new Event("swapped"));
  }
}

// refresh makes one request at a time, and one more if it is asked meanwhile.
export function refresh() {
  again = true;
  refreshing ??= (async () => {
    try {
      while (again) {
        again = false;
        await swap();
        if (again) await new Promise((resolve) => setTimeout(resolve, 150));
      }
      setOnline(stream.readyState === EventSource.OPEN);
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
  if (document.hidden && stream) return; // a browser has few connections to a server
  const query = new URLSearchParams({ line: document.body.dataset.line, after: position(), brief: true });
  stream = new EventSource(`/api/v1/events/stream?${query}`);
  stream.onopen = stream.onmessage = () => (heard(), refresh());
  stream.addEventListener("alive", () => (heard(), online || refresh()));
  stream.onerror = () => {
    setOnline(false);
    if (stream.readyState === EventSource.CLOSED) refresh(); // it was refused, perhaps for its token
  };
  heard();
}

export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

// call makes a request to the line, and returns its answer or throws its problem.
// A write that gets no answer is sent again under the same key, so it counts once.
export async function call(segments, { method = "GET", body, key, query } = {}) {
  const url = [api, ...segments.map(encodeURIComponent)].join("/") + (query ? `?${query}` : "");
  const isForm = body instanceof FormData;
  const init = { method, headers: key ? { "Idempotency-Key": key } : {}, body: isForm ? body : JSON.stringify(body) };
  for (let tries = isForm ? 1 : 3; ; tries--) {
    let response;
    try {
      response = await fetch(url, { ...init, signal: isForm ? null : AbortSignal.timeout(requestTimeout) });
    } catch {
      if (tries > 1) continue;
      throw new Error("The server did not answer. When the page is live again, check whether this was recorded.");
    }
    const answer = await response.json().catch(() => ({}));
    if (!response.ok) throw Object.assign(new Error(answer.detail ?? response.statusText), { status: response.status });
    return answer;
  }
}

document.addEventListener("visibilitychange", connect);
connect();

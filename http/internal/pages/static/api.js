// Requests to the public API.

import { phrase } from "./dom.js";

export const requestTimeout = 8000;

// path returns the API's path for something on the page's line.
export const path = (...segments) => [document.body.dataset.api, ...segments.map(encodeURIComponent)].join("/");

const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

// A form keeps one idempotency key until it is changed, so that it counts once however often it is sent.
document.addEventListener("input", ({ target }) => target.form && delete target.form.key);

// sending calls send with a form's key. The form is busy until that has been answered, and is not sent meanwhile.
export async function sending(form, send) {
  if (form.ariaBusy) return;
  form.ariaBusy = "true";
  try {
    await send((form.key ??= newKey()));
  } finally {
    form.ariaBusy = null;
  }
}

// request returns the response, or throws its problem. A write that gets no answer is sent again
// under the same key, so it counts once. A patient request is sent once, and may take any time.
export async function request(method, url, body, { patient = false, signal, headers: others, key = method === "GET" || patient ? "" : newKey() } = {}) {
  const headers = { "Cutplan-Language": document.documentElement.lang, ...(key && { "Idempotency-Key": key }), ...others };
  const init = { method, headers, body: body instanceof FormData ? body : JSON.stringify(body) };
  for (let tries = patient ? 1 : 3; ; tries--) {
    let response;
    try {
      response = await fetch(url, { ...init, signal: patient ? signal : AbortSignal.timeout(requestTimeout) });
    } catch {
      if (tries > 1) continue;
      throw new Error(phrase("No answer. Check whether this was recorded."));
    }
    if (response.ok) return response;
    const problem = await response.json().catch(() => ({}));
    throw Object.assign(new Error(problem.detail ?? response.statusText), { status: response.status, faults: problem.errors ?? [] });
  }
}

// call is request, for an answer in JSON or none.
export async function call(...args) {
  const response = await request(...args);
  return response.status === 204 ? undefined : response.json();
}

// replaceFrom replaces an element with the element of the same id on another of the line's pages, unless that is no longer wanted.
export async function replaceFrom(page, id, isWanted = () => true) {
  const response = await fetch(`${document.body.dataset.home}/${page}`);
  const part = new DOMParser().parseFromString(await response.text(), "text/html").getElementById(id);
  if (part && isWanted()) document.getElementById(id).replaceWith(part);
}

// fetchFile gets a plan as a file, with its name and its version.
export async function fetchFile(url) {
  const response = await request("GET", url, undefined, { patient: true });
  const name = response.headers.get("Content-Disposition")?.match(/filename="?([^";]+)/)?.[1] ?? "plan.json";
  return { file: await response.blob(), name: decodeURIComponent(name), version: Number(response.headers.get("ETag").match(/\d+/)) };
}

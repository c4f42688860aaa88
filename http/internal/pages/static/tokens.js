// Makes a token, and shows its secret once.

import { call, sending } from "./api.js";
import { $, say } from "./dom.js";

const form = $("#token-form");

async function create() {
  const { secret } = await call("POST", "/api/v1/tokens", Object.fromEntries(new FormData(form)), { patient: true });
  // The first token ends the free access, so this browser signs in with it.
  if ("first" in form.dataset) await fetch("/signin", { method: "POST", body: new URLSearchParams({ token: secret }) });
  [form.hidden, $("#secret").hidden, $("#secret input").value] = [true, false, secret];
  $("#secret input").select();
}

form.addEventListener("submit", (event) => (event.preventDefault(), sending(form, create).catch((error) => say(error.message, true))));

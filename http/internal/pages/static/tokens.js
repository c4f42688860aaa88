// Makes a token, and shows its secret once.

import { call } from "./api.js";
import { $, say } from "./dom.js";

const form = $("#token-form");

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    const { secret } = await call("POST", "/api/v1/tokens", Object.fromEntries(new FormData(form)), { patient: true });
    // The first token ends the free access, so this browser signs in with it.
    if ("first" in form.dataset) await fetch("/signin", { method: "POST", body: new URLSearchParams({ token: secret }) });
    [form.hidden, $("#secret").hidden, $("#secret input").value] = [true, false, secret];
    $("#secret input").select();
  } catch (error) {
    say(error.message, true);
  }
});

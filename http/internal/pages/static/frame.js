// What every page has: the choice of a language, and a reload on Back, so that no page is shown after signing out.

import { $ } from "./dom.js";

$("#language").addEventListener("change", ({ target }) => {
  const url = new URL(location);
  url.searchParams.set("lang", target.value); // the server remembers it
  location.assign(url);
});

addEventListener("pageshow", ({ persisted }) => persisted && location.reload());

// A language in the address would overrule a later choice, on coming back here.
const here = new URL(location);
if (here.searchParams.has("lang") && navigator.cookieEnabled) {
  here.searchParams.delete("lang");
  history.replaceState(null, "", here);
}

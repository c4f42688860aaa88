// Remembers how labels were last printed in this browser, so that a single label comes out the same way.

const key = "cutplan-labels";

export const rememberLabels = (choice) => localStorage.setItem(key, JSON.stringify(choice));
export const lastLabels = () => JSON.parse(localStorage.getItem(key) ?? "{}");

document.addEventListener("click", ({ target }) => {
  const link = target.closest("a[data-labels]");
  if (!link) return;
  const address = new URL(link.href);
  Object.entries(lastLabels()).forEach(([name, value]) => address.searchParams.set(name, value));
  link.href = address;
});

// Keyboard navigation. Every page also works without it.
"use strict";

// The cookie carries the token from here on, so keep it out of bookmarks and copied links.
const address = new URL(location.href);
if (address.searchParams.has("token")) {
  address.searchParams.delete("token");
  history.replaceState(null, "", address);
}

function moveThroughRows(step) {
  const rows = [...document.querySelectorAll("td.open a")];
  const next = rows.indexOf(document.activeElement) + step;
  rows[Math.max(0, Math.min(next, rows.length - 1))]?.focus();
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches("input, select, textarea")) {
    if (event.key === "Escape") event.target.blur();
    return;
  }
  const target = [...document.querySelectorAll("[data-key]")].find((each) => each.dataset.key === event.key);
  if (event.key === "j" || event.key === "k") {
    moveThroughRows(event.key === "j" ? 1 : -1);
  } else if (target?.matches("a")) {
    target.click();
  } else if (target) {
    target.focus();
  } else {
    return;
  }
  event.preventDefault();
});

// A list's menus: typing narrows a long one, and the arrow keys move in any.

const { make } = window.oslcdFrame;
const long = 9;
const entries = (menu) => [...menu.querySelectorAll(":is(a, button):not(.also, .button)")].filter((entry) => entry.checkVisibility());

// narrow puts a search box before the entries of a long menu.
function narrow(list, label) {
  if (list.children.length < long) return;
  const box = make("input", { type: "search", className: "narrower", placeholder: label, ariaLabel: label, autocomplete: "off" });
  box.addEventListener("input", () => {
    for (const entry of list.children) entry.hidden = entry !== box && !entry.textContent.toLowerCase().includes(box.value.trim().toLowerCase());
  });
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (box.value) entries(list)[0]?.click();
  });
  if (list.matches("ul")) list.before(box);
  else list.prepend(box);
}

function opened(menu) {
  const list = menu.querySelector("[data-narrows]");
  if (list && !list.querySelector(".narrower")) narrow(list, list.dataset.narrows);
  menu.classList.remove("flipped");
  menu.classList.toggle("flipped", menu.querySelector(".options").getBoundingClientRect().right > document.documentElement.clientWidth);
  // On a phone that would bring up the keyboard, over the menu.
  if (matchMedia("(hover: none)").matches) return;
  menu.querySelector("input:not([type=hidden], [type=checkbox])")?.focus();
}

const ours = ":is(.list-heading, .list-tools, .selection-bar) details.menu[open]";
document.addEventListener("toggle", ({ target }) => target.matches(ours) && opened(target), { capture: true });
document.querySelectorAll(ours).forEach(opened);

document.addEventListener("keydown", (event) => {
  const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const menu = by && !event.target.matches("select, textarea, input:not([type=search])") && event.target.closest(`.change.choosing, ${ours}`);
  const all = menu ? entries(menu) : [];
  if (all.length === 0) return;
  event.preventDefault();
  const at = all.findIndex((entry) => entry === event.target || entry.nextElementSibling === event.target && event.target.matches(".also"));
  all.at(at < 0 ? Math.min(by, 0) : (at + by) % all.length).focus();
});

document.querySelector("#show-query")?.addEventListener("click", (event) => {
  event.preventDefault();
  const row = document.querySelector("#query");
  row.hidden = !row.hidden && event.detail > 0; // its key always leads into the box
  const box = row.querySelector("input");
  box.focus();
  box.setSelectionRange(box.value.length, box.value.length);
});

window.oslcdMenus = { narrow };

// Selecting rows and cards, their keys, and keeping one's place while the list is read again.

if (!document.querySelector("#results")) return;

const one = (selector) => document.querySelector(selector);
const boxes = () => [...document.querySelectorAll("#results input[name=_id]")];
const items = () => [...document.querySelectorAll("#results [data-id]")];
let last = null; // the box that a range starts from

function update() {
  const [all, page] = [one("#all"), one("#pick-page")];
  if (!all) return;
  const ticked = boxes().filter((box) => box.checked);
  all.checked &&= ticked.length === boxes().length;
  one("#selected").textContent = `${all.checked ? all.dataset.total : new Set(ticked.map((box) => box.value)).size} selected`;
  if (!page) return;
  page.parentNode.hidden = false;
  page.checked = ticked.length > 0 && ticked.length === boxes().length;
  page.indeterminate = ticked.length > 0 && !page.checked;
}

function tick(some, checked) {
  const ids = new Set(some.map((box) => box.value)); // a resource may be in several groups
  for (const box of boxes()) if (ids.has(box.value)) box.checked = checked;
  update();
}

function tickFromLast(box, isRange) {
  const all = boxes();
  const [from, to] = [all.indexOf(box), all.indexOf(isRange && all.includes(last) ? last : box)].sort((a, b) => a - b);
  tick(all.slice(from, to + 1), box.checked);
  last = box;
}

document.addEventListener("click", (event) => {
  const { target, shiftKey } = event;
  if (target.matches("#pick-page")) return tick(boxes(), target.checked);
  if (target.matches("#all")) return target.checked ? tick(boxes(), true) : update();
  if (target.matches("#results input[name=_id]")) return tickFromLast(target, shiftKey);
  const box = shiftKey && !target.closest("a, button, label") && target.closest("#results [data-id]")?.querySelector("input[name=_id]");
  if (!box) return;
  getSelection().removeAllRanges();
  box.checked = true;
  tickFromLast(box, true);
});
document.addEventListener("reset", () => setTimeout(update));

// The keys that open a form, for the selection or else for the row that has the focus.
const fields = { m: "_state", a: "contributor", p: "priority", r: "title" };

function edit(name, item) {
  const button = name === "_state" ? "[value=act]" : `[name=_field][value="${name}"]`;
  if (boxes().some((box) => box.checked)) return one(`#selection ${button}`)?.click();
  item?.querySelector(`[data-edit="${name}"]`)?.click();
}

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (event.altKey || target.closest("input:not([type=checkbox]), textarea, select, dialog, details[open]")) return;
  const item = target.closest("#results [data-id]");
  const box = item?.querySelector("input[name=_id]");
  if (event.ctrlKey || event.metaKey) {
    if (key !== "a" || !box) return;
    tick(boxes(), true);
  } else if (key === "Escape") {
    tick(boxes(), false);
  } else if ((key === "x" || key === "X") && box) {
    box.checked = !box.checked;
    tickFromLast(box, key === "X");
  } else if ((key === "J" || key === "K") && box) {
    const next = items()[items().indexOf(item) + (key === "J" ? 1 : -1)];
    tick([box, next?.querySelector("input[name=_id]") ?? box], true);
    next?.querySelector("[data-row]").focus();
  } else if (key in fields) {
    edit(fields[key], item);
  } else if (item && (key === "j" || key === "k")) {
    item.querySelector("[data-row]").focus({ preventScroll: true }); // from where keys.js steps on
    return;
  } else {
    return;
  }
  event.preventDefault();
}, { capture: true });

document.addEventListener("oslcd-refreshing", ({ detail: afterwards }) => {
  const ticked = new Set(one("#all")?.checked ? [] : boxes().filter((box) => box.checked).map((box) => box.value));
  const order = items().map((item) => item.dataset.id);
  const focused = document.activeElement.closest("#results [data-id]")?.dataset.id;
  const inBar = document.activeElement.closest("#selection");
  const scrolled = [...document.querySelectorAll("#results :is(.scroll, .board, .lane ul)")].map((box) => [box.scrollLeft, box.scrollTop]);
  afterwards.push(() => {
    // A row that was changed would now come first. It stays where it was, until the page is loaded again.
    const had = document.activeElement;
    const rank = (row) => order.indexOf(row.dataset.id);
    const rows = items().filter((row) => row.matches("tr") && rank(row) >= 0);
    for (const body of new Set(rows.map((row) => row.parentNode))) {
      const all = [...body.querySelectorAll("[data-id]")];
      const known = all.filter((row) => rank(row) >= 0).sort((a, b) => rank(a) - rank(b));
      body.append(...all.map((row) => (rank(row) >= 0 ? known.shift() : row)));
    }
    for (const box of boxes()) box.checked = ticked.has(box.value);
    update();
    document.querySelectorAll("#results :is(.scroll, .board, .lane ul)").forEach((box, i) => box.scrollTo(...(scrolled[i] ?? [0, 0])));
    const id = focused ?? (inBar && (items().find((item) => item.querySelector(":checked")) ?? items()[0])?.dataset.id);
    const item = items().find((other) => other.dataset.id === id) ?? items()[Math.min(order.indexOf(id), items().length - 1)];
    (item?.contains(had) && !item.matches(".ticket") ? had : item?.querySelector("[data-row]"))?.focus({ preventScroll: !item.matches(".ticket") });
  });
});

window.addEventListener("pageshow", update);
update();

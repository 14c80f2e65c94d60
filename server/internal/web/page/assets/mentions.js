// Completes @names in a comment. Without it, a mention is typed in full.

const { make } = window.oslcdFrame;
const list = make("ul", { id: "mentions", className: "mentions", role: "listbox", ariaLabel: "People to mention" });
let box = null; // the textarea that the list is open for
let asked = 0; // counts requests, so that a late answer is dropped

// typedName returns what follows the @ before the caret, or undefined.
const typedName = (area) => /(?:^|[^\p{L}\p{N}._@+/-])@([\p{L}\p{N}._@+-]{0,64})$/u.exec(area.value.slice(Math.max(0, area.selectionStart - 70), area.selectionStart))?.[1];

function close() {
  asked++;
  for (const name of ["aria-controls", "aria-activedescendant"]) box?.removeAttribute(name);
  list.remove();
  box = null;
}

function select(index) {
  const options = [...list.children];
  const chosen = options.at(index % options.length);
  for (const option of options) option.ariaSelected = String(option === chosen);
  box.setAttribute("aria-activedescendant", chosen.id);
}

function accept(option) {
  const area = box;
  const typed = typedName(area);
  close();
  if (typed !== undefined) area.setRangeText(`${option.dataset.name} `, area.selectionStart - typed.length, area.selectionStart, "end");
}

function open(area, people) {
  list.replaceChildren(...people.map(({ name, fullName }, i) => {
    const option = make("li", { id: `mention-${i}`, role: "option" });
    option.dataset.name = name;
    option.append(make("span", { className: "clip", textContent: fullName }), make("span", { className: "muted clip", textContent: `@${name}` }));
    return option;
  }));
  box = area;
  area.after(list);
  area.setAttribute("aria-controls", list.id);
  Object.assign(list.style, { left: `${area.offsetLeft}px`, top: `${area.offsetTop + area.offsetHeight + 4}px` });
  select(0);
  list.scrollIntoView({ block: "nearest" });
}

document.addEventListener("input", async ({ target }) => {
  if (!target.matches("textarea[name=comment], #comments textarea")) return;
  const typed = typedName(target);
  const url = new URL(target.form.getAttribute("action"), location.href);
  const resource = /^.*\/resources\/[^/]+/.exec(url.pathname)?.[0];
  if (typed === undefined || !resource) return close();
  url.pathname = `${resource}/mentions`;
  url.searchParams.set("q", typed);
  const turn = ++asked;
  const people = await fetch(url, { headers: { Accept: "application/json" } }).then((r) => (r.ok ? r.json() : []), () => []);
  if (turn !== asked) return;
  if (people.length) open(target, people);
  else close();
});

document.addEventListener("keydown", (event) => {
  if (event.target !== box || event.isComposing || event.ctrlKey || event.metaKey) return;
  const at = [...list.children].findIndex((option) => option.ariaSelected === "true");
  if (event.key === "ArrowDown") select(at + 1);
  else if (event.key === "ArrowUp") select(at - 1);
  else if (event.key === "Enter" || event.key === "Tab") accept(list.children[at]);
  else if (event.key === "Escape") close();
  else return;
  event.preventDefault();
  event.stopPropagation();
}, true);

list.addEventListener("mousedown", (event) => {
  event.preventDefault(); // the textarea keeps the focus
  const option = event.target.closest("li");
  if (option) accept(option);
});
document.addEventListener("focusout", close);

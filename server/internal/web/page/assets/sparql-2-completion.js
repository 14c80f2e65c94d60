// Completion in the SPARQL editor: of prefixes, the shapes' terms, keywords and the query's variables.
// The list opens as a prefixed name is typed, and for anything else by Ctrl+Space.

if (!window.oslcdEditor) return;

const { make } = window.oslcdFrame;
const { input, keywords, insert, rangeAt, tokens } = window.oslcdEditor;
const list = make("ul", { id: "completions", className: "completions", role: "listbox", ariaLabel: "Completions", hidden: true, tabIndex: -1 });
const status = make("div", { className: "unseen", role: "status" });
const maxOffers = 60;
let offers = [];
let chosen = 0;
let replaced = null; // the token that an offer takes the place of

const builtIn = new Map([...document.querySelectorAll("#prefixes dt")].map((dt) => [dt.textContent, dt.nextSibling.textContent]));
const terms = [...document.querySelectorAll("#terms option")].map(({ value, className, attributes }) => {
  const colon = value.indexOf(":") + 1;
  const hint = [attributes.label.value, className].filter(Boolean).join(" · ");
  return { namespace: builtIn.get(value.slice(0, colon)), local: value.slice(colon), hint };
});

// prefixes returns the built-in ones and those that the query declares.
function prefixes() {
  const all = new Map(builtIn);
  const words = tokens().filter(({ kind }) => kind !== "other" && kind !== "comment");
  words.forEach(({ text }, i) => {
    if (text.toUpperCase() === "PREFIX" && words[i + 2]?.kind === "iri") all.set(words[i + 1].text, words[i + 2].text.slice(1, -1));
  });
  return all;
}

// offersFor returns what begins with a text, in its case first, and then the terms whose local names contain it.
function offersFor(typed) {
  const lower = typed.toLowerCase();
  const begins = ({ text }) => text.toLowerCase().startsWith(lower);
  if (/^[?$]/.test(typed)) {
    const names = tokens().filter((token) => token.kind === "variable" && token.start !== replaced.start).map(({ text }) => text);
    return [...new Set(names)].map((text) => ({ text, hint: "variable" })).filter(begins);
  }
  const known = [...prefixes()];
  const names = known.flatMap(([prefix, namespace]) =>
    terms.filter((term) => term.namespace === namespace).map(({ local, hint }) => ({ text: prefix + local, prefix, local, hint })));
  const colon = typed.indexOf(":") + 1;
  const contains = ({ local }) => local.toLowerCase().includes(lower.slice(colon));
  if (colon) {
    const own = names.filter(({ prefix }) => prefix === typed.slice(0, colon));
    return [...new Set([...own.filter(({ text }) => text.startsWith(typed)), ...own.filter(begins), ...own.filter(contains)])];
  }
  const words = [...known.map(([text, hint]) => ({ text, hint })), ...keywords.map((text) => ({ text, hint: "keyword" }))];
  return [...words.filter(begins), ...names.filter(contains)];
}

function close() {
  list.hidden = true;
  status.textContent = "";
  input.removeAttribute("aria-activedescendant");
}

function open(asked) {
  const caret = input.selectionStart;
  const token = tokens().find(({ start, end }) => start < caret && caret <= end);
  if (caret !== input.selectionEnd || !input.parentNode.matches(".coloured") || ["comment", "string", "iri"].includes(token?.kind)) return close();
  const isWord = ["name", "word", "keyword", "variable"].includes(token?.kind) || token?.text === "?";
  replaced = isWord ? token : { start: caret, end: caret };
  const typed = input.value.slice(replaced.start, caret);
  const declares = /prefix\s+$/i.test(input.value.slice(Math.max(replaced.start - 20, 0), replaced.start));
  if (!asked && (token?.kind !== "name" || caret < token.end || declares)) return close();
  offers = offersFor(typed).slice(0, maxOffers);
  // After a whole name, Enter must give a new line.
  if (!offers.length || (!asked && offers.some(({ text }) => text === typed))) return close();

  list.replaceChildren(...offers.map(({ text, hint }, i) => {
    const option = make("li", { id: "completion-" + i, role: "option" });
    option.append(make("span", { textContent: text }), make("span", { className: "hint clip", textContent: hint }));
    option.addEventListener("click", () => accept(i));
    return option;
  }));
  list.hidden = false;
  status.textContent = offers.length === 1 ? "1 completion" : `${offers.length} completions`;
  const { range, line } = rangeAt(replaced.start);
  const [at, frame] = [range.getClientRects()[0] ?? line.getBoundingClientRect(), input.form.getBoundingClientRect()];
  list.style.top = `${at.bottom - frame.top + 4}px`;
  list.style.left = `${Math.max(0, Math.min(at.left - frame.left - 14, frame.width - list.offsetWidth))}px`;
  choose(0);
}

function choose(i) {
  chosen = (i + offers.length) % offers.length;
  [...list.children].forEach((option, at) => (option.ariaSelected = String(at === chosen)));
  input.setAttribute("aria-activedescendant", list.children[chosen].id);
  list.children[chosen].scrollIntoView({ block: "nearest" });
}

function accept(i) {
  const { text } = offers[i];
  input.setSelectionRange(replaced.start, replaced.end);
  close();
  insert(text); // after a prefix, this opens the list of its terms
}

// A list that was asked for stays open while its word is typed.
input.addEventListener("input", ({ inputType = "", data }) => {
  const goesOn = !list.hidden && !input.value.slice(replaced.start, input.selectionStart).match(/^$|[^\p{L}\p{N}_?$]/u);
  if (goesOn || inputType === "insertText" || inputType === "insertCompositionText" || (!list.hidden && !data)) open(goesOn);
  else close();
});
input.addEventListener("keydown", (event) => {
  const { key, ctrlKey, metaKey, altKey, shiftKey, isComposing } = event;
  if (key === " " && ctrlKey) open(true);
  else if (list.hidden || isComposing) return;
  else if (ctrlKey || metaKey || altKey || /^(ArrowLeft|ArrowRight|Home|End|Page.*)$/.test(key)) return close();
  else if (key === "ArrowDown" || key === "ArrowUp") choose(chosen + (key === "ArrowDown" ? 1 : -1));
  else if ((key === "Enter" || key === "Tab") && !shiftKey) accept(chosen);
  else if (key === "Escape") close();
  else return;
  event.preventDefault();
});
for (const type of ["blur", "pointerdown"]) input.addEventListener(type, close);
list.addEventListener("mousedown", (event) => event.preventDefault()); // which would take the focus

input.form.append(list, status);
input.setAttribute("aria-autocomplete", "list");
input.setAttribute("aria-controls", list.id);

// The rows of a document, the run of them that the page holds, and the outline beside it.

const doc = window.oslcdDocument;
if (!doc) return;
const { make } = window.oslcdFrame;
const { root, address, call } = doc;
const [list, earlier, later, headings] = [".doc-items", "#earlier", "#later", ".headings"].map((selector) => root.querySelector(selector));
const step = 40; // rows that are loaded at a time
const nearby = 100;
const shortOutline = 40;

const keyOf = (element) => element?.closest?.(".doc-item")?.id.slice("p-".length);
const loaded = new Map([...list.children].map((element) => [keyOf(element), element]));
let [stored, state, from, to, current] = [[], "", 0, 0, null];
let byKey = new Map();

// edits holds, by key, what is being typed or saved: { element, row, follows }. It shows in the place of its
// row or, while the server has no such row, after the one that it follows.
Object.assign(doc, { rows: [], edits: new Map(), keyOf, row: (key) => byKey.get(key), element: (key) => doc.edits.get(key)?.element ?? loaded.get(key) });

function compose() {
  const rows = [...stored];
  for (const [key, edit] of doc.edits) {
    const at = rows.findIndex((row) => row.key === key);
    if (at >= 0) Object.assign(edit, { row: { ...rows[at], stored: false }, follows: rows[at - 1]?.key ?? "" });
    else rows.splice(edit.follows ? rows.findIndex((row) => row.key === edit.follows) + 1 || rows.length : 0, 0, edit.row);
  }
  const [top, open, sections] = [[], [], []];
  rows.forEach((row, index) => {
    while (open.length && open.at(-1).depth >= row.depth) open.pop();
    const parent = open.at(-1);
    const inHeading = parent?.kind === "heading";
    Object.assign(row, { index, parent, children: [], siblings: parent?.children ?? top });
    if (!row.stored) Object.assign(row, { level: parent ? parent.level + inHeading : 0, indent: parent ? parent.indent + !inHeading : 0 });
    row.section = sections[row.level - 1];
    if (row.kind === "heading") sections[row.level] = row;
    if (row.stored) row.siblings.push(row);
    open.push(row);
  });
  to = Math.min(rows.length, to + Math.max(0, Math.min(nearby, rows.length - doc.rows.length)));
  from = Math.max(0, Math.min(from, to - 1));
  [doc.rows, byKey] = [rows, new Map(rows.map((row) => [row.key, row]))];
  for (const key of doc.edits.keys()) reach(byKey.get(key).index);
}

// reach makes the run include a row that is near it, and reports whether it does.
function reach(index) {
  if (index < from - nearby || index > to + nearby) return false;
  [from, to] = [Math.min(from, index), Math.max(to, index + 1)];
  return true;
}

async function load() {
  const missing = doc.rows.slice(from, to).filter((row) => row.stored && loaded.get(row.key)?.dataset.version !== String(row.version));
  for (let i = 0; i < missing.length; i += nearby) {
    const keys = missing.slice(i, i + nearby).map((row) => row.key);
    const answer = await call(address("/items", keys.map((key) => ["key", key])));
    if (!answer.ok) return doc.say(answer.message, { problem: true });
    for (const key of keys) if (answer.items?.[key]) loaded.set(key, make("div", { innerHTML: answer.items[key] }).firstElementChild);
  }
}

// render moves as few elements as it can, and never one that is being typed in.
function render() {
  const focused = keyOf(document.activeElement);
  const shown = doc.rows.slice(from, to).filter((row) => doc.element(row.key));
  const wanted = new Set(shown.map((row) => doc.element(row.key)));
  for (const element of [...list.children]) if (!wanted.has(element)) element.remove();
  let next = list.firstElementChild;
  for (const row of shown) {
    const element = doc.element(row.key);
    if (element === next || (row.key === focused && element.isConnected)) next = element.nextElementSibling;
    else list.insertBefore(element, next);
    Object.assign(element.dataset, { level: row.level, indent: row.indent });
    const [number, heading] = [element.querySelector(".doc-number"), element.querySelector(".doc-heading")];
    if (number && number.textContent !== row.number) number.textContent = row.number;
    if (heading) heading.ariaLevel = row.level + 2;
    element.tabIndex = row === shown[0] ? 0 : -1;
  }
  if (focused && document.activeElement === document.body) doc.element(focused)?.focus({ preventScroll: true });
  renderFrame();
}

function renderFrame() {
  const hide = (selector, hidden) => root.querySelector(selector)?.toggleAttribute("hidden", hidden);
  [earlier.hidden, later.hidden] = [from === 0, to >= doc.rows.length];
  hide(".doc-introduction", from > 0);
  hide(".doc-add", !later.hidden);
  hide(".doc-empty", doc.rows.length > 0);
  hide("#load-all", earlier.hidden && later.hidden);
  for (const edge of [earlier, later]) {
    edges.unobserve(edge);
    edges.observe(edge); // which reports anew whether it is in view
  }
  followScrolling(true);
}

// firstVisible returns the item at the top of the window.
function firstVisible() {
  const margin = 60;
  let [low, high] = [0, list.children.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (list.children[middle].getBoundingClientRect().bottom > margin) high = middle;
    else low = middle + 1;
  }
  return list.children[low];
}

function followScrolling(isStale) {
  const row = byKey.get(keyOf(firstVisible()));
  const section = row?.kind === "heading" && row.stored ? row : row?.section;
  if (section === current && isStale !== true) return;
  current = section;
  const all = stored.filter((one) => one.kind === "heading");
  const [open, differing] = [new Set([undefined]), new Set()];
  for (let one = current; one; one = one.section) open.add(one);
  for (const changed of stored.filter((one) => one.differs)) for (let one = changed; one; one = one.section) differing.add(one);
  const focused = headings.contains(document.activeElement) && document.activeElement.hash;
  const links = all.filter((one) => all.length <= shortOutline || open.has(one.section)).map((one) => {
    const link = make("a", { href: `${address("", [["at", one.key]])}#p-${one.key}`, title: one.title, ariaCurrent: one === current ? "location" : null });
    link.append(make("span", { textContent: one.number }), " ", make("span", { textContent: one.title }));
    link.classList.toggle("differs", differing.has(one));
    Object.assign(link.dataset, { level: one.level, place: one.key });
    return link;
  });
  headings.replaceChildren(...(links.length ? links : [make("p", { className: "hint", textContent: "No headings yet." })]));
  if (focused) links.find((link) => link.hash === focused)?.focus();
  const top = headings.querySelector("[aria-current]")?.offsetTop;
  if (top < headings.scrollTop || top > headings.scrollTop + headings.clientHeight - 30) headings.scrollTop = top - headings.clientHeight / 3;
}

doc.update = () => {
  compose();
  render();
};

// Changes of the run go one at a time, so that each sees what the one before it has loaded.
let showing = Promise.resolve();
function inTurn(change) {
  const result = showing.then(change);
  showing = result.catch(() => {}); // its caller deals with that
  return result;
}

// refresh shows the document as the server has it now.
doc.refresh = () =>
  inTurn(async () => {
    const answer = await call(address("/order", [["since", state]]));
    if (!answer.ok) return doc.say(answer.message, { problem: true });
    if (answer.rows) {
      stored = answer.rows.map((row) => ({ ...row, stored: true }));
      if (!state) {
        doc.rows = stored;
        from = Math.max(0, stored.findIndex((row) => loaded.has(row.key)));
        to = from + Math.max(step, loaded.size);
      }
      state = answer.state;
      document.querySelector("#doc-count")?.replaceChildren(`${answer.requirements.toLocaleString("en")} requirement${answer.requirements === 1 ? "" : "s"}`);
      compose();
    }
    await load();
    render();
  });

// A failure to load is no loss, and the button at the edge tries again.
const quietly = (promise) => promise.catch((error) => (error instanceof doc.Interruption ? doc.say(error.message === "login" ? "Your login has ended." : "The server cannot be reached.") : Promise.reject(error)));

const extend = (before, after) =>
  quietly(inTurn(async () => {
    [from, to] = [Math.max(0, from - before), Math.min(doc.rows.length, to + after)];
    await load();
    const anchor = firstVisible();
    const top = anchor?.getBoundingClientRect().top;
    render();
    if (before && anchor?.isConnected) scrollBy(0, anchor.getBoundingClientRect().top - top);
  }));

// reveal brings a row into view, and gives it the focus unless something in it has that.
doc.reveal = (key, block = "nearest") =>
  quietly(inTurn(async () => {
    const row = byKey.get(key);
    if (!row) return;
    if (!reach(row.index)) from = to = row.index;
    [from, to] = [Math.max(0, Math.min(from, row.index - 5)), Math.min(doc.rows.length, Math.max(to, row.index + step))];
    await load();
    render();
    const element = doc.element(key);
    element?.scrollIntoView({ block });
    if (!document.activeElement.closest(".editing")) element?.focus({ preventScroll: true });
  }));

const edges = new IntersectionObserver((entries) => {
  for (const { target, isIntersecting } of entries) if (isIntersecting && !target.hidden) target.firstChild.click();
}, { rootMargin: "600px" });

function mark(key) {
  for (const element of loaded.values()) element.classList.toggle("target", keyOf(element) === key);
}

async function goTo(key) {
  await doc.ready;
  history.scrollRestoration = "manual";
  history.replaceState(null, "", `${address("", [["at", key]])}#p-${key}`);
  await doc.reveal(key, "start");
  mark(key);
}

// The address of a long document follows the reader, so that reloading it or going back to it finds the same place.
function keepPlace() {
  const { top = -1 } = list.querySelector(".target")?.getBoundingClientRect() ?? {};
  const key = keyOf(firstVisible());
  if (doc.rows.length <= step || (top >= 0 && top < innerHeight) || !byKey.get(key)?.stored) return;
  history.scrollRestoration = "manual";
  history.replaceState(null, "", address("", key === doc.rows[0].key ? [] : [["at", key]]));
}

root.addEventListener("click", (event) => {
  const link = event.target.closest(".headings a, a.doc-number");
  if (!link || (link.matches(".doc-number") && root.querySelector(".doc-found")) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (isNarrow) headings.parentNode.open = false;
  goTo(link.hash.slice("#p-".length));
});

for (const control of document.querySelectorAll(".doc-redline [data-step]")) {
  control.addEventListener("click", async () => {
    await doc.ready;
    const marked = list.querySelector(".target");
    const { top = -1 } = marked?.getBoundingClientRect() ?? {};
    const isInView = top >= 0 && top < innerHeight;
    const at = (byKey.get(keyOf(isInView ? marked : firstVisible()))?.index ?? 0) - (isInView ? 0 : 0.5);
    const changes = doc.rows.filter((row) => row.differs);
    const found = control.dataset.step > 0 ? changes.find((row) => row.index > at) ?? changes[0] : changes.findLast((row) => row.index < at) ?? changes.at(-1);
    if (found) goTo(found.key);
  });
}

const isNarrow = matchMedia("(max-width: 860px)").matches;
if (isNarrow) headings.parentNode.open = false;
list.querySelector(".target")?.scrollIntoView();
root.querySelector("#load-all")?.addEventListener("click", () => doc.ready.then(() => extend(Infinity, Infinity)));
earlier.replaceChildren(doc.button("Earlier part", () => doc.ready.then(() => extend(step, 0))));
later.replaceChildren(doc.button("Next part", () => doc.ready.then(() => extend(0, step))));

doc.ready = doc.enqueue(() => doc.persistently(doc.refresh));
doc.ready.then(() => {
  let resting;
  addEventListener("scroll", () => {
    followScrolling();
    clearTimeout(resting);
    resting = setTimeout(keepPlace, 300);
  }, { passive: true });
  if (location.hash.startsWith("#p-") && !loaded.has(location.hash.slice("#p-".length))) goTo(location.hash.slice("#p-".length));
  // What others write shows up by itself.
  const poll = () => document.hidden || doc.waiting || root.matches(".dragging") || quietly(doc.refresh());
  addEventListener("focus", poll);
  setInterval(poll, 15000);
});

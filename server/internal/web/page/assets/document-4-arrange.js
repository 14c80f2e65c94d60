// What can be done to an item of a document, by its menus and by keys.

const doc = window.oslcdDocument;
if (!doc?.root.dataset.limit) return;
const { make } = window.oslcdFrame;
const { root, button, box } = doc;

// change sends an edit of the outline, shows the outcome, and reports whether it was made. Call it in a task.
async function change(fields) {
  const answer = await doc.send(fields);
  await doc.persistently(doc.refresh);
  if (!answer.ok) doc.say(answer.message, { problem: true, controls: [button("Close", () => doc.say(""))] });
  return answer.ok;
}

const neighbour = (row, by) => row?.siblings[row.siblings.indexOf(row) + by];
const isHeading = (row) => row?.kind === "heading";

// Each gives the relation and the row by which a row moves, or nothing if it cannot. A text moves
// through the sections one step at a time, and a heading takes its section past its neighbours.
const directions = {
  up(row) {
    const [previous, section] = [neighbour(row, -1), neighbour(row.parent, -1)];
    if (previous) return [isHeading(previous) && !isHeading(row) ? "last" : "before", previous];
    return isHeading(row.parent) && isHeading(section) ? ["last", section] : row.parent && ["before", row.parent];
  },
  down(row) {
    const [next, section] = [neighbour(row, 1), neighbour(row.parent, 1)];
    if (next) return [isHeading(next) && !isHeading(row) ? "first" : "after", next];
    return isHeading(row.parent) && isHeading(section) ? ["first", section] : row.parent && ["after", row.parent];
  },
  indent: (row) => neighbour(row, -1) && ["last", neighbour(row, -1)],
  outdent: (row) => row.parent && ["after", row.parent],
};

// move moves a row to the spot that a function gives for it, once the edits before it are made.
doc.move = (key, spotOf) =>
  doc.enqueue(async () => {
    const [relation, place] = (doc.row(key)?.stored && spotOf(doc.row(key))) || [];
    if (!place) return doc.say("It cannot move further that way.");
    if (!(await change({ _edit: "move", _key: key, _relation: relation, _place: place.key }))) return;
    await doc.reveal(key);
    if (doc.row(key)?.number) doc.say(`Moved to ${doc.row(key).number}.`);
  });

doc.shift = (key, direction) => doc.move(key, directions[direction]);

function remove(key) {
  const { target } = doc.element(key).dataset;
  doc.enqueue(async () => {
    const row = doc.row(key);
    if (!row?.stored) return;
    const [spot, children] = [doc.spotAfter(row.index - 1, row.depth), row.children];
    if (!(await change({ _edit: "remove", _key: key }))) return;
    await doc.reveal((doc.rows[row.index] ?? doc.rows.at(-1))?.key);
    const undo = async () => {
      const again = doc.newKey();
      doc.say("");
      if (!(await change({ _edit: "reuse", _key: again, _target: target, ...spot }))) return;
      for (const child of children) await doc.send({ _edit: "move", _key: child.key, _relation: "last", _place: again });
      await doc.persistently(doc.refresh);
      await doc.reveal(again);
    };
    const text = { heading: "The heading was removed. What was below it stays.", note: "The note was removed." }[row.kind] ?? "Removed from this document. It still exists in its project.";
    doc.say(text, { controls: [button("Undo", () => doc.enqueue(undo))] });
  });
}

const setKind = (kind) => (key) => doc.enqueue(async () => doc.row(key)?.stored && (await change({ _edit: "kind", _key: key, _as: kind })) && doc.reveal(key));

// Reusing goes through the picker of a field that is never shown.
const picker = root.querySelector("#reuse");
let reuseBelow = "";

function reuse(key) {
  reuseBelow = key;
  picker.querySelector("[data-picker]").click();
}

picker.addEventListener("input", () => {
  const targets = [...picker.querySelectorAll(".picked input")].map((tick) => tick.value.split(" ")[0]);
  for (const row of picker.querySelectorAll(".picked")) row.remove();
  let below = reuseBelow;
  doc.enqueue(async () => {
    for (const target of targets) {
      const [key, index] = [doc.newKey(), below ? doc.row(below)?.index ?? doc.rows.length - 1 : -1];
      const spot = doc.spotAfter(index, doc.depthBelow(doc.rows[index], doc.rows[index + 1], "requirement"));
      if (await change({ _edit: "reuse", _key: key, _target: target, ...spot })) below = key;
    }
    await doc.reveal(below);
  });
});

// editFields shows the item's whole form above the document.
async function editFields(key) {
  const { target, edit } = doc.element(key).dataset;
  if (!edit) return doc.say("You cannot change this.");
  const opened = await doc.enqueue(() => doc.persistently(() => doc.call(doc.address("/fields", [["_target", target]]))));
  if (!opened.ok) return doc.say(opened.message);
  const name = `Edit ${doc.element(key).querySelector(".doc-id a").textContent}`;
  const [sheet, form, problem] = [make("dialog", { className: "picker doc-sheet", ariaLabel: name }), make("form"), make("p", { className: "doc-problem", role: "alert" })];
  const typed = () => String(new URLSearchParams(new FormData(form)));
  const submit = make("button", { className: "button primary", textContent: "Save" });
  const actions = box("row doc-submit", submit, button("Cancel", () => sheet.close(), "button quiet"), problem);
  const show = (fields) => {
    form.innerHTML = fields;
    form.append(actions);
    document.dispatchEvent(new Event("oslcd-shown"));
    form.querySelector("[autofocus]")?.focus();
  };
  sheet.appendChild(make("header")).append(make("h2", { textContent: name }));
  sheet.append(form);
  document.body.appendChild(sheet).showModal();
  show(opened.fields);
  const untouched = typed();
  sheet.oncancel = (event) => typed() !== untouched && !confirm("Close without saving?") && event.preventDefault();
  sheet.onclose = () => {
    sheet.remove();
    doc.say("");
    doc.element(key)?.focus({ preventScroll: true });
  };
  form.onsubmit = async (event) => {
    event.preventDefault();
    submit.disabled = true;
    const answer = await doc.enqueue(async () => {
      const sent = await doc.send([...new FormData(form), ["_edit", "fields"], ["_target", target]]);
      await doc.persistently(doc.refresh);
      return sent;
    });
    submit.disabled = false;
    problem.textContent = answer.ok || answer.fields ? "" : answer.message;
    if (answer.ok) sheet.close();
    else if (answer.fields) show(answer.fields);
  };
}

// The menus of an item: a label, the keys as they are shown, the keys as they are named, what it does, and a kind of item that lacks it.
const adding = [
  ["Requirement", "R", "r", (key) => doc.addBelow(key, "requirement")],
  ["Heading", "H", "h", (key) => doc.addBelow(key, "heading")],
  ["Note", "N", "n", (key) => doc.addBelow(key, "note")],
  ["Existing requirement…", "X", "x", reuse],
];
const changing = [
  ["Edit the text", "Enter", "Enter", (key) => doc.edit(key)],
  ["Attributes and links…", "A", "a", editFields],
  ["Move up", "Alt ⇧ ↑", "Alt+Shift+ArrowUp", (key) => doc.shift(key, "up")],
  ["Move down", "Alt ⇧ ↓", "Alt+Shift+ArrowDown", (key) => doc.shift(key, "down")],
  ["Indent", "Alt ⇧ →", "Alt+Shift+ArrowRight", (key) => doc.shift(key, "indent")],
  ["Outdent", "Alt ⇧ ←", "Alt+Shift+ArrowLeft", (key) => doc.shift(key, "outdent")],
  ["Make it a requirement", "⇧ R", "Shift+R", setKind("requirement"), "requirement"],
  ["Make it a heading", "⇧ H", "Shift+H", setKind("heading"), "heading"],
  ["Make it a note", "⇧ N", "Shift+N", setKind("note"), "note"],
  ["Remove from the document", "Del", "Delete", remove],
];

// One set of tools goes to whichever item has the pointer or the focus.
const tools = box("doc-tools");

function menu(label, strokes, commands) {
  const [details, summary] = [make("details", { className: "menu end" }), make("summary", { className: "button quiet small", ariaLabel: label, title: label })];
  summary.append(window.oslcdRichText.icon(strokes));
  details.append(summary, box("options", ...commands.map(([text, shown, named, run, notFor]) => {
    const control = button(text, () => {
      const key = doc.keyOf(tools);
      details.open = false;
      doc.element(key).focus({ preventScroll: true });
      run(key);
    }, "");
    control.ariaKeyShortcuts = named;
    if (notFor) control.dataset.notFor = notFor;
    control.append(make("kbd", { className: "push wide", textContent: shown, ariaHidden: "true" }));
    return control;
  })));
  return details;
}

function offerTools({ target }) {
  const item = target.closest(".doc-item:not(.editing)");
  if (!item || item === tools.parentNode || root.matches(".dragging")) return;
  if (tools.isConnected && tools.querySelector("[open]")) return;
  if (!tools.firstChild) {
    const grip = make("span", { className: "button quiet small doc-grip", title: "Drag to move" });
    grip.append(window.oslcdRichText.icon("M6 3.5h.01M10 3.5h.01M6 8h.01M10 8h.01M6 12.5h.01M10 12.5h.01"));
    tools.append(grip, menu("Add below", "M8 3v10M3 8h10", adding), menu("Change this item", "M3.5 8h.01M8 8h.01M12.5 8h.01", changing));
  }
  for (const control of tools.querySelectorAll("[data-not-for]")) control.hidden = control.dataset.notFor === item.dataset.kind;
  item.append(tools);
}

root.addEventListener("pointerover", offerTools);
root.addEventListener("focusin", offerTools);

root.addEventListener("keydown", async (event) => {
  if (!event.target.matches(".doc-item") || event.ctrlKey || event.metaKey) return;
  const key = doc.keyOf(event.target);
  const pressed = (event.altKey ? "Alt+" : "") + (event.shiftKey ? "Shift+" : "") + event.key;
  const by = { ArrowUp: -1, k: -1, ArrowDown: 1, j: 1 }[pressed];
  const command = [...adding, ...changing].find(([, , named]) => named === pressed);
  if (!by && !command) return;
  event.preventDefault();
  event.stopPropagation();
  await doc.ready;
  if (by) doc.reveal(doc.rows[doc.row(key).index + by]?.key);
  else if (!doc.edits.has(key) || adding.includes(command) || event.altKey) command[3](key);
  else doc.enqueue(() => {}).then(() => doc.row(key) && !doc.edits.has(key) && command[3](key)); // once it is saved
});

root.querySelector(".doc-add").addEventListener("click", async ({ target }) => {
  const kind = target.closest("[data-add]")?.dataset.add;
  await doc.ready;
  const last = doc.rows.at(-1)?.key ?? "";
  if (kind === "reuse") reuse(last);
  else if (kind) doc.addBelow(last, kind);
});

// Writing in a document: the title and text of an item, and new items.

const doc = window.oslcdDocument;
if (!doc?.root.dataset.limit) return;
const { make } = window.oslcdFrame;
const { root, edits, button } = doc;

const kinds = { requirement: "Requirement", heading: "Heading", note: "Note" };
const newKey = () => [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => byte.toString(16).padStart(2, "0")).join("");
const isMac = /Mac|iPhone|iPad/.test(navigator.platform);

function box(className, ...children) {
  const element = make("div", { className });
  element.append(...children);
  return element;
}

// depthBelow returns the depth at which something new stands directly below a row. A heading at the end of a section begins the next one.
function depthBelow(row, next, kind) {
  if (!row) return 0;
  if (next?.depth > row.depth) return row.depth + 1;
  if (row.kind === "heading") return kind === "heading" ? row.depth : row.depth + 1;
  return kind === "heading" && row.section && !(next?.depth > row.section.depth) ? row.section.depth : row.depth;
}

// spotAfter says where the server is to put something at a depth, directly after a row.
function spotAfter(index, depth) {
  const before = doc.rows.slice(0, index + 1).filter((row) => row.stored);
  const [anchor, parent] = [before.findLast((row) => row.depth <= depth), before.findLast((row) => row.depth < depth)];
  return { _relation: anchor === parent ? "first" : "after", _place: anchor?.key ?? "", _parent: parent?.key ?? "" };
}

// An Edit is an item that is open, being saved, or refused. It keeps what was typed until the server has stored that.
class Edit {
  state = "open";

  // shown is the item's element, unless it is new.
  constructor(row, follows, shown) {
    Object.assign(this, { row, follows, shown, key: row.key, was: shown ? JSON.parse(shown.dataset.edit) : { title: "", text: "", markup: false } });
    this.element = make("article", { className: "doc-item editing", id: "p-" + row.key, tabIndex: -1 });
    this.element.addEventListener("keydown", (event) => event.key === "Escape" && this.keydown(event));
    this.build(this.was.title, this.was);
    edits.set(this.key, this);
    doc.update();
  }

  build(title, { text, markup }) {
    const { kind } = this.row;
    const files = this.shown && document.documentElement.dataset.base + this.shown.dataset.target.slice(1) + "/attachments" + (document.documentElement.dataset.context ?? "");
    this.title = this.editor = null;
    if (kind === "heading" || title) {
      const label = kind === "heading" ? "Heading" : "Title";
      this.title = make("input", { type: "text", className: "doc-title", value: title, placeholder: label, ariaLabel: label, onkeydown: (event) => this.keydown(event) });
    }
    if (kind !== "heading" || text) {
      this.editor = new window.oslcdRichText.Editor({ text, markup }, {
        label: "Text", placeholder: this.shown ? "Text" : `${kinds[kind]}. Type # and a space for a heading.`,
        isHTML: this.was.isHTML, limit: Number(root.dataset.limit), files, closes: true,
        onKey: (event) => this.keydown(event),
        onChange: () => !this.shown && /^#\s$/.test(this.editor.area.textContent) && this.setKind("heading", ""),
      });
    }
    const choice = make("select", { ariaLabel: "Kind", hidden: Boolean(this.shown), onchange: () => this.setKind(choice.value) });
    choice.append(...Object.entries(kinds).map(([value, label]) => new Option(label, value, false, value === kind)));
    const hint = make("span", { className: "hint wide", textContent: this.editor ? "Enter: next item · Shift+Enter: new line" : "Enter: next item · Tab: indent" });
    const actions = box("row push doc-actions", hint, choice, button("Cancel", () => this.discard(), "button quiet small"), button("Done", () => this.close(true), "button small primary"));
    this.editor?.footer.append(actions);
    this.notice = box("doc-notice");
    const facts = this.shown?.querySelector(".doc-facts")?.cloneNode(true);
    const body = box("doc-body", ...[this.title, this.editor?.element ?? actions, this.notice, facts].filter(Boolean));
    const id = this.shown?.querySelector(".doc-id").cloneNode(true) ?? box("doc-id", "New");
    this.element.dataset.kind = kind;
    this.element.replaceChildren(id, body, box("doc-state"));
  }

  setKind(kind, text = this.title?.value ?? this.editor.area.innerText.trim()) {
    const value = this.editor && kind !== "heading" ? this.editor.value : { text, markup: false };
    const { index } = doc.row(this.key);
    Object.assign(this.row, { kind, depth: depthBelow(doc.rows[index - 1], doc.rows[index + 1], kind) });
    if (kind === "heading") this.build(text.replace(/\s+/g, " "), { text: "", markup: false });
    else this.build("", value);
    doc.update();
    this.focus();
  }

  focus() {
    if (this.title && (this.row.kind === "heading" || !this.editor.value.text)) this.title.focus({ preventScroll: true });
    else this.editor.focus();
    this.element.scrollIntoView({ block: "nearest" });
  }

  get isBlank() {
    return !this.title?.value.trim() && !this.editor?.value.text.trim() && !this.editor?.busy;
  }

  // changes returns the fields for what differs from the stored item.
  changes() {
    const { was } = this;
    const value = this.editor?.value;
    const fields = {};
    if (this.title && this.title.value !== was.title.replace(/[\r\n]/g, "")) Object.assign(fields, { title: this.title.value, "_was.title": was.titleWas ?? "" });
    if (value && (value.text !== was.text || value.markup !== was.markup)) {
      Object.assign(fields, { text: value.text, "_xhtml.text": value.markup ? "0" : "", "_was.text": was.textWas ?? "" });
    }
    return fields;
  }

  get isChanged() {
    return this.shown ? this.editor?.busy || Object.keys(this.changes()).length > 0 : !this.isBlank;
  }

  keydown(event) {
    const { key, shiftKey, altKey, target } = event;
    const command = event.ctrlKey || event.metaKey;
    const inTitle = target === this.title;
    const arrow = altKey && shiftKey && !isMac && { ArrowUp: "up", ArrowDown: "down", ArrowLeft: "outdent", ArrowRight: "indent" }[key];
    if (event.isComposing || event.defaultPrevented || this.state === "saving") return;
    if (key === "Escape" || (key === "Enter" && command)) this.close(true);
    else if (key === "Enter" && shiftKey && !inTitle) this.editor.change(() => document.execCommand("insertParagraph"));
    else if (key === "Enter" && inTitle && this.editor?.value.text) this.editor.focus();
    else if (key === "Enter" && (inTitle || this.editor.isAtEnd())) this.goOn();
    else if (key === "Backspace" && !this.shown && this.isBlank && !this.editor?.area.querySelector("li") && !(this.editor?.area.childElementCount > 1)) this.discard();
    else if (key === "Tab" && (this.isBlank || !this.editor)) this.arrange(shiftKey ? "outdent" : "indent");
    else if (arrow) this.arrange(arrow);
    else return;
    event.preventDefault();
  }

  arrange(direction) {
    if (doc.row(this.key).stored) return doc.shift(this.key, direction);
    const { index } = doc.row(this.key);
    const depth = this.row.depth + ({ indent: 1, outdent: -1 }[direction] ?? 0);
    this.row.depth = Math.max(doc.rows[index + 1]?.depth ?? 0, Math.min(depth, (doc.rows[index - 1]?.depth ?? -1) + 1));
    doc.update();
  }

  goOn() {
    if (!this.shown && this.isBlank) return this.discard();
    this.close(false);
    doc.addBelow(this.key, "requirement");
  }

  // discard takes the edit away, and leaves the focus on the item or the one above it.
  discard(keepsFocus = true) {
    const hadFocus = keepsFocus && this.element.contains(document.activeElement);
    edits.delete(this.key);
    if (!doc.row(this.key)?.stored) for (const other of edits.values()) if (other.follows === this.key) other.follows = this.follows;
    doc.update();
    if (hadFocus) (doc.row(this.key) ? doc.element(this.key) : doc.element(this.follows) ?? root.querySelector("[data-add]"))?.focus({ preventScroll: true });
  }

  setState(state) {
    this.state = state;
    this.element.classList.toggle("saving", state === "saving");
    this.element.lastChild.replaceChildren(state === "saving" ? make("span", { className: "badge", textContent: "Not saved yet" }) : "");
    if (this.title) this.title.readOnly = state === "saving";
    if (this.editor) this.editor.area.contentEditable = String(state !== "saving");
  }

  close(keepsFocus) {
    if (this.state === "saving") return;
    if (!this.isChanged) return this.discard(keepsFocus);
    if (keepsFocus) this.element.focus({ preventScroll: true });
    this.notice.replaceChildren();
    this.setState("saving");
    doc.enqueue(() => this.save());
  }

  async save() {
    await this.editor?.pending;
    const spot = () => ({ _edit: "add", _key: this.key, _as: this.row.kind, ...spotAfter(doc.row(this.key).index - 1, this.row.depth) });
    const answer = await doc.send({ ...this.changes(), ...(this.shown ? { _edit: "save", _target: this.shown.dataset.target } : spot()) });
    await doc.persistently(doc.refresh);
    const problem = this.editor?.status.textContent;
    if (problem) doc.say(problem, { problem: true, controls: [button("Close", () => doc.say(""))] });
    if (answer.ok) this.discard();
    else this.refuse(answer);
  }

  // refuse opens the edit again, with the reason and with the other version if there is one.
  refuse({ message, theirs, edit }) {
    this.setState("refused");
    const content = box("stack", make("p", { textContent: edit ? message : `${message} What you typed is still here.` }));
    if (edit) {
      const version = box("theirs", make("strong", { textContent: "Their version" }));
      if (edit.title) version.append(make("p", { className: "doc-name", textContent: edit.title }));
      version.append(theirs ? make("div", { innerHTML: theirs }) : edit.title ? "" : make("p", { className: "muted", textContent: "No text" }));
      const replace = () => {
        Object.assign(this.was, { titleWas: edit.titleWas, textWas: edit.textWas });
        this.close(true);
      };
      content.append(version, box("row", button("Save mine in its place", replace), button("Keep theirs", () => this.discard())));
    }
    this.notice.replaceChildren(Object.assign(box(`notice ${edit ? "warn" : "bad"}`, content), { role: "alert" }));
    const { top, bottom } = this.element.getBoundingClientRect();
    if (top <= 0 || bottom > innerHeight) doc.say("An item was not saved.", { problem: true, controls: [button("Show it", () => (doc.say(""), doc.reveal(this.key, "center")))] });
  }
}

// closeOthers saves what is open, unless it holds a node. One that was refused waits for a decision.
function closeOthers(node) {
  for (const edit of [...edits.values()]) if (edit.state === "open" && !edit.element.contains(node)) edit.close(false);
}

// edit opens an item, and returns the Edit if it can be edited here.
doc.edit = (key) => {
  const [row, shown] = [doc.row(key), doc.element(key)];
  if (!row || edits.has(key) || !shown.dataset.edit) return null;
  if (JSON.parse(shown.dataset.edit).isLarge) return void doc.say("This is too large to edit here.", { controls: [make("a", { className: "button small", textContent: "Open it", href: shown.querySelector(".doc-id a").href })] });
  closeOthers(null);
  const edit = new Edit(row, "", shown);
  edit.focus();
  return edit;
};

// addBelow begins something new below a row or, for "", at the top.
doc.addBelow = (key, kind) => {
  const index = doc.row(key)?.index ?? -1;
  const depth = depthBelow(doc.rows[index], doc.rows[index + 1], kind);
  const edit = new Edit({ key: newKey(), kind, depth, number: "" }, key);
  closeOthers(edit.element);
  edit.focus();
};

Object.assign(doc, { newKey, depthBelow, spotAfter, box });

// Closing an edit moves what is below it, so that waits until a click has ended.
let pressed = null;
document.addEventListener("pointerdown", ({ target }) => (pressed = target), true);
document.addEventListener("keydown", () => (pressed = null), true);
document.addEventListener("focusin", ({ target }) => pressed || closeOthers(target));
document.addEventListener("click", async (event) => {
  const start = pressed;
  if (!start || !event.isTrusted || !start.isConnected || start.closest(".editing, .doc-status, .doc-add, .doc-tools")) return;
  const text = start.closest(".doc-text");
  if (!text || start.closest("a") || !getSelection().isCollapsed) return closeOthers(null);
  const part = start.closest(".rich");
  const { left, top } = (part ?? text).getBoundingClientRect();
  const key = doc.keyOf(text);
  await doc.ready;
  const edit = doc.edit(key);
  if (!edit) return closeOthers(null);
  if (!part) return edit.title?.focus();
  const padding = getComputedStyle(edit.editor.area);
  const now = edit.editor.area.getBoundingClientRect();
  edit.editor.focusAt(event.clientX - left + now.left + parseFloat(padding.paddingLeft), event.clientY - top + now.top + parseFloat(padding.paddingTop));
});

// A file that is dropped on an item goes to the end of its text.
root.addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
root.addEventListener("drop", (event) => {
  if (event.defaultPrevented || !event.dataTransfer.files.length) return;
  event.preventDefault();
  const editor = doc.edit(doc.keyOf(event.target))?.editor;
  if (editor) editor.addFiles([...event.dataTransfer.files]);
  else doc.say("Drop the file on the text of a requirement or a note.");
});

let isLoaded = false;
doc.ready.then(() => (isLoaded = true));
addEventListener("beforeunload", (event) => ((isLoaded && doc.waiting) || [...edits.values()].some((edit) => edit.isChanged)) && event.preventDefault());

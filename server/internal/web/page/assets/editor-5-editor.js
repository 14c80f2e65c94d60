// The rich text editor: an editable area with its toolbar and keys.

const { make, request } = window.oslcdFrame;
const parts = window.oslcdRichText;
const { Value, History, around, putCaret, insert, isBlank, isLinkable } = parts;

const inline = (command) => ({ run: () => document.execCommand(command), isOn: () => document.queryCommandState(command) });
const list = (name) => ({ run: ({ area }) => parts.toggleList(area, name), isOn: ({ area }) => around(area, "li")?.parentNode.localName === name });
const inTable = (label, text, change) => ({ label, text, inTable: true, run: ({ area }) => change(area) });

// A command with an icon or a text has a button. Its keys go with Ctrl or ⌘. One that "asks" changes nothing itself.
const commands = {
  bold: { label: "Bold", keys: "B", icon: "M4.5 2.75h4a2.5 2.5 0 0 1 0 5h-4zM4.5 7.75H9a2.75 2.75 0 0 1 0 5.5H4.5z", ...inline("bold") },
  italic: { label: "Italic", keys: "I", icon: "M6.5 2.75h6M3.5 13.25h6M9.5 2.75l-3 10.5", ...inline("italic") },
  underline: { keys: "U", ...inline("underline") },
  superscript: { keys: ".", ...inline("superscript") },
  subscript: { keys: ",", ...inline("subscript") },
  bullets: { label: "Bulleted list", keys: "Shift+8", icon: "M6 4h8M6 8h8M6 12h8M2.5 4h.5M2.5 8h.5M2.5 12h.5", ...list("ul") },
  numbers: { label: "Numbered list", keys: "Shift+7", icon: "M7 4h7M7 8h7M7 12h7M2 3l1.25-.75V6.5M1.75 10a1.25 1.25 0 0 1 2.4.6L1.9 13.25h2.4", ...list("ol") },
  link: {
    label: "Link", keys: "K", asks: true, run: (editor) => editor.askForLink(), isOn: ({ area }) => Boolean(around(area, "a")),
    icon: "M6.25 9.75l3.5-3.5M7.25 4.25l1-1a3.18 3.18 0 0 1 4.5 4.5l-1 1M8.75 11.75l-1 1a3.18 3.18 0 0 1-4.5-4.5l1-1",
  },
  table: { label: "Table", icon: "M2 2.75h12v10.5H2zM2 6.25h12M2 9.75h12M6.5 2.75v10.5", run: ({ area }) => parts.insertTable(area) },
  file: { label: "Picture or file", asks: true, icon: "M2 2.75h12v10.5H2zM2 11l3.5-3.5l3 3L10.5 8.5L14 12M10.5 5.75h.01", run: (editor) => editor.chooser.click() },
  undo: { label: "Undo", keys: "Z", asks: true, icon: "M5.5 3L2.5 6l3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7", run: (editor) => editor.history.undo() },
  redo: { label: "Redo", keys: "Shift+Z", asks: true, icon: "M10.5 3l3 3l-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3", run: (editor) => editor.history.redo() },
  redoToo: { keys: "Y", asks: true, run: (editor) => editor.history.redo() },
  addRow: inTable("Add a row below", "+ Row", parts.addRow),
  addColumn: inTable("Add a column to the right", "+ Column", parts.addColumn),
  removeRow: inTable("Remove this row", "− Row", parts.removeRow),
  removeColumn: inTable("Remove this column", "− Column", parts.removeColumn),
  removeTable: inTable("Remove the table", "− Table", parts.removeTable),
};

function icon(strokes) {
  const [svg, path] = ["svg", "path"].map((name) => document.createElementNS("http://www.w3.org/2000/svg", name));
  for (const [name, value] of Object.entries({ class: "icon", width: 16, height: 16, viewBox: "0 0 16 16", "aria-hidden": true })) svg.setAttribute(name, value);
  path.setAttribute("d", strokes);
  svg.append(path);
  return svg;
}

const base64Of = (file) =>
  new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result.replace(/^[^,]*,?/, "")), onerror: () => reject(reader.error) });
    reader.readAsDataURL(file);
  });

// A smaller file travels inside the text, so that it is stored only if the text is.
const largeFile = 1 << 20;

// An Editor's options are
//
//   label, placeholder
//   isHTML    the markup is HTML and not XHTML
//   limit     the most bytes that a request may have
//   files     the address of the resource's attachments, if it exists yet
//   onChange  called after each change
//   onKey     called first with a key that lists and tables have no use for; it may prevent the default
parts.Editor = class {
  pending = Promise.resolve(); // until all files are in the text
  busy = 0;

  constructor(value, options) {
    this.options = options;
    this.area = make("div", { className: "rich rte-area", contentEditable: "true", role: "textbox", ariaMultiLine: "true", ariaLabel: options.label });
    this.area.dataset.placeholder = options.placeholder ?? "";
    this.status = make("p", { className: "hint rte-status", role: "status" });
    this.chooser = make("input", { type: "file", multiple: true, hidden: true });
    this.chooser.onchange = () => (this.addFiles([...this.chooser.files]), (this.chooser.value = ""));
    this.footer = parts.wrap("div", [this.makeToolbar()]);
    this.footer.className = "rte-footer";
    this.element = parts.wrap("div", [this.area, this.status, this.footer, this.chooser]);
    this.element.className = "rte";
    this.element.editor = this;
    for (const type of ["keydown", "beforeinput", "input", "paste", "dragstart", "dragend", "dragover", "drop"]) {
      this.area.addEventListener(type, (event) => this[type](event));
    }
    this.load(value);
  }

  load(value) {
    this.given = value;
    this.model = new Value(value, Boolean(this.options.isHTML));
    this.area.replaceChildren(...this.model.nodes);
    if (!this.area.lastElementChild && isBlank(this.area)) this.area.append(parts.line());
    if (this.area.lastElementChild?.matches("table")) this.area.append(parts.line()); // or nothing could follow it
    this.area.classList.toggle("plain", !value.markup);
    this.history = new History(this.area);
    this.untouched = this.model.read(this.area);
    this.showState();
  }

  // value is { text, markup }: the very one that was loaded, unless it was changed.
  get value() {
    const now = this.model.read(this.area);
    return now.text === this.untouched.text && now.markup === this.untouched.markup ? this.given : now;
  }

  focus() {
    const { selected } = this;
    this.area.focus({ preventScroll: true });
    if (selected && this.area.contains(selected.startContainer)) {
      getSelection().setBaseAndExtent(selected.startContainer, selected.startOffset, selected.endContainer, selected.endOffset);
    } else putCaret(this.area, true);
  }

  // isAtEnd reports whether nothing follows the caret.
  isAtEnd() {
    const rest = getSelection().getRangeAt(0).cloneRange();
    const { collapsed } = rest;
    rest.setEnd(this.area, this.area.childNodes.length);
    return collapsed && isBlank(rest.cloneContents());
  }

  makeToolbar() {
    const toolbar = make("div", { className: "rte-tools", role: "toolbar", ariaLabel: "Formatting" });
    this.buttons = Object.entries(commands).filter(([, command]) => command.label).map(([name, command], i) => {
      const title = command.label + (command.keys ? ` (Ctrl+${command.keys})` : "");
      const button = make("button", { type: "button", className: "button quiet small", ariaLabel: command.label, title, tabIndex: i ? -1 : 0 });
      button.dataset.command = name;
      button.append(command.text ?? icon(command.icon));
      button.onclick = () => this.run(command);
      return toolbar.appendChild(button);
    });
    toolbar.onmousedown = (event) => event.preventDefault(); // the selection stays
    toolbar.onkeydown = ({ key, target }) => {
      const shown = this.buttons.filter((button) => !button.hidden);
      const by = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (by) shown.at((shown.indexOf(target) + by) % shown.length).focus();
    };
    return toolbar;
  }

  showState() {
    const hasCaret = this.area.contains(getSelection().anchorNode);
    if (hasCaret) this.selected = getSelection().getRangeAt(0).cloneRange();
    for (const button of this.buttons) {
      const command = commands[button.dataset.command];
      if (command.isOn) button.ariaPressed = String(hasCaret && command.isOn(this));
      if (command.inTable) button.hidden = !around(this.area, "td, th");
    }
    this.area.classList.toggle("blank", isBlank(this.area) && this.area.childElementCount <= 1 && !this.area.querySelector("li"));
  }

  run(command) {
    if (document.activeElement !== this.area) this.focus();
    if (!command.asks) this.history.record();
    command.run(this);
    this.changed();
  }

  change(run) {
    this.run({ run });
  }

  changed() {
    this.showState();
    this.options.onChange?.();
  }

  keydown(event) {
    const { area } = this;
    if (event.key !== "Escape") event.stopPropagation(); // the page's own keys are letters
    if (event.isComposing) return;
    const keys = (event.shiftKey ? "Shift+" : "") + (event.code.match(/^Digit(\d)/)?.[1] ?? event.key.toUpperCase());
    const command = (event.ctrlKey || event.metaKey) && !event.altKey && Object.values(commands).find((one) => one.keys === keys);
    const holder = around(area, "li, td, th, pre");
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
    if (command) this.run(command);
    else if (event.key === "Tab" && isPlain && holder?.matches("li")) this.change(() => parts.shiftItems(area, event.shiftKey ? parts.outdentItem : parts.indentItem));
    else if (event.key === "Tab" && isPlain && holder?.matches("td, th")) this.change(() => parts.stepCell(area, event.shiftKey ? -1 : 1));
    else if (keys === "ENTER" && isPlain && holder?.matches("li") && isBlank(holder)) this.change(() => parts.shiftItems(area, parts.outdentItem));
    else if (event.key === "Escape" && holder && !this.options.closes) return this.buttons[0].focus(); // since Tab does not leave
    else return void ((event.key === "Enter" && isPlain && holder) || this.options.onKey?.(event));
    event.preventDefault();
  }

  beforeinput(event) {
    const command = { historyUndo: commands.undo, historyRedo: commands.redo }[event.inputType];
    if (!command) return this.history.record(event.inputType);
    event.preventDefault();
    this.run(command);
  }

  // A paragraph that begins with "- " or "1. " becomes a list.
  input({ data }) {
    const { anchorNode: node, anchorOffset: offset } = getSelection();
    const marker = data === " " && !node.previousSibling && parts.isBlock(node.parentNode) && node.data?.slice(0, offset).match(/^([-*]|1\.)\s$/);
    if (!marker || around(this.area, "li, pre")) return this.changed();
    this.change(() => {
      node.deleteData(0, offset);
      parts.toggleList(this.area, marker[1] === "1." ? "ol" : "ul");
    });
  }

  paste(event) {
    event.preventDefault();
    this.receive(event.clipboardData);
  }

  dragstart() {
    this.isDragging = true; // the browser moves what is dragged within the text
  }

  dragend() {
    this.isDragging = false;
  }

  dragover(event) {
    if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  }

  drop(event) {
    if (this.isDragging) return this.dragend();
    event.preventDefault();
    this.focusAt(event.clientX, event.clientY);
    this.receive(event.dataTransfer);
  }

  focusAt(x, y) {
    this.focus();
    const at = document.caretPositionFromPoint?.(x, y);
    if (at && this.area.contains(at.offsetNode)) getSelection().collapse(at.offsetNode, at.offset);
    this.showState();
  }

  // Word and spreadsheets put a picture of the text beside the text, and a browser the address beside a picture.
  receive(transfer) {
    const nodes = parts.pasted(transfer, Boolean(this.options.isHTML));
    const hasText = transfer.getData("text/html").replace(/<style[^]*?<\/style>|<[^>]*>/gi, "").trim();
    if (transfer.files.length && !hasText) return this.addFiles([...transfer.files]);
    const address = transfer.getData("text/plain").trim();
    if (/^https?:\/\/\S+$/.test(address) && !getSelection().isCollapsed) return this.change(() => this.setLink(address));
    if (nodes.length) this.change(() => insert(this.area, nodes));
  }

  addFiles(files) {
    this.busy++;
    this.pending = this.pending.then(async () => {
      const problems = [];
      for (const file of files) {
        this.status.textContent = `Adding ${file.name}…`;
        await this.addFile(file).catch((error) => problems.push(`${file.name} was not added. ${error.message}`));
      }
      this.status.textContent = problems.join(" ");
      this.busy--;
    });
  }

  async addFile(file) {
    const type = /^[\w.+-]+\/[\w.+-]+$/.test(file.type) ? file.type : "application/octet-stream";
    const fits = this.value.text.length * 1.2 + file.size * 1.6 < this.options.limit; // as base64 in a form
    const uploads = this.options.files && (!fits || file.size > largeFile);
    if (!fits && !uploads) throw new Error("It is too large to go with a new text. Save first, and then add it.");
    const address = uploads ? await this.upload(file, type) : parts.fileAddress(type, file.name, await base64Of(file));
    const node = /^image\/(png|jpeg|gif|webp|svg)/.test(type) ? parts.picture(address, file.name) : make("a", { textContent: file.name });
    if (node.matches("a")) node.setAttribute("href", address);
    if (this.area.isConnected && this.area.checkVisibility()) return this.change(() => insert(this.area, [node]));
    this.area.append(parts.line(node));
    this.changed();
  }

  async upload(file, type) {
    const headers = { Accept: "application/json", "Content-Type": type, Slug: encodeURIComponent(file.name), Link: '<http://www.w3.org/ns/ldp#NonRDFSource>; rel="type"' };
    const response = await request(this.options.files, { method: "POST", body: file, headers });
    const path = response.headers.get("Location")?.match(/\/resources\/[^/]+\/attachments\/[^/?#]+/);
    if (response.status === 201 && path) return path[0];
    const refusal = await response.json().catch(() => ({}));
    throw new Error(refusal["oslc:message"] ?? `The server answered ${response.status}.`);
  }

  setLink(address) {
    const link = around(this.area, "a");
    if (link && address) link.setAttribute("href", address);
    else if (link) link.replaceWith(...link.childNodes);
    else if (address && getSelection().isCollapsed) insert(this.area, [make("a", { href: address, textContent: address })]);
    else if (address) document.execCommand("createLink", false, address);
  }

  askForLink() {
    this.showState();
    this.element.querySelector(".rte-link")?.remove();
    const current = around(this.area, "a")?.getAttribute("href") ?? "";
    const input = make("input", { type: "text", value: current, placeholder: "https://…", ariaLabel: "Address of the link", spellcheck: false });
    const finish = (address) => {
      if (address && !/^([a-z][\w+.-]*:(?!\d)|\/)/i.test(address)) address = (/^[^/]+@/.test(address) ? "mailto:" : "https://") + address;
      if (address && address !== current && !isLinkable(address)) return void (this.status.textContent = "A link must begin with http, https or mailto.");
      this.status.textContent = "";
      this.focus();
      row.remove();
      if (address !== current) this.change(() => this.setLink(address));
    };
    const button = (textContent, onclick) => make("button", { type: "button", className: "button small", textContent, onclick });
    const row = parts.wrap("div", [input, button("Apply", () => finish(input.value.trim())), button(current ? "Remove link" : "Cancel", () => finish(""))]);
    row.className = "rte-link";
    input.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== "Escape") return;
      event.preventDefault();
      event.stopPropagation();
      finish(event.key === "Enter" ? input.value.trim() : current);
    };
    this.footer.before(row);
    input.select();
    input.focus();
  }
};

parts.icon = icon;

document.addEventListener("selectionchange", () => document.activeElement?.closest(".rte-area")?.parentNode.editor.showState());

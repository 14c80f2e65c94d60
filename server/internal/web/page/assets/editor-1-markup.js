// Stored markup to editable nodes, and back.
//
// The editable nodes are only what a page may show. Each names its source in data-n, and is written
// back with that source's own tags, so styles, prefixes and unknown elements survive an edit. What
// shows nothing, such as a comment or a style sheet, is an empty comment node that names its source.

const { make } = window.oslcdFrame;
const namespace = "http://www.w3.org/1999/xhtml";
const setOf = (names) => new Set(names.split(" "));
const blocks = setOf("p div hr h1 h2 h3 h4 h5 h6 blockquote pre ul ol li dl dt dd table caption thead tbody tfoot tr th td");
const inlines = setOf("span br a code kbd samp var b strong i em u s del ins sub sup small mark q cite abbr");
const voids = setOf("br hr img col param area base input link meta source wbr embed track");
const unseen = setOf("style script title head colgroup col");
const editableAttributes = { __proto__: null, a: ["href"], td: ["colspan", "rowspan"], th: ["colspan", "rowspan"], ol: ["start"] };
// In HTML, a start tag ends these open elements.
const impliedEnds = new Map(Object.entries({ p: "p", li: "p li", dt: "p dt dd", dd: "p dt dd", td: "p td th", th: "p td th", tr: "p td th tr" }));

// All editors share the sources, so that what is cut from one keeps its markup in another.
const sources = new Map();
const pageToken = Math.random().toString(36).slice(2, 8);

const isBlock = (node) => blocks.has(node.localName);
const isLinkable = (address) => /^(https?:|mailto:|\/(?![/\\]))/i.test(address);
const escapeText = (text) => text.replace(/[&<>]/g, (c) => ({ "&": "&amp;", "<": "&lt;", ">": "&gt;" })[c]).replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, "");
const attributeText = (name, value) => ` ${name}="${escapeText(value).replaceAll('"', "&quot;")}"`;

const decoder = make("textarea");
const decodeEntities = (text) => text.replace(/&#?\w+;/g, (entity) => ((decoder.innerHTML = entity), decoder.value));
const decodeText = (raw) => raw.split(/<!\[CDATA\[([^]*?)\]\]>/).map((part, i) => (i % 2 ? part : decodeEntities(part))).join("");

const tokens = /<!--[^]*?-->|<\?[^]*?\?>|<\/[^>]*>|<[^\s<>!?/](?:"[^"]*"|'[^']*'|[^'">])*>|(?:<!\[CDATA\[[^]*?\]\]>|[^<]+)+|</g;
const attributes = /\s+([^\s=/>]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?/g;

function parseTag(open, parent) {
  const name = open.match(/[^\s</>]+/)[0];
  const element = { name, local: name.replace(/.*:/, "").toLowerCase(), open, close: "", raw: open, isHTML: parent.isHTML, children: [] };
  Object.assign(element, { attributes: new Map(), inherited: parent.scope, declared: {} });
  for (const [raw, key, ...values] of open.matchAll(attributes)) {
    const value = decodeEntities(values.find((v) => v !== undefined) ?? "");
    element.attributes.set(element.isHTML ? key.toLowerCase() : key, { raw, value });
    if (/^xmlns(:|$)/.test(key)) element.declared[key.slice(6)] = value;
  }
  element.scope = { ...parent.scope, ...element.declared };
  return element;
}

// parse keeps each node's own text, which the browser's parsers do not.
function parse(markup, isHTML) {
  const open = [{ open: "", close: "", children: [], scope: {}, isHTML }];
  const end = (at) => {
    const element = open.pop();
    element.raw = markup.slice(element.start, at);
  };
  for (const { 0: raw, index } of markup.matchAll(tokens)) {
    if (raw.startsWith("</")) {
      const depth = open.findLastIndex((element) => element.name?.toLowerCase() === raw.slice(2, -1).trim().toLowerCase());
      while (depth > 0 && open.length > depth + 1) end(index);
      if (depth < 0) continue;
      open.at(-1).close = raw;
      end(index + raw.length);
    } else if (/^<(!--|\?)/.test(raw)) {
      open.at(-1).children.push({ raw });
    } else if (!/^<[^!]/.test(raw)) {
      open.at(-1).children.push({ raw, text: decodeText(raw) });
    } else {
      const ends = (isHTML && impliedEnds.get(raw.match(/[^\s</>]+/)[0].toLowerCase())) || "";
      while (setOf(ends).has(open.at(-1).local)) end(index);
      const element = Object.assign(parseTag(raw, open.at(-1)), { start: index });
      open.at(-1).children.push(element);
      if (!raw.endsWith("/>") && !(isHTML && voids.has(element.local))) open.push(element);
    }
  }
  while (open.length > 1) end(markup.length);
  return open[0];
}

function register(source) {
  source.id ??= `${pageToken}-${sources.size}`;
  sources.set(source.id, source);
  return source.id;
}

// addressOf returns where the page may load a stored picture from, or "".
function addressOf(stored) {
  const { base, context = "" } = document.documentElement.dataset;
  if (/^data:image\//.test(stored)) return stored;
  return /^\/resources\/[^/]+\/attachments\/[^/?#]+$/.test(stored) ? base + stored.slice(1) + context : "";
}

function picture(stored, alt) {
  const image = make("img", { src: addressOf(stored), alt });
  image.dataset.src = stored;
  return image;
}

// embedded shows a picture or an object as one piece: the first picture in it that a browser can show, or a note.
function embedded(source) {
  const value = (element, name) => element.attributes.get(name)?.value ?? "";
  const all = (element) => (element.name ? [element, ...element.children.flatMap(all)] : []);
  const stored = (element) => value(element, element.local === "img" ? "src" : "data");
  const shown = all(source).find((e) => addressOf(stored(e)) && (e.local === "img" || /^image\/(png|jpeg|gif|webp|svg|bmp)/.test(value(e, "type"))));
  const label = value(source, "alt") || value(source, "name") || stored(source).split("/").pop().slice(0, 80) || source.local;
  if (shown) return picture(stored(shown), label);
  return make("span", { className: "no-picture", contentEditable: "false", textContent: label, title: "This cannot be shown here. It stays unless you delete it." });
}

const isEmbedded = (source) => ["img", "object", "svg", "math"].includes(source.local);

// shell returns the editable element of a source, without its children.
function shell(source) {
  const holdsBlocks = (element) => element.children?.some((child) => blocks.has(child.local) || holdsBlocks(child));
  const known = blocks.has(source.local) || inlines.has(source.local);
  const element = isEmbedded(source) ? embedded(source) : make(known ? source.local : holdsBlocks(source) ? "div" : "span");
  element.dataset.n = register(source);
  Object.assign(source, { shownAs: element.localName, shownWith: {} });
  for (const name of editableAttributes[source.local] ?? []) {
    const value = source.attributes.get(name)?.value;
    if (value && (name !== "href" || isLinkable(value))) element.setAttribute(name, (source.shownWith[name] = value));
  }
  return element;
}

function editable(source, spellings) {
  if (source.text !== undefined) {
    spellings.set(source.text, source.raw);
    return new Text(source.text);
  }
  const isEmpty = source.name && !source.children.length && !blocks.has(source.local) && source.local !== "br" && !isEmbedded(source);
  if (!source.name || unseen.has(source.local) || isEmpty) return new Comment(register(source));
  const element = shell(source);
  if (!isEmbedded(source)) for (const child of source.children) element.append(editable(child, spellings));
  return element;
}

// line returns a paragraph that is new, and can hold the caret even if it is empty.
function line(...content) {
  const element = make("div");
  element.append(...content);
  if (!element.textContent && !element.firstElementChild) element.replaceChildren(make("br"));
  return element;
}

const isBlank = (node) => !node.textContent.trim() && !node.matches?.("img, hr, table") && !node.querySelector?.("img, hr, table");

// A Value is a text that is being edited: { text, markup }, where markup says that the text is XHTML, or HTML if isHTML is set.
class Value {
  constructor({ text, markup }, isHTML) {
    this.wasPlain = !markup;
    this.spellings = new Map(); // of runs of text, with their entities
    this.declares = text.includes(namespace) && markup;
    this.outer = { before: "", after: "", scope: {} };
    if (!markup) {
      this.nodes = text.split("\n").map((one) => line(one));
      return;
    }
    let { children } = parse(text, isHTML);
    // One div around everything stays around it.
    const [only, second] = children.filter((child) => child.name || child.text?.trim());
    if (only?.local === "div" && only.close && !second) {
      const after = text.slice(only.start + only.raw.length);
      this.outer = { before: text.slice(0, only.start) + only.open, after: only.close + after, scope: only.scope };
      children = only.children;
    }
    this.nodes = children.map((child) => editable(child, this.spellings));
  }

  // read returns what an editable element holds now. A plain text stays plain until it is formatted.
  read(area) {
    const copy = document.implementation.createHTMLDocument().importNode(area, true); // which loads no pictures
    copy.normalize();
    if (isBlank(copy)) return { text: "", markup: false };
    if (this.wasPlain && !copy.querySelector(":not(div, p, br, span, font), [data-n]")) return { text: plainText(copy).replace(/\n$/, ""), markup: false };
    const isSpare = (node) => node.matches?.("div, p") && isBlank(node) && (!node.dataset.n || copy.querySelector(`[data-n="${node.dataset.n}"]`) !== node);
    while (isSpare(copy.lastChild)) copy.lastChild.remove();
    if (this.wasPlain) for (const node of [...copy.children].filter(isSpare)) node.remove();
    this.written = new Set();
    return { text: this.outer.before + this.children(copy, this.outer.scope) + this.outer.after, markup: true };
  }

  children(element, scope) {
    return [...element.childNodes].map((node) => this.write(node, scope)).join("");
  }

  write(node, scope) {
    if (node.nodeType === Node.TEXT_NODE) return this.spellings.get(node.data) ?? this.typed(node, scope);
    const source = sources.get(node.dataset?.n ?? node.data);
    if (node.nodeType !== Node.ELEMENT_NODE) return source ? whole(source, scope) : "";
    if (source && isEmbedded(source)) return whole(source, scope);
    return source?.shownAs === node.localName ? this.kept(node, source, scope) : this.added(node, scope);
  }

  typed(node, scope) {
    if (this.wasPlain && !node.parentNode.closest("pre")) return escapeText(node.data).replaceAll("\n", this.added(make("br"), scope));
    return escapeText(node.data.replace(/^\u00a0|\u00a0$|\u00a0(?= )|(?<= )\u00a0/g, " ")); // the browser types these for spaces
  }

  kept(element, source, scope) {
    let open = source.open;
    const set = (name, value) => {
      const [old, text] = [source.attributes.get(name)?.raw, value === null ? "" : attributeText(name, value)];
      open = old ? open.replace(old, () => text) : withAttributes(open, text);
    };
    for (const name of editableAttributes[source.local] ?? []) {
      if (element.getAttribute(name) !== (source.shownWith[name] ?? null)) set(name, element.getAttribute(name));
    }
    if (this.written.has(source)) for (const name of ["id", "xml:id"]) set(name, null); // it was split or copied
    this.written.add(source);
    open = withAttributes(open, missingDeclarations(source, scope));
    const content = this.children(element, { ...scope, ...source.scope });
    if (source.close || !content) return open + content + source.close;
    return open.endsWith("/>") ? `${open.slice(0, -2)}>${content}</${source.name}>` : open + content;
  }

  added(element, scope) {
    let name = element.localName === "div" ? "p" : element.localName === "strike" ? "s" : element.localName;
    const parent = element.parentNode;
    // The browser adds spans to keep a look, and a break to keep an empty block open.
    const isFiller = name === "br" && parent && isBlock(parent) && !element.nextSibling && (element.previousSibling || parent.matches("td, th, li"));
    if (isFiller) return "";
    const isKnown = blocks.has(name) || inlines.has(name) || name === "img";
    if (!isKnown || name === "span" || (name === "p" && [...element.children].some(isBlock))) return this.children(element, scope);
    let text = name === "img" ? attributeText("src", element.dataset.src ?? "") + attributeText("alt", element.alt) : "";
    for (const attribute of editableAttributes[name] ?? []) {
      if (element.hasAttribute(attribute)) text += attributeText(attribute, element.getAttribute(attribute));
    }
    const isVoid = voids.has(name);
    const prefix = scope[""] === namespace ? "" : Object.keys(scope).find((key) => scope[key] === namespace);
    if (prefix) name = `${prefix}:${name}`;
    if (prefix === undefined && this.declares) [text, scope] = [attributeText("xmlns", namespace) + text, { ...scope, "": namespace }];
    return isVoid ? `<${name}${text}/>` : `<${name}${text}>${this.children(element, scope)}</${name}>`;
  }
}

const withAttributes = (tag, text) => tag.replace(/^<[^\s/>]+/, (start) => start + text);
const whole = (source, scope) => (source.name ? withAttributes(source.raw, missingDeclarations(source, scope)) : source.raw);

// missingDeclarations declares the prefixes that an element has lost by leaving its ancestors.
function missingDeclarations(source, scope) {
  const lost = Object.entries(source.inherited).filter(([prefix, uri]) => scope[prefix] !== uri && !(prefix in source.declared));
  return lost.map(([prefix, uri]) => attributeText(prefix ? "xmlns:" + prefix : "xmlns", uri)).join("");
}

// plainText ends each line with a line break.
function plainText(element) {
  let text = "";
  for (const node of element.childNodes) {
    if (node.nodeType === Node.TEXT_NODE) text += node.data;
    else if (node.localName === "br") text += "\n";
    else if (!isBlock(node)) text += plainText(node);
    else text += (/[^\n]$/.test(text) ? "\n" : "") + plainText(node).replace(/\n?$/, "\n");
  }
  return text;
}

window.oslcdRichText = { Value, sources, shell, line, picture, setOf, blocks, inlines, isBlock, isBlank, isEmbedded, isLinkable };

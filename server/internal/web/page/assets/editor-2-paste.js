// What is pasted from Word or a web page, reduced to its structure and emphasis.

const { make } = window.oslcdFrame;
const { sources, shell, line, picture, setOf, blocks, inlines, isBlock, isBlank, isEmbedded, isLinkable } = window.oslcdRichText;

const dropped = setOf("script head title meta link xml template noscript iframe object embed svg canvas video audio button select textarea input colgroup");
const paragraphs = setOf("p div section article header footer main aside nav figure figcaption address center");
const emphasis = [
  ["b", /font-weight:\s*(bold|[6-9]00)/i],
  ["i", /font-style:\s*italic/i],
  ["u", /text-decoration[\w-]*:[^;]*underline/i],
  ["s", /text-decoration[\w-]*:[^;]*line-through/i],
  ["sub", /vertical-align:\s*sub/i],
  ["sup", /vertical-align:\s*super/i],
];

const styleOf = (element) => element.dataset?.style ?? "";
// Google Docs puts such an element around everything.
const isUnbolded = (element) => element.localName === "b" && /(^|[;\s])font-weight:\s*normal/i.test(styleOf(element));
const isInside = (node, name) => node.closest(name) && !isUnbolded(node.closest(name));

function wrap(name, nodes) {
  const element = make(name);
  element.append(...nodes);
  return element;
}

// fileAddress returns a file as a data URI. Its name tells the server to make an attachment of it.
const fileAddress = (type, name, base64) => `data:${type};name=${encodeURIComponent(name).replaceAll("'", "%27")};base64,${base64}`;

// picturesInRTF returns the pictures of Word's other clipboard format, since its HTML only names local files.
function picturesInRTF(rtf) {
  return [...rtf.matchAll(/\\(png|jpeg)blip[^]*?[\s}]([\da-f]{32}[\da-f\s]*)\}(?<!blipuid \w+\})/g)].map(([, type, hex]) => {
    const bytes = hex.replace(/\s/g, "").replace(/../g, (pair) => String.fromCharCode(parseInt(pair, 16)));
    return `data:image/${type};base64,${btoa(bytes)}`;
  });
}

// A picture of another site becomes a link, since pages load nothing from there.
function cleanPicture(image) {
  const address = image.dataset.src ?? image.getAttribute("src") ?? "";
  const [, type, base64] = address.match(/^data:(image\/[\w.+-]+)[^,]*;base64,([\w+/=]+)$/) ?? [];
  if (type) return picture(fileAddress(type, "picture." + type.match(/\/(\w+)/)[1], base64), image.alt);
  const own = new URL(document.documentElement.dataset.base, location.href).href;
  const path = (address.startsWith(own) ? "/" + address.slice(own.length) : address).match(/^\/resources\/[^/]+\/attachments\/[^/?#]+/);
  if (path) return picture(path[0], image.alt);
  const note = `[Picture${image.alt ? ": " + image.alt : ""}]`;
  return /^https?:/i.test(address) ? make("a", { href: address, textContent: note }) : new Text(note);
}

function cleanChildren(parent, isHTML) {
  const nodes = [];
  let lists = []; // that are open, by level; Word writes a list as paragraphs
  for (const child of parent.childNodes) {
    const level = child.localName === "li" ? 0 : Number(styleOf(child).match(/mso-list:\s*l\d+ level(\d)/)?.[1] ?? 0);
    if (!level) {
      if (child.nodeType === Node.ELEMENT_NODE) lists = [];
      if (!lists.length) nodes.push(...clean(child, isHTML));
      continue;
    }
    const marker = [...child.querySelectorAll("span")].find((span) => /mso-list:\s*ignore/i.test(styleOf(span)));
    const name = /^\(?\w+[.)]/.test(marker?.textContent.trim() ?? "") ? "ol" : "ul";
    marker?.remove();
    if (/^h\d$/.test(child.localName)) {
      nodes.push(...clean(child, isHTML)); // a numbered heading
      lists = [];
      continue;
    }
    lists.length = Math.min(lists.length, level);
    if (lists.length === level && lists.at(-1).localName !== name) lists.pop();
    if (lists.length < level) {
      const list = make(name);
      if (lists.length) lists.at(-1).lastChild.append(list);
      else nodes.push(list);
      lists.push(list);
    }
    lists.at(-1).append(wrap("li", cleanChildren(child, isHTML)));
  }
  // Space beside a block is only the layout of the source.
  const isEdge = (node) => (node ? isBlock(node) : isBlock(parent) || parent.localName === "body");
  return nodes.filter((node, i) => node.data !== " " || !(isEdge(nodes[i - 1]) || isEdge(nodes[i + 1])));
}

function clean(node, isHTML) {
  if (node.nodeType === Node.TEXT_NODE) return [new Text(node.parentNode.closest("pre") ? node.data : node.data.replace(/[ \t\r\n]+/g, " "))];
  if (node.nodeType !== Node.ELEMENT_NODE || dropped.has(node.localName) || /display:\s*none/i.test(styleOf(node))) return [];
  const source = sources.get(node.dataset.n);
  if (source?.isHTML === isHTML && source.shownAs === node.localName) {
    const element = shell(source);
    if (!isEmbedded(source)) element.append(...cleanChildren(node, isHTML));
    return [element];
  }
  if (node.localName === "img") return [cleanPicture(node)];
  let content = cleanChildren(node, isHTML);
  if (node.localName === "span") {
    for (const [name, style] of emphasis) if (style.test(styleOf(node)) && !(name === "u" && node.closest("a")) && !isInside(node, name)) content = [wrap(name, content)];
    return content;
  }
  return cleanElement(node, content);
}

function cleanElement(node, content) {
  const name = node.localName;
  if (paragraphs.has(name)) return content.some(isBlock) ? content : content.every(isBlank) ? [] : [line(...content)];
  if (isUnbolded(node) || (!blocks.has(name) && !inlines.has(name)) || (name === "a" && !isLinkable(node.getAttribute("href") ?? ""))) return content;
  if (["li", "td", "th"].includes(name) && content.length === 1 && content[0].localName === "div") content = [...content[0].childNodes];
  const element = wrap(name, content);
  for (const attribute of { a: ["href"], td: ["colspan", "rowspan"], th: ["colspan", "rowspan"], ol: ["start"] }[name] ?? []) {
    const value = node.getAttribute(attribute) ?? "";
    if (attribute === "href" || /^([2-9]|[1-9]\d+)$/.test(value)) element.setAttribute(attribute, value);
  }
  return [element];
}

// pasted returns the nodes for a clipboard's or a drop's text.
function pasted(transfer, isHTML) {
  const html = transfer.getData("text/html");
  if (!html) {
    const lines = transfer.getData("text/plain").replace(/\r?\n$/, "").split(/\r?\n/);
    return lines.length > 1 ? lines.map((text) => line(text)) : [new Text(lines[0])];
  }
  // The content security policy refuses styles and handlers even in a document that is only parsed.
  const unstyled = html.replace(/<style[^]*?<\/style>|<base\b[^>]*>/gi, "").replace(/<[a-z][^<>]*>/gi, (tag) => tag.replace(/\s(style|on\w+)\s*=(?=\s*["'])/gi, " data-$1="));
  const { body } = new DOMParser().parseFromString(unstyled, "text/html");
  const [local, inRTF] = [body.querySelectorAll("img[src^='file:']"), picturesInRTF(transfer.getData("text/rtf"))];
  if (local.length === inRTF.length) local.forEach((image, i) => (image.dataset.src = inRTF[i]));
  const nodes = cleanChildren(body, isHTML);
  return nodes.length === 1 && nodes[0].matches?.("div, p") && ![...nodes[0].children].some(isBlock) ? [...nodes[0].childNodes] : nodes;
}

Object.assign(window.oslcdRichText, { pasted, fileAddress, wrap });

// The SPARQL editor: line numbers, colours and the mark of a syntax error. The text area stays
// the only control, so typing, undo and screen readers work as in any other.

const input = document.querySelector(".code-box textarea");
if (!input) return;

const { make, attempt } = window.oslcdFrame;
const { form, parentNode: box } = input;
const lines = make("div", { className: "lines", ariaHidden: "true" });
const maxColoured = 30_000; // characters; a longer text would make typing slow

const keywords = `ABS ADD ALL AS ASC ASK AVG BASE BIND BNODE BOUND BY CEIL CLEAR COALESCE CONCAT CONSTRUCT CONTAINS COPY COUNT CREATE DATA
  DATATYPE DAY DEFAULT DELETE DESC DESCRIBE DISTINCT DROP ENCODE_FOR_URI EXISTS FILTER FLOOR FROM GRAPH GROUP GROUP_CONCAT HAVING HOURS IF IN
  INSERT INTO IRI isBlank isIRI isLiteral isNumeric isURI LANG LANGMATCHES LCASE LIMIT LOAD MAX MD5 MIN MINUS MINUTES MONTH MOVE NAMED NOT NOW
  OFFSET OPTIONAL ORDER PREFIX RAND REDUCED REGEX REPLACE ROUND sameTerm SAMPLE SECONDS SELECT SEPARATOR SERVICE SHA1 SHA256 SHA384 SHA512
  SILENT STR STRAFTER STRBEFORE STRDT STRENDS STRLANG STRLEN STRSTARTS STRUUID SUBSTR SUM TIMEZONE TO TZ UCASE UNDEF UNION URI USING UUID
  VALUES WHERE WITH YEAR a false true`.split(/\s+/);
const upperKeywords = new Set(keywords.map((word) => word.toUpperCase()));

// A string need not be closed, since it may be half typed.
const tokenPattern = new RegExp([
  /(?<comment>#.*)/u,
  /(?<string>"""(?:\\[^]|"(?!"")|[^"\\])*(?:""")?|'''(?:\\[^]|'(?!'')|[^'\\])*(?:''')?|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|@[\w\-]+)/u,
  /(?<iri><[^\s<>"{}|^`\\]*>)/u,
  /(?<variable>[?$][\p{L}\p{N}_]+)/u,
  /(?<number>\d+(?:\.\d+)?(?:[eE][+\-]?\d+)?)/u,
  /(?<name>(?:[\p{L}_][\p{L}\p{N}_\-]*)?:(?:\.*(?:[\p{L}\p{N}_:%\-]|\\.))*)/u,
  /(?<word>[\p{L}_][\p{L}\p{N}_\-]*)/u,
  /(?<other>\s+|[^])/u,
].map((pattern) => pattern.source).join("|"), "gu");

function tokenize(text) {
  return [...text.matchAll(tokenPattern)].map(({ 0: text, index: start, groups }) => {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    return { text, start, end: start + text.length, kind: kind === "word" && upperKeywords.has(text.toUpperCase()) ? "keyword" : kind };
  });
}

// The server counts columns in characters, and a text area in UTF-16 units.
function offsetOf(line, column) {
  const all = input.value.split("\n");
  const before = all.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  return before + [...(all[line - 1] ?? "")].slice(0, column - 1).join("").length;
}

// rangeAt returns the place of an offset in the coloured copy.
function rangeAt(offset) {
  const before = input.value.slice(0, offset).split("\n");
  const line = lines.children[before.length - 1];
  const range = new Range();
  range.setStart(line, 0);
  let rest = before.at(-1).length;
  for (const walker = document.createTreeWalker(line, NodeFilter.SHOW_TEXT); walker.nextNode(); ) {
    range.setStart(walker.currentNode, Math.min(rest, walker.currentNode.length));
    rest -= walker.currentNode.length;
    if (rest < 0) break;
  }
  range.collapse(true);
  return { range, line };
}

let tokens = [];

function draw() {
  const coloured = input.value.length <= maxColoured;
  box.classList.toggle("coloured", coloured);
  lines.hidden = !coloured;
  tokens = coloured ? tokenize(input.value) : [];
  const rows = [make("div")];
  for (const { text, kind } of tokens) {
    text.split("\n").forEach((part, i) => {
      if (i > 0) rows.push(make("div"));
      if (part) rows.at(-1).append(make("span", { className: "token-" + kind, textContent: part }));
    });
  }
  lines.replaceChildren(...rows);
}

function markError(offset) {
  const { range, line } = rangeAt(offset);
  const { startContainer: node, startOffset: at } = range;
  line.className = "wrong";
  if (at < node.length) {
    range.setEnd(node, node.data.slice(at).trim() ? node.length : at + 1); // the rest of the token
    range.surroundContents(make("mark"));
  } else {
    line.append(make("mark", { textContent: " " }));
  }
  line.querySelector("mark").scrollIntoView({ block: "nearest", inline: "center" });
}

// insert replaces the selection, as one step that can be undone.
function insert(text) {
  if (document.execCommand("insertText", false, text)) return;
  input.setRangeText(text, input.selectionStart, input.selectionEnd, "end");
  input.dispatchEvent(new Event("input"));
}

input.addEventListener("input", () => {
  input.removeAttribute("aria-invalid");
  document.querySelector("#confirm")?.toggleAttribute("hidden", input.value !== input.defaultValue); // it would run the earlier text
  draw();
});

// A new line starts as far in as the one before, and braces move it in and out.
input.addEventListener("beforeinput", (event) => {
  const caret = input.selectionStart;
  const token = tokens.find(({ start, end }) => start < caret && caret <= end);
  if (!token || token.kind === "string" || event.isComposing) return;
  const line = input.value.slice(0, caret).split("\n").at(-1);
  const indent = line.match(/^[ \t]*/)[0] + (line.trimEnd().endsWith("{") ? "  " : "");
  if (event.inputType === "insertLineBreak" && indent) {
    event.preventDefault();
    insert("\n" + indent);
  } else if (event.data === "}" && /^ {2,}$/.test(line)) {
    event.preventDefault();
    input.selectionStart = caret - 2;
    insert("}");
  }
});

// Running a query loads a page, on which the cursor is where it was.
form.addEventListener("submit", () => {
  form.method = form.action.length + new URLSearchParams(new FormData(form)).toString().length > form.dataset.maxUrl ? "post" : "get";
  form.ariaBusy = "true";
  const place = { start: input.selectionStart, end: input.selectionEnd, top: box.scrollTop, focused: document.activeElement === input };
  attempt(() => sessionStorage.setItem("sparql", JSON.stringify(place)));
});
addEventListener("pageshow", () => (form.ariaBusy = null));

input.before(lines);
draw();
const last = attempt(() => JSON.parse(sessionStorage.getItem("sparql")));
attempt(() => sessionStorage.removeItem("sparql"));
if (input.dataset.line) {
  const offset = offsetOf(input.dataset.line, input.dataset.column);
  input.setSelectionRange(offset, offset);
  input.focus();
  if (!lines.hidden) markError(offset);
} else if (last) {
  input.setSelectionRange(last.start, last.end);
  box.scrollTop = last.top;
  if (last.focused) input.focus({ preventScroll: true });
}
if (/Mac|iPhone|iPad/.test(navigator.platform)) form.querySelector(".keys kbd").textContent = "⌘";

// The clipboard is there only for https and loopback. Elsewhere the link stays a link.
const share = navigator.clipboard && document.querySelector("#share");
if (share) {
  const label = Object.assign(share.querySelector("span"), { textContent: "Copy link", ariaLive: "polite" });
  share.addEventListener("click", async (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    label.textContent = await navigator.clipboard.writeText(share.href).then(() => "Copied", () => "Not allowed");
    setTimeout(() => (label.textContent = "Copy link"), 1500);
  });
}

// A download loads no page, so its menu would stay open.
const downloads = document.querySelector("#downloads");
downloads?.querySelector(".options").addEventListener("click", () => setTimeout(() => (downloads.open = false)));

// For the completion, whose script comes next.
window.oslcdEditor = { input, keywords, insert, rangeAt, tokens: () => tokens };

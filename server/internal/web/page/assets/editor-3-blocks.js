// Changes to the paragraphs, lists and tables at the selection. The browser's own commands for
// these rebuild what they touch, and would lose its markup.

const { make } = window.oslcdFrame;
const { line, wrap, isBlock, isBlank } = window.oslcdRichText;

const range = () => getSelection().getRangeAt(0);

// around returns the innermost element of the area that matches and holds a node, by default the caret.
function around(area, selector, node = getSelection().anchorNode) {
  const found = (node?.closest ? node : node?.parentElement)?.closest(selector);
  return found && found !== area && area.contains(found) ? found : null;
}

function putCaret(node, atEnd) {
  const inner = (element) => (atEnd ? element.lastChild : element.firstChild);
  while (inner(node) && isBlock(inner(node)) && inner(node).localName !== "hr") node = inner(node);
  getSelection().collapse(node, atEnd && node.lastChild?.localName !== "br" ? node.childNodes.length : 0);
}

// keepingSelection calls change with two nodes that mark the ends of the selection, wherever it moves them.
function keepingSelection(change) {
  const [start, end, selected] = [new Comment(), new Comment(), range().cloneRange()];
  const tail = selected.cloneRange();
  tail.collapse(false);
  tail.insertNode(end);
  selected.insertNode(start);
  change(start, end);
  selected.setStartAfter(start);
  selected.setEndBefore(end);
  start.remove();
  end.remove();
  getSelection().setBaseAndExtent(selected.startContainer, selected.startOffset, selected.endContainer, selected.endOffset);
}

// paragraphOf returns the paragraph that holds a node. It makes one of text that stands loose among blocks or in a cell.
function paragraphOf(area, node) {
  while (node.parentNode !== area && !isBlock(node.parentNode)) node = node.parentNode;
  const parent = node.parentNode;
  if (parent !== area && parent.matches("p, div, pre, h1, h2, h3, h4, h5, h6") && ![...parent.children].some(isBlock)) return parent;
  const run = [node];
  while (run[0].previousSibling && !isBlock(run[0].previousSibling)) run.unshift(run[0].previousSibling);
  while (run.at(-1).nextSibling && !isBlock(run.at(-1).nextSibling)) run.push(run.at(-1).nextSibling);
  const paragraph = make("div");
  run[0].before(paragraph);
  paragraph.append(...run);
  return paragraph;
}

// insert puts nodes in the place of the selection. Blocks split the paragraph there.
function insert(area, nodes) {
  if (!range().collapsed) document.execCommand("delete");
  const mark = new Comment();
  range().insertNode(mark);
  if (!nodes.some(isBlock)) {
    mark.before(...nodes);
    getSelection().collapse(mark.parentNode, [...mark.parentNode.childNodes].indexOf(mark));
    return mark.remove();
  }
  const head = paragraphOf(area, mark);
  const rest = new Range();
  rest.setStartAfter(mark);
  rest.setEnd(head, head.childNodes.length);
  const tail = head.cloneNode();
  tail.append(rest.extractContents());
  mark.remove();
  const endsInText = nodes.at(-1).matches?.("div, p");
  const after = !isBlank(tail) ? [tail] : endsInText ? [] : [line()];
  head.after(...nodes, ...after);
  if (isBlank(head)) head.remove();
  putCaret(endsInText ? nodes.at(-1) : after[0], endsInText);
}

function siblingsFrom(first, last) {
  const all = [first];
  while (!all.at(-1).contains(last) && all.at(-1).nextElementSibling && first.parentNode.contains(last)) all.push(all.at(-1).nextElementSibling);
  return all;
}

// outdentItem moves an item out to the list around its own, or else makes a paragraph of it.
function outdentItem(area, item) {
  const list = item.parentNode;
  const rest = list.cloneNode();
  while (item.nextSibling) rest.append(item.nextSibling);
  const later = rest.firstElementChild ? [rest] : [];
  if (list.parentNode.matches("li")) {
    item.append(...later);
    list.parentNode.after(item);
  } else {
    list.after(...([...item.children].some(isBlock) ? item.childNodes : [wrap("div", [...item.childNodes])]), ...later);
    item.remove();
  }
  if (!list.firstElementChild) list.remove();
}

function indentItem(_, item) {
  const previous = item.previousElementSibling;
  if (!previous) return;
  if (!previous.lastElementChild?.matches("ul, ol")) previous.append(make(item.parentNode.localName));
  previous.lastElementChild.append(item);
}

function shiftItems(area, shift) {
  keepingSelection((start, end) => siblingsFrom(around(area, "li", start), end).forEach((item) => shift(area, item)));
}

function toggleList(area, name) {
  const current = around(area, "li", range().startContainer)?.parentNode;
  if (current?.localName === name) return shiftItems(area, outdentItem);
  keepingSelection((start, end) => {
    if (current) return current.replaceWith(wrap(name, [...current.childNodes]));
    const [first, list] = [paragraphOf(area, start), make(name)];
    const chosen = siblingsFrom(first, paragraphOf(area, end));
    first.before(list);
    for (const block of chosen) {
      const isText = block.matches("p, div");
      const item = list.appendChild(wrap("li", isText ? [...block.childNodes] : [block]));
      if (isText) block.remove();
      if (!item.textContent && !item.firstElementChild) item.append(make("br"));
    }
  });
}

const newCell = (name) => wrap(name, [make("br")]);

function insertTable(area) {
  const row = (name) => wrap("tr", [newCell(name), newCell(name), newCell(name)]);
  const table = wrap("table", [wrap("tbody", [row("th"), row("td"), row("td")])]);
  insert(area, [table]);
  putCaret(table);
}

// tableAt returns the table at the caret as a grid, in which a merged cell fills several slots, and the caret's slot.
function tableAt(area) {
  const cell = around(area, "td, th");
  const table = cell.closest("table");
  const rows = [...table.rows];
  const grid = rows.map(() => []);
  rows.forEach((row, y) => {
    let x = 0;
    for (const one of row.cells) {
      while (grid[y][x]) x++;
      for (const slots of grid.slice(y, y + Math.max(1, one.rowSpan))) for (let i = 0; i < one.colSpan; i++) slots[x + i] = one;
    }
  });
  const y = rows.indexOf(cell.parentNode);
  return { table, rows, grid, cell, y, x: grid[y].indexOf(cell) };
}

function resize(cell, attribute, by) {
  const span = Number(cell.getAttribute(attribute) ?? 1) + by;
  if (span > 1) cell.setAttribute(attribute, span);
  else cell.removeAttribute(attribute);
}

// place puts a cell into a row, before that row's own cells from a column on.
const place = (row, slots, x, cell) => row.insertBefore(cell, slots.slice(x).find((other) => other !== cell && other?.parentNode === row) ?? null);

function addRow(area) {
  const { rows, grid, cell, x } = tableAt(area);
  const y = grid.findLastIndex((slots) => slots[x] === cell);
  const through = new Set(grid[y].filter((one, i) => grid[y + 1]?.[i] === one));
  for (const one of through) resize(one, "rowspan", 1);
  const row = wrap("tr", grid[y].filter((one) => !through.has(one)).map(() => newCell("td")));
  if (rows[y].parentNode.matches("thead") && rows[y + 1]) rows[y + 1].before(row);
  else rows[y].after(row);
  putCaret(row);
}

function addColumn(area) {
  const { rows, grid, cell, y } = tableAt(area);
  const x = grid[y].lastIndexOf(cell);
  const through = new Set(grid.filter((slots) => slots[x] && slots[x] === slots[x + 1]).map((slots) => slots[x]));
  for (const one of through) resize(one, "colspan", 1);
  grid.forEach((slots, i) => through.has(slots[x]) || place(rows[i], slots, x + 1, newCell(slots[x]?.localName ?? "td")));
  putCaret(cell.nextElementSibling);
}

function removeTable(area) {
  const paragraph = line();
  tableAt(area).table.replaceWith(paragraph);
  putCaret(paragraph);
}

function removeRow(area) {
  const { rows, grid, y } = tableAt(area);
  if (rows.length === 1) return removeTable(area);
  for (const one of new Set(grid[y])) {
    if (!(one?.rowSpan > 1)) continue;
    resize(one, "rowspan", -1);
    if (one.parentNode === rows[y] && rows[y + 1]) place(rows[y + 1], grid[y + 1], grid[y].indexOf(one), one);
  }
  rows[y].remove();
  putCaret(rows[y + 1] ?? rows[y - 1]);
}

function removeColumn(area) {
  const { table, rows, grid, x, y } = tableAt(area);
  if (grid.every((slots) => slots.length <= 1)) return removeTable(area);
  for (const one of new Set(grid.map((slots) => slots[x]))) {
    if (one?.colSpan > 1) resize(one, "colspan", -1);
    else one?.remove();
  }
  putCaret(rows[y].cells[Math.min(x, rows[y].cells.length - 1)] ?? table);
}

// stepCell moves to the next cell or the one before. After the last it adds a row.
function stepCell(area, by) {
  const { rows, cell } = tableAt(area);
  const cells = rows.flatMap((row) => [...row.cells]);
  const next = cells[cells.indexOf(cell) + by];
  if (next) putCaret(next, true);
  else if (by > 0) addRow(area);
}

Object.assign(window.oslcdRichText, {
  around, putCaret, insert, toggleList, shiftItems, indentItem, outdentItem,
  insertTable, addRow, addColumn, removeRow, removeColumn, removeTable, stepCell,
});

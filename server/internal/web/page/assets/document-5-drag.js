// Moving an item of a document by its grip, with a mouse or a finger: among the items, or onto a heading of the outline.

const doc = window.oslcdDocument;
if (!doc?.root.dataset.limit) return;
const { root } = doc;
const edge = 70; // pixels of the window within which dragging scrolls

const isWithin = (row, ancestor) => Boolean(row) && (row === ancestor || isWithin(row.parent, ancestor));

// spotAt returns where a row goes if it is dropped at a point, and the element that shows this.
function spotAt(row, x, y) {
  const element = document.elementFromPoint(x, y)?.closest(".doc-item, .headings a");
  const over = element && doc.row(element.dataset.place ?? doc.keyOf(element));
  if (!over?.stored || isWithin(over, row)) return null;
  const { top, height } = element.getBoundingClientRect();
  const isHeading = row.kind === "heading";
  const inOutline = element.matches("a");
  if (inOutline && !isHeading) return { element, side: "inside", relation: "last", key: over.key };
  if (y < top + height / 2) return { element, side: "before", relation: "before", key: over.key };
  if (inOutline) return { element, side: "after", relation: "after", key: over.key };
  // Below a row is where something new would go.
  const depth = doc.depthBelow(over, doc.rows.slice(over.index + 1).find((next) => !isWithin(next, row)), row.kind);
  const { _relation: relation, _place: key } = doc.spotAfter(over.index, depth);
  return { element, side: "after", relation, key };
}

root.addEventListener("pointerdown", (start) => {
  const grip = start.target.closest(".doc-grip");
  const key = doc.keyOf(grip);
  if (!grip || start.button !== 0 || !doc.row(key)) return;
  start.preventDefault();
  const [item, listening] = [doc.element(key), new AbortController()];
  let [pointer, spot] = [start, null];
  const show = () => {
    spot?.element.removeAttribute("data-drop");
    spot = listening.signal.aborted ? null : spotAt(doc.row(key), pointer.clientX, pointer.clientY);
    spot?.element.setAttribute("data-drop", spot.side);
  };
  const scrolling = setInterval(() => {
    const by = Math.max(0, pointer.clientY - innerHeight + edge) + Math.min(0, pointer.clientY - edge);
    if (!by || pointer === start || spot?.element.matches("a")) return;
    scrollBy(0, by / 3);
    show();
  }, 16);
  const end = (drops) => {
    const found = drops && spot;
    listening.abort();
    clearInterval(scrolling);
    show();
    root.classList.remove("dragging");
    item.classList.remove("dragged");
    if (found) doc.move(key, () => [found.relation, doc.row(found.key)]);
  };
  root.classList.add("dragging");
  item.classList.add("dragged");
  const on = (type, listener) => addEventListener(type, listener, { signal: listening.signal });
  on("pointermove", (event) => ((pointer = event), show()));
  on("pointerup", () => end(true));
  on("pointercancel", () => end(false));
  on("keydown", (event) => event.key === "Escape" && end(false));
});

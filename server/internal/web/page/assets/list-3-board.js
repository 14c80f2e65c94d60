// The board: a card moves to another state by dragging, or by Shift and an arrow key. On a touch screen its button does that.

if (!document.querySelector(".board")) return;

const lanes = () => [...document.querySelectorAll(".lane")];
const reaches = (card, lane) => card.dataset.reachable.split("\n").includes(lane.dataset.state);
let putBack = null;

// The server decides: it takes the one action that leads there, or asks which, or says why there is none.
function move(card, lane) {
  if (!lane || lane.contains(card) || document.body.matches(".changing")) return;
  const url = new URL(card.querySelector("[data-edit=_state]").href);
  url.searchParams.set("_state", lane.dataset.state);
  url.searchParams.set("_seen", document.querySelector("#results").dataset.seen);
  const link = card.querySelector("[data-row]");
  if (reaches(card, lane)) {
    const [list, next] = [card.parentNode, card.nextSibling];
    putBack = () => {
      if (!card.isConnected) return;
      list.insertBefore(card, next);
      link.focus();
    };
    lane.querySelector("ul").prepend(card);
  }
  link.focus();
  window.oslcdInPlace.request(url, {}, card);
}

document.addEventListener("oslcd-cancelled", () => {
  putBack?.();
  putBack = null;
});

document.addEventListener("keydown", (event) => {
  const card = event.target.closest(".ticket");
  const [across, down] = [{ ArrowLeft: -1, ArrowRight: 1 }[event.key], { ArrowUp: -1, ArrowDown: 1 }[event.key]];
  if (!card || (!across && !down) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const at = lanes().indexOf(card.closest(".lane"));
  const ahead = across > 0 ? lanes().slice(at + 1) : lanes().slice(0, at).reverse();
  const row = [...card.parentNode.children].indexOf(card);
  if (across && event.shiftKey) return "reachable" in card.dataset && move(card, ahead.find((lane) => reaches(card, lane)) ?? ahead[0]);
  const cards = down ? card.parentNode.children : ahead.find((lane) => lane.querySelector(".ticket"))?.querySelector("ul").children;
  cards?.[Math.min(row + (down ?? 0), cards.length - 1)]?.querySelector("[data-row]").focus();
});

document.addEventListener("dragstart", (event) => event.target.closest?.(".ticket[data-reachable]") && event.preventDefault());

document.addEventListener("pointerdown", (start) => {
  const card = start.target.closest(".ticket[data-reachable]");
  if (!card || start.button !== 0 || start.pointerType === "touch" || start.shiftKey) return;
  const board = card.closest(".board");
  const listening = new AbortController();
  const { left, top, width } = card.getBoundingClientRect();
  const laneAt = ({ clientX }) => lanes().find((lane) => clientX >= lane.getBoundingClientRect().left - 6 && clientX <= lane.getBoundingClientRect().right + 6);
  let ghost = null;

  function follow(event) {
    const [dx, dy] = [event.clientX - start.clientX, event.clientY - start.clientY];
    if (!ghost && Math.hypot(dx, dy) < 5) return;
    if (!ghost) {
      ghost = Object.assign(card.cloneNode(true), { inert: true });
      ghost.classList.add("ghost");
      ghost.querySelector("input")?.remove();
      document.body.append(ghost);
      card.classList.add("dragged");
      for (const lane of lanes()) lane.classList.toggle("barred", !lane.contains(card) && !reaches(card, lane));
    }
    Object.assign(ghost.style, { left: left + dx + "px", top: top + dy + "px", width: width + "px" });
    for (const lane of lanes()) lane.classList.toggle("over", lane === laneAt(event) && !lane.contains(card));
    const edges = board.getBoundingClientRect();
    board.scrollLeft += event.clientX > edges.right - 40 ? 24 : event.clientX < edges.left + 40 ? -24 : 0;
  }

  function end(lane) {
    listening.abort();
    if (!ghost) return;
    ghost.remove();
    card.classList.remove("dragged");
    for (const each of lanes()) each.classList.remove("barred", "over");
    // The click that ends a drag is none on the card's link.
    const swallow = (event) => (event.preventDefault(), event.stopPropagation());
    window.addEventListener("click", swallow, { capture: true, once: true });
    setTimeout(() => window.removeEventListener("click", swallow, { capture: true }));
    move(card, lane);
  }

  const { signal } = listening;
  window.addEventListener("pointermove", follow, { signal });
  window.addEventListener("pointerup", (event) => end(laneAt(event)), { signal });
  window.addEventListener("pointercancel", () => end(), { signal });
  window.addEventListener("keydown", ({ key }) => key === "Escape" && end(), { signal });
});

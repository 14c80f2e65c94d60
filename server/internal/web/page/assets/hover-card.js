// The card that previews a link marked data-preview, on hover or focus. Space
// switches between the small and the large preview, after which Tab enters the
// card, and Escape closes it.

if (document.querySelector(".bare") && !document.querySelector(".delegated")) return; // a preview has no room for another

const base = document.documentElement.dataset.base;
const compacts = new Map(); // by URL, for as long as the page lives
let open = null; // { link, card, frame, compact, large, handled }
let wanted = null; // the link that the pointer or the focus is on
let timer = 0;
let byKeyboard = false; // until the pointer moves: a page that scrolls to the focus passes under a pointer at rest

const { make } = window.oslcdFrame;
const isLength = (text) => typeof text === "string" && /^\d+(\.\d+)?(px|r?em|ex|pt|pc|cm|mm|in)$/.test(text.trim());

// fetchCompact gives what /remote/preview does, also for a resource of this server.
async function fetchCompact(url) {
  const { origin, pathname, search } = new URL(url);
  const own = origin === location.origin && pathname.startsWith(base + "resources/");
  const address = own ? pathname + "/compact" + search : base + "remote/preview?uri=" + encodeURIComponent(url);
  const response = await window.oslcdFrame.request(address, { headers: { Accept: "application/json" } });
  const compact = await response.json();
  if (!response.ok) return { title: url, message: compact.message ?? compact["oslc:message"] };
  if (!own) return compact;
  // The browser may know the server by another name than its base URL's.
  const local = (text) => text.slice(new URL(text).origin.length);
  const frame = (preview) => ({ url: local(preview.document), width: preview.hintWidth, height: preview.hintHeight });
  return {
    title: new DOMParser().parseFromString(compact.title, "text/html").body.textContent,
    icon: local(compact.iconSrcSet.split(" ").at(-2)),
    smallPreview: frame(compact.smallPreview),
    largePreview: frame(compact.largePreview),
  };
}

// place sets the card beside its link, on the side that it began on, so that it does not jump as it grows.
function place() {
  const link = open.link.getBoundingClientRect();
  const { style, offsetWidth } = open.card;
  const { clientWidth, clientHeight } = document.documentElement;
  const margin = 8;
  const [above, below] = [link.top, clientHeight - link.bottom];
  if (link.bottom < 0 || link.top > clientHeight) return close(); // the link has been scrolled away
  open.above ??= below < 320 && above > below;
  style.left = Math.max(margin, Math.min(link.left, clientWidth - offsetWidth - margin)) + "px";
  style[open.above ? "bottom" : "top"] = (open.above ? clientHeight - link.top : link.bottom) + margin / 2 + "px";
  style.maxHeight = (open.above ? above : below) - 2 * margin + "px";
}

function showPreview(large) {
  const { card, compact } = open;
  const preview = (large ? compact.largePreview : compact.smallPreview) ?? compact.largePreview;
  if (preview) {
    // The card has the title. An oslcd leaves out its own for this fragment.
    const frame = make("iframe", { title: compact.title, src: preview.url + (preview.url.includes("#") ? "" : "#untitled") });
    frame.sandbox = "allow-scripts allow-same-origin allow-forms allow-popups allow-popups-to-escape-sandbox";
    if (isLength(preview.height)) frame.style.height = preview.height;
    card.style.width = isLength(preview.width) ? preview.width : "";
    if (open.frame) open.frame.replaceWith(frame);
    else card.firstChild.after(frame);
    Object.assign(open, { frame, large });
    card.querySelector("button")?.replaceChildren(large ? "Show less" : "Show more", make("kbd", { textContent: "Space" }));
  }
  place();
}

function close() {
  open?.card.remove();
  open?.link.removeAttribute("aria-details");
  open = null;
}

// leave closes the card, and gives the focus back to its link if the card had it.
function leave() {
  const link = open?.card.contains(document.activeElement) ? open.link : null;
  close();
  clearTimeout(timer);
  if (link) (wanted = link).focus();
}

// A user who has clicked into the preview may be signing in to it, in another window.
const isInUse = () => open?.frame !== undefined && document.activeElement === open.frame;

async function show(link) {
  const url = link.href;
  if (!compacts.has(url)) compacts.set(url, fetchCompact(url).catch(() => null));
  const compact = await compacts.get(url);
  if (!compact || compact.message) compacts.delete(url); // the next try may fare better
  if (!compact || wanted !== link) return;
  close();
  const card = make("aside", { id: "hover-card", className: "hover-card", popover: "manual", ariaLabel: "Preview" });
  const header = card.appendChild(make("header"));
  if (compact.icon) header.append(make("img", { src: compact.icon, alt: "", width: 16, height: 16 }));
  header.append(make("a", { href: url, textContent: compact.title, tabIndex: -1 }));
  if (compact.message) card.append(make("p", { className: "muted", textContent: compact.message }));
  const footer = make("footer");
  if (compact.server) footer.append(make("span", { className: "muted clip", textContent: "On " + compact.server }));
  if (compact.smallPreview && compact.largePreview) {
    footer.append(make("button", { type: "button", className: "button quiet small push", onclick: () => showPreview(!open.large) }));
  }
  if (footer.firstChild) card.append(footer);
  link.setAttribute("aria-details", card.id);
  document.body.appendChild(card).showPopover?.();
  open = { link, card, compact };
  showPreview(false);
}

// attend notes where the user's attention is. The delays let the pointer pass over links, and cross to the card.
function attend(target) {
  if (isInUse()) return;
  const link = open?.card.contains(target) ? open.link : target?.closest?.("a[data-preview]") ?? null;
  if (link === wanted) return;
  wanted = link;
  clearTimeout(timer);
  if (link !== open?.link) timer = link ? setTimeout(show, 400, link) : setTimeout(() => isInUse() || close(), 250);
}

function point({ target, pointerType }) {
  byKeyboard = false;
  if (pointerType !== "touch") attend(target);
}

document.addEventListener("pointerover", (event) => byKeyboard || point(event));
document.addEventListener("pointermove", (event) => byKeyboard && point(event));
document.addEventListener("pointerdown", ({ target }) => {
  if (!open || open.card.contains(target)) return;
  wanted = target.closest("a[data-preview]");
  close();
});
document.addEventListener("focusin", ({ target }) => {
  if (!target.matches(":focus-visible")) return;
  byKeyboard = true;
  attend(target);
});
document.addEventListener("focusout", ({ target }) => target === wanted && !open?.card.matches(":hover") && attend(null));
document.addEventListener("scroll", () => open && place(), { capture: true, passive: true });
window.addEventListener("pagehide", close);

document.addEventListener("keydown", (event) => {
  const { key, target, shiftKey } = event;
  if (!open) return;
  if (key === "Escape") {
    leave();
  } else if (key === " " && (target === open.link || target === document.body)) {
    event.preventDefault();
    open.handled = true;
    open.card.querySelector("button")?.click();
  } else if (key === "Tab" && !shiftKey && target === open.link && open.handled && open.frame) {
    event.preventDefault();
    open.frame.focus();
  } else if (key === "Tab" && !shiftKey && open.card.contains(target)) {
    leave(); // and Tab goes on from the link
  }
});

window.addEventListener("message", ({ source, data }) => {
  if (!open?.frame || source !== open.frame.contentWindow || typeof data !== "string") return;
  if (data === "oslcd-escape") return leave();
  const [, kind, rest] = /^(oslc-resize|oslc-preview-height):(.*)$/s.exec(data) ?? [];
  const height = kind === "oslc-resize" ? window.oslcdFrame.attempt(() => JSON.parse(rest)["oslc:hintHeight"]) : rest + "px";
  if (isLength(height)) open.frame.style.height = height;
});

// Editing in place. A link with data-edit leads to a page with a form, which this shows in a popover and sends from there.
// The page behind it is then read again, and a toast says what happened.

const { make } = window.oslcdFrame;
const offline = "The server did not answer. Look at the page again before you repeat this.";
let open = null; // { dialog, anchor, typed }

// load returns the content of the page that answers a request.
async function load(url, options) {
  const response = await fetch(url, { ...options, headers: { Accept: "text/html" }, cache: "no-store" });
  const main = new DOMParser().parseFromString(await response.text(), "text/html").querySelector("#main");
  if (!main) throw new Error("the answer is no page of this server");
  return { response, main, signsIn: new URL(response.url).pathname === document.documentElement.dataset.base + "login" };
}

// demote makes a page's heading that of a part of this one.
function demote(main, tag) {
  for (const heading of main.querySelectorAll("h1")) heading.replaceWith(make(tag, { textContent: heading.textContent }));
}

function toast(...content) {
  const box = document.querySelector("#toast");
  const close = make("button", { type: "button", className: "button quiet", textContent: "✕", ariaLabel: "Dismiss", onclick: () => box.replaceChildren() });
  box.replaceChildren(...content, close);
  clearTimeout(box.timer);
  if (!box.querySelector("form")) box.timer = setTimeout(() => box.replaceChildren(), 6000); // an Undo stays
}

function place() {
  const { dialog, anchor } = open;
  const gap = 8;
  const at = anchor?.isConnected ? anchor.getBoundingClientRect() : new DOMRect(innerWidth / 2 - 150, innerHeight / 4);
  const { width, height } = dialog.getBoundingClientRect();
  const top = at.bottom + 4 + height <= innerHeight - gap ? at.bottom + 4 : at.top - 4 - height;
  dialog.style.setProperty("--left", Math.max(gap, Math.min(at.left, innerWidth - width - 3 * gap)) + "px");
  dialog.style.setProperty("--top", Math.max(gap, Math.min(top, innerHeight - height - gap)) + "px");
}
const resized = new ResizeObserver(() => open && place());

function show(main, anchor) {
  if (!open) {
    const dialog = make("dialog", { className: "popover" });
    dialog.addEventListener("close", () => {
      dialog.remove();
      resized.unobserve(dialog);
      if (open?.dialog !== dialog) return;
      open = null;
      document.dispatchEvent(new Event("oslcd-cancelled"));
    });
    // A click beside it closes it, unless that would lose something typed.
    dialog.addEventListener("pointerdown", ({ target }) => target === dialog && !open.typed && dialog.close());
    dialog.addEventListener("input", ({ target }) => (open.typed ||= target.type !== "search"));
    dialog.addEventListener("cancel", (event) => {
      if (!open?.typed || !dialog.querySelector(".textareas") || dialog.querySelector(".problem")) return;
      event.preventDefault();
      complain("Press Esc again to discard what you have typed.");
    });
    open = { dialog, anchor };
    document.body.appendChild(dialog).showModal();
    resized.observe(dialog);
  }
  const { dialog } = open;
  dialog.ariaLabel = main.querySelector("h1")?.textContent ?? "Change";
  demote(main, "h2");
  dialog.replaceChildren(make("div", { className: "inside" }));
  dialog.firstChild.append(...main.childNodes);
  const choices = dialog.querySelector(".choices");
  if (choices && !dialog.querySelector("[name=_among]")) window.oslcdMenus.narrow(choices, "Find");
  place();
  const first = ["#skip", "[aria-invalid=true]", "input[type=search]", "[aria-pressed=true]", ".choices :is(a, button)", "textarea, select, input:not([type=hidden])", "button", "a"];
  const focus = first.map((selector) => dialog.querySelector(selector)).find(Boolean);
  focus?.focus();
  if (focus?.type === "text") focus.setSelectionRange(focus.value.length, focus.value.length);
  document.dispatchEvent(new Event("oslcd-shown"));
}

function close() {
  const { dialog } = open ?? {};
  open = null;
  dialog?.close();
}

function complain(text) {
  if (!open) {
    document.dispatchEvent(new Event("oslcd-cancelled"));
    return toast(make("strong", { textContent: text }));
  }
  open.dialog.querySelector(".problem")?.remove();
  open.dialog.firstChild.prepend(make("div", { className: "notice warn problem", role: "alert", textContent: text }));
}

// The parts of a page that a change shows in. Whatever is being typed elsewhere stays.
const regions = "#results, main > .masthead, main > .toolbar, main > .notice, main > .approval, .columns.resource > .prose, .columns.resource > aside > .properties, #links";

let refreshes = 0;
async function refresh() {
  const turn = ++refreshes;
  const { main, response } = await load(location.href);
  if (turn !== refreshes) return;
  const [old, fresh] = [document, main].map((root) => [...root.querySelectorAll(regions)]);
  if (!response.ok || old.length !== fresh.length) return location.reload();
  const restore = [];
  document.dispatchEvent(new CustomEvent("oslcd-refreshing", { detail: restore }));
  const edited = document.activeElement.closest("[data-edit]")?.getAttribute("href");
  old.forEach((region, i) => region.replaceWith(fresh[i]));
  document.title = main.ownerDocument.title;
  if (edited) document.querySelector(`[data-edit][href="${CSS.escape(edited)}"]`)?.focus({ preventScroll: true });
  for (const step of restore) step();
}

let busy = false;
// request shows what a request leads to: a further form, or its outcome.
async function request(url, options, anchor) {
  if (busy) return;
  busy = true;
  document.body.classList.add("changing");
  try {
    let page = await load(url, options);
    const sole = page.main.querySelector("[data-at-once] #change");
    if (sole) page = await load(...requestOf(sole, sole.querySelector("button")));
    const { main, response, signsIn } = page;
    const outcome = main.querySelector(".change-outcome");
    if (signsIn) return open?.typed ? complain("You are signed out. Sign in on another tab, and then send this again.") : location.reload();
    if (!outcome && !response.redirected) return show(main, anchor);
    close();
    demote(main, "strong");
    outcome?.querySelector("#back").remove();
    await refresh().finally(() => toast(...(outcome?.children ?? [make("strong", { textContent: "Saved." })])));
  } catch {
    complain(offline);
  } finally {
    busy = false;
    document.body.classList.remove("changing");
  }
}

// A form's fields may hide its own properties, so this reads its attributes.
function requestOf(form, submitter) {
  const [url, fields] = [new URL(form.getAttribute("action"), location.href), new URLSearchParams(new FormData(form, submitter))];
  if (form.matches(".editor")) fields.set("_inPlace", "true");
  if (form.getAttribute("method") === "post") return [url, { method: "POST", body: fields }];
  url.search = fields;
  return [url, {}];
}

document.addEventListener("click", (event) => {
  const { target } = event;
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (target.closest(".popover :is([data-cancel], .submit > a)")) {
    event.preventDefault();
    return open.dialog.close();
  }
  // On a resource's page a click on a value edits it too.
  const row = !target.closest("a, button, summary, dialog") && getSelection().isCollapsed && target.closest("aside > .properties > div");
  const link = target.closest("a[data-edit]") ?? (row && row.querySelector(":scope > dt > [data-edit]"));
  if (!link) return;
  event.preventDefault();
  link.focus();
  request(link.href, {}, link.closest(".properties > div, h1, td, .ticket, .prose > *") ?? link);
});

document.addEventListener("submit", (event) => {
  const { target: form, submitter } = event;
  if (event.defaultPrevented || !form.closest(".popover, #toast, #selection")) return;
  event.preventDefault();
  if (form.matches(".search")) return form.parentNode.querySelector(".choices button")?.click();
  const menu = submitter?.closest("details");
  if (menu) menu.open = false;
  request(...requestOf(form, submitter), menu ?? submitter);
});

// A picker with more values than it lists searches the server as the user types.
let searches = 0;
document.addEventListener("input", ({ target }) => {
  if (!target.matches(".popover [name=_among]")) return;
  const turn = ++searches;
  setTimeout(async () => {
    const page = turn === searches && (await load(...requestOf(target.form)).catch(() => complain(offline)));
    const choices = turn === searches && page?.main.querySelector(".choices");
    if (choices) open?.dialog.querySelector(".choices")?.replaceWith(choices);
  }, 120);
});

if (document.querySelector("#results, [data-edit]")) document.body.append(make("div", { id: "toast", role: "status" }));

window.oslcdInPlace = { request };

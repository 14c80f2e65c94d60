// The picker that fills a link field from a selection dialog: this server's, or
// one of a registered server. Its button names the field in data-picker, our
// dialog in data-dialog, and the classes that fit in data-range. With
// data-single, one pick takes the place of what was there. Each pick becomes a row
// with a tick, which is sent as a line of the field would be: the URL, then its label.
// A field of one line just gets the URL.

const base = document.documentElement.dataset.base;
const anyClass = ["http://open-services.net/ns/core#Any", "http://www.w3.org/2000/01/rdf-schema#Resource"];
const { make } = window.oslcdFrame;
let open = null; // { field, single, modal, frame, source }

function ownSource(button, classes, single) {
  const url = new URL(button.dataset.dialog, location.href);
  if (classes.length !== 1) for (const name of classes.length ? classes : ["*"]) url.searchParams.append("class", name);
  if (single) url.searchParams.set("single", "true");
  return { name: "This server", url: url.href, origin: url.origin };
}

async function remoteSources(classes) {
  const query = new URLSearchParams(classes.map((name) => ["type", name]));
  try {
    const response = await window.oslcdFrame.request(base + "remote/dialogs?" + query, { headers: { Accept: "application/json" } });
    const { dialogs = [], failures = [], message } = await response.json();
    return {
      sources: dialogs.map((d) => ({ ...d, name: [d.server, d.provider, d.label || d.title].filter(Boolean).join(" · ") })),
      problems: message ? [message] : failures.map((failure) => failure.message),
    };
  } catch {
    return { sources: [], problems: ["The list of other servers did not arrive. Close the picker and try again."] };
  }
}

// Each source gets a new frame, so that the one before it can no longer answer.
function embed(source) {
  const frame = make("iframe", { title: source.name, src: source.url + "#oslc-core-postMessage-1.0" });
  frame.sandbox = "allow-scripts allow-same-origin allow-forms allow-modals allow-popups allow-popups-to-escape-sandbox";
  open.frame.replaceWith(frame);
  Object.assign(open, { frame, source });
  const hint = open.modal.querySelector(".hint");
  hint.hidden = !source.server;
  hint.textContent = `If no dialog appears, ${source.server} must first approve ${location.origin} as a friend.`;
}

async function begin(button) {
  const field = document.getElementById(button.dataset.picker);
  let classes = (button.dataset.range ?? "").split(/\s+/).filter(Boolean);
  if (classes.some((name) => anyClass.includes(name))) classes = [];
  const single = "single" in button.dataset;
  const sources = button.dataset.dialog ? [ownSource(button, classes, single)] : [];

  const title = field.labels?.[0]?.textContent.trim() || "Link";
  const modal = make("dialog", { className: "picker", ariaLabel: title });
  const choice = make("select", { ariaLabel: "Server", hidden: true, onchange: () => embed(sources[choice.selectedIndex]) });
  const placeholder = make("p", { className: "empty", textContent: "Asking the registered servers…" });
  modal.appendChild(make("header", { role: "none" })).append(
    make("h2", { className: "clip", textContent: title }), choice,
    make("button", { type: "button", className: "button quiet", textContent: "✕", ariaLabel: "Close", onclick: () => modal.close() }));
  modal.append(placeholder, make("p", { className: "hint", hidden: true }));
  modal.addEventListener("close", () => {
    modal.remove();
    if (open?.modal === modal) open = null;
  });
  open = { field, single, modal, frame: placeholder };
  document.body.appendChild(modal).showModal();
  if (sources.length) embed(sources[0]);

  const remote = await remoteSources(classes);
  if (!modal.open) return;
  sources.push(...remote.sources);
  choice.append(...sources.map((source) => new Option(source.name)));
  choice.hidden = remote.sources.length === 0;
  modal.append(...remote.problems.map((text) => make("p", { className: "problem", role: "status", textContent: text })));
  placeholder.textContent = "No server offers a dialog for this kind of link. Paste the link's URL into the field instead.";
  if (!open.source && sources.length) embed(sources[0]);
}

// picksIn returns the web addresses in a dialog's answer with their labels, or undefined if the message is none.
function picksIn(message) {
  const prefix = "oslc-response:";
  if (typeof message !== "string" || !message.startsWith(prefix)) return undefined;
  return window.oslcdFrame.attempt(() => {
    const answer = JSON.parse(message.slice(prefix.length));
    const results = answer["oslc:results"] || answer["oslc_cm:results"] || answer["oslc_rm:results"] || [];
    const labelOf = (result) => String(result["oslc:label"] ?? result["oslc_cm:label"] ?? result["rdfs:label"] ?? "");
    return results
      .map((result) => ({ url: result["rdf:resource"], label: labelOf(result).replace(/\s+/g, " ").trim() }))
      .filter(({ url }) => /^https?:\/\/\S+$/i.test(url) && URL.canParse(url));
  });
}

// inContext gives the link to one of this server's resources in the page's baseline or stream.
function inContext(url) {
  const { origin, pathname, search, hash } = new URL(url);
  const own = origin === location.origin && pathname.startsWith(base + "resources/") && !search && !hash;
  return own ? url + (document.documentElement.dataset.context ?? "") : url;
}

// addRow ticks the field's row for a link, which it makes if there is none.
function addRow(field, { url, label }) {
  const adder = field.closest(".adder");
  const link = make("a", { href: inContext(url), target: "_blank", rel: "noopener", textContent: label || url });
  const known = [...adder.parentNode.querySelectorAll(".kept")].find((row) => row.querySelector("a")?.href === link.href);
  if (known) return void (known.querySelector("input").checked = true);
  const row = make("div", { className: "kept picked" });
  const value = `${url} ${label}`.trim();
  row.append(make("input", { type: "checkbox", name: field.name, value, checked: true, ariaLabel: "Add " + link.text, title: "Untick to leave out" }));
  link.dataset.preview = "";
  row.appendChild(make("span", { className: "ref" })).append(link, make("span", { className: "tag", textContent: "new" }));
  adder.before(row);
}

function clear(field) {
  field.value = "";
  for (const row of field.closest(".field").querySelectorAll(".kept")) {
    if (row.matches(".picked")) row.remove();
    else row.querySelector("input").checked = false;
  }
}

// A refused form comes back with the picks as lines of their fields.
function restoreRows() {
  for (const button of document.querySelectorAll("[data-picker]")) {
    const field = document.getElementById(button.dataset.picker);
    if (field.matches("input, [aria-invalid]")) continue; // the user must be able to fix a line that is wrong
    field.value = field.value.replace(/^(https?:\/\/\S+) (.+)\n?/gim, (_, url, label) => (addRow(field, { url, label }), "")).trim();
  }
}

document.addEventListener("oslcd-shown", restoreRows);
restoreRows();

window.addEventListener("message", ({ source, origin, data }) => {
  if (!open?.source || source !== open.frame.contentWindow || origin !== new URL(open.source.origin).origin) return;
  const picks = picksIn(data);
  if (!picks) return;
  const { field, single, modal } = open;
  modal.close();
  if (picks.length === 0) return;
  if (single) clear(field);
  if (field.matches("input")) field.value = picks[0].url;
  else for (const pick of single ? picks.slice(0, 1) : picks) addRow(field, pick);
  field.closest(".field").scrollIntoView({ block: "nearest" });
  field.dispatchEvent(new Event("input", { bubbles: true }));
  nameTarget(field, picks[0].label);
});

// A field of one line says below it what its link leads to, until that is typed over.
function nameTarget(field, label) {
  field.closest(".field")?.querySelector("[data-target]")?.replaceChildren(label);
}

document.addEventListener("input", ({ target }) => nameTarget(target, ""));

document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-picker]");
  if (!button) return;
  event.preventDefault();
  begin(button);
});

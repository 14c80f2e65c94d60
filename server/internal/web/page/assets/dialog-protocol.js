// How a delegated dialog answers the tool that opened it: by postMessage or by
// window name, in the words of CM 1.0, RM 1.0 or Core, and only to a friend.

const dialog = () => document.querySelector(".delegated");
if (!dialog()) return;

const { attempt, make, tell } = window.oslcdFrame;
const fragment = location.hash.slice(1);
const [known, core, transport] = /^oslc-(core-)?(postMessage|windowName)-1\.0$/i.exec(fragment) ?? [];
const receiver = window.opener ?? (window.parent === window ? null : window.parent);
const friends = [location.origin, ...dialog().dataset.friends.split(" ").filter(Boolean)];
let answered = false;

function originOf(url) {
  const parsed = attempt(() => new URL(url));
  return parsed?.protocol === "http:" || parsed?.protocol === "https:" ? parsed.origin : "";
}

// route returns how to deliver the answer, or why there is no way. Nobody waits for a dialog that is opened by itself.
function route() {
  const { notAFriend, noReturn, unknownProtocol } = dialog().dataset;
  const refuse = (text, blank) => ({ refusal: text.replace("{}", () => blank) });
  if (!known && fragment.startsWith("oslc-")) return refuse(unknownProtocol, "#" + fragment);

  if (transport?.toLowerCase() === "windowname") {
    const url = window.name;
    if (!originOf(url)) return refuse(noReturn);
    if (!friends.includes(originOf(url))) return refuse(notAFriend, originOf(url));
    return {
      deliver(json) {
        window.name = json;
        location.replace(url);
      },
    };
  }

  if (!receiver) return {};
  // The browser enforces the target origin. Guessing it only serves to explain a refusal.
  const guess = attempt(() => receiver.location.origin) ||
    (!window.opener && originOf(location.ancestorOrigins?.[0])) || originOf(document.referrer);
  if (guess && !friends.includes(guess)) return refuse(notAFriend, guess);
  const targets = new Set(guess ? [guess] : friends);
  return {
    unsure: !guess,
    deliver(json) {
      for (const target of targets) receiver.postMessage("oslc-response:" + json, target);
    },
  };
}

// payload uses the names that the fragment asks for, and without one all that may be expected.
function payload(results) {
  const { action, domain } = dialog().dataset;
  const answer = {};
  const list = (label, resource = "rdf:resource") => results.map((result) => ({ [label]: result.label, [resource]: result.url }));
  const add = (prefix, items) => Object.assign(answer, { [prefix + "message"]: prefix + action, [prefix + "results"]: items });
  if (core || !known) answer["oslc:results"] = list("oslc:label");
  if (core) return answer;
  if (domain !== "rm") add("oslc_cm:", list("oslc_cm:label"));
  if (domain !== "cm") {
    // RM 1.0's draft has prefixed names, and its final text may have whole URIs.
    add("oslc_rm:", list("rdfs:label"));
    add("http://open-services.net/xmlns/rm/1.0/web/",
      list("http://www.w3.org/2000/01/rdf-schema#label", "http://www.w3.org/1999/02/22-rdf-syntax-ns#resource"));
  }
  return answer;
}

const way = route();

// conclude shows what was answered, for as long as the tool leaves the dialog open.
function conclude(results) {
  const outcome = dialog().querySelector(".outcome");
  const done = dialog().dataset.action === "create" ? "Created" : "Selected";
  outcome.querySelector("h2").textContent = results.length ? done : "Cancelled";
  outcome.querySelector(".emblem").hidden = results.length === 0;
  outcome.querySelector("ul").replaceChildren(...results.map(({ label, url }) => {
    const item = make("li");
    item.append(make("a", { href: url, target: "_blank", rel: "noopener", textContent: label }));
    return item;
  }));
  outcome.querySelector("p").textContent = !way.deliver ? "No tool is waiting for the answer."
    : way.unsure ? "If the tool that opened this window does not react, it is no friend of this server." : "You can close this dialog.";
  dialog().classList.add("concluded");
  outcome.hidden = false;
  outcome.focus();
}

// answer takes results as {label, url}; none cancels.
function answer(results) {
  if (answered || way.refusal) return;
  answered = true;
  conclude(results);
  way.deliver?.(JSON.stringify(payload(results)));
}

// send fetches a state of the dialog. It returns null if it has told the user why there is none.
async function send(url, options) {
  try {
    const response = await window.oslcdFrame.request(url, options);
    const main = await window.oslcdFrame.read(response);
    const lapsed = response.status === 401;
    const refusal = lapsed ? null : main.querySelector(".refusal [role=alert]");
    dialog().querySelector(".lapsed").hidden = !lapsed;
    tell(refusal?.textContent ?? "");
    return lapsed || refusal ? null : main;
  } catch (error) {
    if (error.name !== "AbortError") tell(dialog().dataset.silent);
    return null;
  }
}

window.oslcdDialog = { answer, send };

function start() {
  if (way.refusal) {
    // Nothing is to be created that the tool would never hear of.
    dialog().classList.add("concluded");
    return tell(way.refusal);
  }
  const { label, url } = dialog().dataset;
  if (url) return answer([{ label, url }]);
  // A form's refusal stays in view while the form scrolls to the field that it is about.
  const refusal = dialog().querySelector(".fields [role=alert]");
  if (refusal) tell(refusal.textContent);
  refusal?.remove();
  // The attribute autofocus is refused in another site's frame.
  const first = dialog().querySelector("[data-first], .refusal [data-sign-in]");
  first?.focus();
  first?.closest(".field")?.scrollIntoView({ block: "nearest" });
  attempt(() => first.setSelectionRange(first.value.length, first.value.length)); // not every control has a caret
}

document.addEventListener("oslcd-shown", start);
start();

document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-cancel]")) answer([]);
});

// Escape must not throw away a form that has been typed into.
let typed = false;
document.addEventListener("input", ({ target }) => (typed ||= target.closest(".creation") !== null));
document.addEventListener("keydown", (event) => {
  const clearsSearch = event.target.matches("[type=search]") && event.target.value;
  if (event.key === "Escape" && !typed && !clearsSearch && !event.isComposing && !document.querySelector("dialog[open], .hover-card")) answer([]);
});

let creating = false;
document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (!form.matches(".creation")) return;
  event.preventDefault();
  if (creating || answered || way.refusal) return;
  creating = true;
  const main = await send(form.getAttribute("action"), { method: "POST", body: new URLSearchParams(new FormData(form)) });
  creating = false;
  if (main) window.oslcdFrame.show(main);
});

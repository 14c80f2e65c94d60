// The requests of a document's page. Edits go one after another, and wait while the server cannot be reached or the login has ended.

const root = document.querySelector(".doc");
if (!root) return;
const { make } = window.oslcdFrame;

// address returns one of the document's addresses, with the page's configuration, attributes and redline.
function address(suffix, parameters = []) {
  const query = new URLSearchParams(location.search);
  query.delete("at");
  for (const [name, value] of parameters) query.append(name, value);
  return root.dataset.address + suffix + (query.size ? "?" + query : "");
}

const bar = make("div", { className: "doc-status", role: "status" });
document.body.append(bar);
let barTimer;

// say shows a message with some controls. One that is not a problem goes away by itself.
function say(text, { problem = false, controls = [] } = {}) {
  clearTimeout(barTimer);
  (document.querySelector("dialog.doc-sheet[open]") ?? document.body).append(bar);
  bar.replaceChildren(...(text ? [make("span", { textContent: text }), ...controls] : []));
  bar.classList.toggle("problem", problem);
  if (!problem) barTimer = setTimeout(() => bar.replaceChildren(), controls.length ? 12000 : 5000);
}

const button = (textContent, onclick, className = "button small") => make("button", { type: "button", className, textContent, onclick });

class Interruption extends Error {}

// call returns the server's answer, with ok set unless it is a refusal. It throws if trying again may help.
async function call(url, body) {
  const response = await fetch(url, { method: body ? "POST" : "GET", body, headers: { Accept: "application/json" }, cache: "no-store" }).catch(() => null);
  if (response?.status === 401) throw new Interruption("login");
  const answer = await response?.json().catch(() => null);
  if (response?.status === 413) return { message: answer?.message ?? "This is too large to save." };
  if (!answer || [429, 502, 503, 504].includes(response.status)) throw new Interruption("connection");
  return response.ok ? { ...answer, ok: true } : { ...answer, message: answer.message ?? answer["oslc:message"] ?? `The server answered ${response.status}.` };
}

// untilRetry explains an interruption, and waits for a reason to try again.
function untilRetry({ message }) {
  const listening = new AbortController();
  return new Promise((resolve) => {
    const signIn = make("a", { className: "button small primary", textContent: "Sign in", target: "_blank", href: document.documentElement.dataset.base + "login" });
    const [text, controls] = message === "login" ? ["Your login has ended. Sign in again, in another tab.", [signIn]] : ["The server cannot be reached.", []];
    say(`${text} What you typed is kept here, and is saved as soon as possible.`, { problem: true, controls: [...controls, button("Try now", resolve)] });
    for (const type of ["online", "focus"]) addEventListener(type, resolve, { signal: listening.signal });
    setTimeout(resolve, 5000);
  }).finally(() => listening.abort());
}

// persistently repeats a request until the server answers it.
async function persistently(request) {
  for (let interrupted = false; ; interrupted = true) {
    try {
      const result = await request();
      if (interrupted) say("");
      return result;
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      await untilRetry(error);
    }
  }
}

const doc = (window.oslcdDocument = { root, address, call, say, button, persistently, Interruption, waiting: 0 });
let queue = Promise.resolve();

// enqueue runs a task once the earlier ones have ended.
doc.enqueue = (task) => {
  doc.waiting++;
  root.ariaBusy = "true";
  const result = queue.then(task).finally(() => (root.ariaBusy = --doc.waiting ? "true" : null));
  queue = result.catch(reportError);
  return result;
};

doc.send = (fields) => persistently(() => call(address(""), new URLSearchParams(fields)));

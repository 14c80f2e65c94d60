// Attaches files that are chosen, dropped or pasted, and shows how far each has got.
// Without this script the form of the Attachments section does the same.

const { make, attempt } = window.oslcdFrame;

// The server knows which pictures are missing, but not which a browser fails to decode.
function replaceByNote(image) {
  if (!image.matches(".rich img") || image.closest("[contenteditable]")) return;
  image.replaceWith(make("span", { className: "no-picture", textContent: `Picture not shown: ${image.alt}` }));
}
document.addEventListener("error", ({ target }) => target instanceof HTMLImageElement && replaceByNote(target), true);
for (const image of document.querySelectorAll(".rich img")) {
  if (image.complete && !image.naturalWidth) image.decode().catch(() => replaceByNote(image));
}

const form = () => document.querySelector("#attachments form.attach");
const tray = make("div", { className: "uploads", ariaLive: "polite" });
let pending = 0;
let failures = 0;
let queue = Promise.resolve(); // one at a time, so that they are listed in the order given

function enhanceForm() {
  const [input, button] = ["input", "button"].map((name) => form().querySelector(name));
  const hint = make("span", { className: "hint wide", textContent: `Drop files anywhere, up to ${form().dataset.limitText} each.` });
  input.hidden = true;
  input.before(hint);
  button.type = "button";
  button.addEventListener("click", () => input.click());
  input.addEventListener("change", () => {
    for (const file of input.files) attach(file);
    input.value = "";
  });
}

// Replaces the section alone, so that what is typed elsewhere stays.
async function refresh() {
  const response = await fetch(location.href, { headers: { Accept: "text/html" } });
  const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("attachments");
  if (!fresh) return;
  const hadFocus = form().contains(document.activeElement);
  document.getElementById("attachments").replaceWith(fresh);
  enhanceForm();
  if (hadFocus) form().querySelector("button").focus();
}

function send(request, file, progress) {
  const { limit, limitText } = form().dataset;
  if (file.size > Number(limit)) throw new Error(`It is over the limit of ${limitText}.`);
  return new Promise((resolve, reject) => {
    request.open("POST", form().action);
    request.setRequestHeader("Accept", "application/json");
    request.setRequestHeader("Slug", encodeURIComponent(file.name.toWellFormed?.() ?? file.name));
    request.setRequestHeader("Link", '<http://www.w3.org/ns/ldp#NonRDFSource>; rel="type"');
    request.upload.onprogress = (event) => (progress.value = event.loaded);
    request.onabort = () => resolve(null);
    request.onerror = () => reject(new Error("It could not be read or sent. Try again."));
    request.onload = () => {
      if (request.status === 201) resolve(new URL(request.getResponseHeader("Location"), location.href));
      else reject(new Error(attempt(() => JSON.parse(request.responseText)["oslc:message"]) ?? `The server answered ${request.status}.`));
    };
    request.send(file);
  });
}

// Resolves to the attachment's URL, or to null if the upload is cancelled or fails.
function attach(file) {
  const request = new XMLHttpRequest();
  const [row, progress] = [make("div", { className: "card" }), make("progress", { max: file.size || 1, value: 0, ariaLabel: `Uploading ${file.name}` })];
  const close = make("button", { type: "button", className: "button quiet small", textContent: "Cancel" });
  close.addEventListener("click", () => {
    row.remove();
    request.abort();
  });
  row.append(make("span", { className: "clip", textContent: file.name }), close, progress);
  tray.append(row);
  pending++;
  return (queue = queue.then(async () => {
    let url = null;
    try {
      if (row.isConnected) url = await send(request, file, progress);
      row.remove();
    } catch (error) {
      progress.replaceWith(make("p", { role: "alert", textContent: `Not attached. ${error.message}` }));
      close.textContent = "Close";
      failures++;
    }
    if (pending === 1) await refresh().catch(() => {}); // the list is then just out of date
    pending--; // only now, since a comment has its placeholder until this returns
    return url;
  }));
}

// Puts a reference where the caret is, which the server turns into a picture or a link.
async function attachInto(textarea, file) {
  const name = file.name.replace(/[[\]\n]/g, " ");
  const placeholder = `[Uploading ${name}…]`;
  textarea.setRangeText(placeholder + "\n", textarea.selectionStart, textarea.selectionEnd, "end");
  const url = await attach(file);
  const path = url?.pathname.slice(url.pathname.lastIndexOf("/resources/"));
  const at = textarea.value.indexOf(placeholder);
  if (at >= 0) textarea.setRangeText(url ? `${file.type.startsWith("image/") ? "!" : ""}[${name}](${path})` : "", at, at + placeholder.length, "preserve");
}

function receive(event, files) {
  if (event.defaultPrevented || files.length === 0) return;
  event.preventDefault();
  const textarea = event.target.closest?.(".reply textarea");
  textarea?.focus();
  for (const file of files) {
    if (textarea) attachInto(textarea, file);
    else attach(file);
  }
}

function showTarget(target) {
  const textarea = target?.closest?.(".reply textarea");
  for (const box of document.querySelectorAll(".reply textarea")) box.classList.toggle("over", box === textarea);
  document.body.classList.toggle("dropping", Boolean(target) && !textarea);
}

if (form()) {
  enhanceForm();
  document.body.append(tray);
  document.querySelector(".reply .hint")?.append(" Drop or paste files.");
  document.addEventListener("dragover", (event) => {
    if (event.defaultPrevented || !event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    showTarget(event.target);
  });
  document.addEventListener("dragleave", (event) => event.relatedTarget || showTarget(null));
  document.addEventListener("drop", (event) => {
    showTarget(null);
    receive(event, event.dataTransfer.files);
  });
  document.addEventListener("paste", (event) => {
    // An office program puts a picture of the copied text beside it.
    const isText = event.clipboardData.types.includes("text/html") && event.clipboardData.getData("text/plain") !== "";
    if (!isText) receive(event, event.clipboardData.files);
  });
  document.addEventListener("submit", (event) => {
    if (pending === 0 || !event.target.matches(".reply")) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    const before = failures; // after a further one the comment stays unsent, so that the reason can be read
    queue.then(() => setTimeout(() => failures === before && event.target.requestSubmit()));
  }, true);
  addEventListener("beforeunload", (event) => pending > 0 && event.preventDefault());
}

// Comforts of the web interface. Every page works without them.

const { make } = window.oslcdFrame;

// Put the caret on the mistake in a query.
for (const input of document.querySelectorAll("input[data-caret]")) {
  const at = input.dataset.caret.length;
  input.focus();
  input.setSelectionRange(at, at);
}

// The clipboard is there only for https and loopback.
for (const text of navigator.clipboard ? document.querySelectorAll("pre[data-copy]") : []) {
  const box = make("div", { className: "copyable" });
  const button = make("button", { type: "button", className: "button small", textContent: "Copy" });
  button.addEventListener("click", async () => {
    button.textContent = await navigator.clipboard.writeText(text.textContent).then(() => "Copied", () => "Not allowed");
    setTimeout(() => (button.textContent = "Copy"), 1500);
  });
  text.replaceWith(box);
  box.append(text, button);
}

// Where a drawing is wider than the screen, start at the resource itself.
for (const centre of document.querySelectorAll(".graph .centre")) {
  const frame = centre.closest(".scroll");
  const [inner, outer] = [centre, frame].map((element) => element.getBoundingClientRect());
  frame.scrollLeft = inner.left - outer.left - (outer.width - inner.width) / 2;
}

// A second click on a slow form would create or comment twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!form.matches(".editor, .reply, .actions, .confirm")) return;
  if (form.ariaBusy) event.preventDefault();
  form.ariaBusy = "true";
  setTimeout(() => (form.ariaBusy = null), 3000);
});

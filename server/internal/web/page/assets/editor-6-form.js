// Puts the editor in the place of each textarea with data-rich, which goes on holding the value.
//
// data-rich is the most bytes that a request may have, data-files the address of the attachments, and
// data-html says that markup is HTML. The checkbox named _xhtml.NAME that follows says whether the value is markup.

const { make } = window.oslcdFrame;
const { Editor, icon } = window.oslcdRichText;

// A longer value is written to its textarea only when the form is sent, since that is slow.
const longValue = 100000;

function enhance(box) {
  const tick = box.nextElementSibling.querySelector("input[name^='_xhtml.']");
  const read = () => ({ text: box.value, markup: tick.checked });
  const write = ({ text, markup }) => ([box.value, tick.checked] = [text, markup]);
  const editor = new Editor(read(), {
    label: box.ariaLabel ?? box.labels[0]?.textContent.trim(),
    placeholder: box.placeholder,
    isHTML: "html" in box.dataset,
    limit: Number(box.dataset.rich),
    files: box.dataset.files && box.dataset.files + (document.documentElement.dataset.context ?? ""),
    onChange() {
      const { value } = editor;
      if (value.text.length < longValue || !box.value) write(value);
    },
    onKey(event) {
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      box.form.requestSubmit();
    },
  });

  let showsSource = false;
  const toggle = make("button", { type: "button", className: "button quiet small push", title: "Edit the source", ariaLabel: "Edit the source" });
  const show = (source) => {
    showsSource = source;
    editor.element.classList.toggle("source", source);
    box.classList.toggle("rte-value", !source);
    Object.assign(box, { tabIndex: source ? 0 : -1, ariaHidden: source ? null : "true" });
    tick.closest("label").hidden = !source;
    toggle.ariaPressed = String(source);
  };
  toggle.append(icon("M5 4.5L1.5 8L5 11.5M11 4.5L14.5 8L11 11.5"));
  toggle.onclick = () => {
    if (showsSource) editor.load(read());
    else write(editor.value);
    show(!showsSource);
    box.focus();
  };
  editor.footer.append(toggle);
  box.before(editor.element);
  show(box.ariaInvalid === "true" && tick.checked); // markup that was refused

  box.addEventListener("focus", () => showsSource || editor.focus());
  box.addEventListener("input", () => showsSource || editor.load(read()));
  if (document.activeElement === box && !showsSource) editor.focus();
  box.form.addEventListener("submit", (event) => {
    if (!showsSource) write(editor.value);
    if (!editor.busy) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    editor.pending.then(() => box.form.requestSubmit(event.submitter));
  }, { capture: true });
}

function enhanceAll() {
  for (const box of document.querySelectorAll("textarea[data-rich]")) {
    if (!box.previousElementSibling?.editor && !box.closest("details:not([open])")) enhance(box);
  }
}

document.addEventListener("toggle", enhanceAll, { capture: true });
document.addEventListener("oslcd-shown", enhanceAll);
// A browser that goes back to a page fills its fields in only after the scripts have run.
window.addEventListener("pageshow", () => {
  for (const box of document.querySelectorAll("textarea.rte-value")) {
    if (box.value !== box.previousElementSibling.editor.value.text && box.value.length < longValue) box.dispatchEvent(new Event("input"));
  }
});
enhanceAll();

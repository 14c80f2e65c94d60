// The page that imports a spreadsheet shows its preview as soon as there is a
// file, and again whenever a choice changes.
const { attempt } = window.oslcdFrame;
let stepping = false; // whether the keyboard is going through a control's choices
let pending = null; // the control that it has changed

const preview = (control, next = control) => {
  pending = null;
  if (!control.form.reportValidity()) return;
  attempt(() => sessionStorage.setItem("import", JSON.stringify({ id: next.id, top: next.getBoundingClientRect().top })));
  control.form.setAttribute("aria-busy", "true");
  control.form.requestSubmit();
};

// Each arrow or letter changes a closed menu, so the keyboard's choice counts at Enter or on leaving.
document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-submit]")) return;
  if (stepping && target.type !== "file") pending = target;
  else preview(target);
});
document.addEventListener("keydown", (event) => {
  stepping = event.key === " " ? pending !== null : !event.altKey && /^(.|Arrow.*|Page.*|Home|End)$/.test(event.key);
  if (event.key !== "Enter" || !pending) return;
  event.preventDefault();
  preview(pending);
});
for (const type of ["keyup", "pointerdown"]) document.addEventListener(type, () => (stepping = false));
document.addEventListener("focusout", ({ relatedTarget }) => pending && preview(pending, relatedTarget?.id ? relatedTarget : pending));

// The control that was changed stays where it was, with the focus.
const form = document.querySelector("form.import");
if (form) {
  const last = attempt(() => JSON.parse(sessionStorage.getItem("import")));
  const control = last && document.getElementById(last.id);
  attempt(() => sessionStorage.removeItem("import"));
  if (control) {
    scrollBy(0, control.getBoundingClientRect().top - last.top);
    control.focus({ preventScroll: true });
  }
  addEventListener("pageshow", () => form.removeAttribute("aria-busy"));
}

const zone = document.querySelector(".upload .drop");
zone?.addEventListener("dragover", (event) => {
  event.preventDefault();
  zone.classList.add("over");
});
zone?.addEventListener("dragleave", () => zone.classList.remove("over"));
zone?.addEventListener("drop", (event) => {
  event.preventDefault();
  zone.classList.remove("over");
  const input = zone.querySelector("input");
  input.files = event.dataTransfer.files;
  preview(input);
});

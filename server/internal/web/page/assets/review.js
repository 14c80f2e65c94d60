// Sends a reviewer's verdicts without leaving the page, which works without this too.

const rows = document.querySelector(".review-rows");
if (!rows) return;
let sending = Promise.resolve();

// show takes the progress and one requirement from the answer. The others stay, so that no text changes unseen.
function show(answer, item) {
  const hadFocus = item.contains(document.activeElement);
  const places = [...rows.querySelectorAll("[data-item]")].filter((other) => other.dataset.item === item.dataset.item);
  const button = answer.querySelector("#rest button");
  for (const old of [...places, ...document.querySelectorAll("#review-progress, #review-views")]) {
    const next = answer.getElementById(old.id);
    if (next) old.replaceWith(next);
  }
  document.getElementById("rest").replaceChildren(...(button ? [button] : []));
  document.getElementById("review-status").textContent = document.querySelector("#review-progress h2").textContent;
  const shown = document.getElementById(item.id);
  shown.ariaBusy = null;
  if (hadFocus) shown.focus({ preventScroll: true });
}

async function send(form, submitter, body) {
  const item = form.closest(".review-item");
  const answer = await fetch(form.action, { method: "POST", headers: { Accept: "text/html" }, body })
    .then(async (response) => new DOMParser().parseFromString(await response.text(), "text/html"))
    .catch(() => null);
  if (answer?.querySelector("#rest") && !answer.querySelector("#review-problem")) return show(answer, item);
  // The browser shows what has gone wrong. Sending a verdict twice does no harm.
  item.ariaBusy = null;
  form.dataset.plain = "";
  form.requestSubmit(submitter);
}

rows.addEventListener("submit", (event) => {
  const form = event.target;
  const item = form.closest(".review-item");
  if ("plain" in form.dataset) return;
  event.preventDefault();
  if (item.ariaBusy) return;
  item.ariaBusy = "true";
  const body = new URLSearchParams(new FormData(form, event.submitter));
  sending = sending.then(() => send(form, event.submitter, body)); // in turn, so that the last progress is the newest
});

rows.addEventListener("toggle", (event) => event.target.open && event.target.querySelector("textarea")?.focus(), true);

rows.addEventListener("keydown", (event) => {
  const { key, target } = event;
  const item = target.closest(".review-item");
  if (target.matches("textarea")) {
    if (key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.stopPropagation();
      target.form.requestSubmit(target.form.querySelector("[value=objected]"));
    } else if (key === "Escape") {
      target.closest("details").open = false;
      item.focus();
    }
    return;
  }
  if (!item || event.ctrlKey || event.metaKey || event.altKey) return;
  if (key === "j" || key === "k") item.focus({ preventScroll: true }); // from where the page's keys move on
  const control = item.querySelector({ a: ".approve", o: ".review-decide summary" }[key] ?? ":not(*)");
  if (!control) return;
  event.preventDefault();
  control.click();
});

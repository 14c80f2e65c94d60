// The editor of workflows redraws its diagram as one types. Without this, a button does that.

const form = document.getElementById("workflow-form");
let timer;
let request;

async function redraw() {
  request?.abort();
  request = new AbortController();
  const body = new URLSearchParams(new FormData(form));
  body.set("do", "preview");
  try {
    const response = await fetch(form.getAttribute("action"), { method: "POST", body, headers: { Accept: "text/html" }, signal: request.signal });
    const drawn = new DOMParser().parseFromString(await response.text(), "text/html");
    for (const part of document.querySelectorAll("#diagram, #workflow-form [data-live]")) {
      const fresh = drawn.getElementById(part.id);
      if (fresh && fresh.innerHTML !== part.innerHTML) part.replaceChildren(...fresh.childNodes);
    }
  } catch {
    // The old diagram stays, and saving reports what is wrong.
  }
}

form?.addEventListener("input", ({ target }) => {
  for (const mention of "names" in target.dataset ? form.querySelectorAll("[data-state]") : []) {
    if (mention.dataset.state === target.dataset.names) mention.textContent = target.value.trim() || "New state";
  }
  clearTimeout(timer);
  timer = setTimeout(redraw, 250);
});

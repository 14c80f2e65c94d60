// The selection dialog: search as you type, and picks that outlast the search.

if (document.querySelector(".delegated")?.dataset.action !== "select") return;

const { answer, send } = window.oslcdDialog;
const find = (selector) => document.querySelector(".selection " + selector);
const boxes = () => [...document.querySelectorAll(".hit input")];
const picks = new Map(); // labels by URL, in the order of picking
let pause = 0; // the timer that waits for the typing to rest
let loading = Promise.resolve();
let latest = null;

function draw() {
  if (!find(".hits")) return;
  for (const box of boxes()) box.checked = picks.has(box.value);
  if (!find(".hit input[tabindex='0']")) boxes()[0]?.setAttribute("tabindex", "0");
  find(".picks").replaceChildren(...[...picks].map(([url, label]) => {
    const item = find("template").content.cloneNode(true);
    item.querySelector(".clip").textContent = label;
    Object.assign(item.querySelector("button"), { value: url, title: "Remove " + label, ariaLabel: "Remove " + label });
    return item;
  }));
  find(".primary").disabled = picks.size === 0;
  find(".primary").textContent = picks.size > 1 ? `Select ${picks.size}` : "Select";
}

function pick(box, wanted = true) {
  if (box.type === "radio") picks.clear();
  if (wanted) picks.set(box.value, box.dataset.label);
  else picks.delete(box.value);
  draw();
  if (wanted) find(".picks").scrollLeft = find(".picks").scrollWidth;
}

function finish() {
  if (picks.size) answer([...picks].map(([url, label]) => ({ url, label })));
}

// load drops the request before it, so that a slow answer cannot replace a newer one.
function load(url, apply) {
  latest?.abort();
  const { signal } = (latest = new AbortController());
  find(".hits").ariaBusy = "true";
  loading = send(url, { signal }).then((main) => {
    if (signal.aborted) return;
    find(".hits").ariaBusy = null;
    if (!main) return;
    apply([...main.querySelector(".hits").children]);
    find("#count").textContent = main.querySelector("#count").textContent;
    draw();
  });
  return loading;
}

function search() {
  clearTimeout(pause);
  pause = 0;
  const form = document.querySelector(".selection");
  return load(form.getAttribute("action").split("?")[0] + "?" + new URLSearchParams(new FormData(form)), (rows) => {
    find(".hits").replaceChildren(...rows);
    find(".hits").scrollTop = 0;
  });
}

function more() {
  const button = find(".more");
  return button && !pause && !find(".hits").ariaBusy ? load(button.dataset.next, (rows) => button.replaceWith(...rows)) : loading;
}

async function moveTo(index) {
  if (index >= boxes().length) await more();
  const box = boxes()[Math.min(index, boxes().length - 1)];
  (box ?? find("[name=q]")).focus();
  box?.parentNode.scrollIntoView({ block: "nearest" });
}

document.addEventListener("input", ({ target }) => {
  if (target.matches(".hit input")) return pick(target, target.checked);
  clearTimeout(pause);
  pause = setTimeout(search, target.matches("select") ? 0 : 120);
});

document.addEventListener("click", ({ target }) => {
  if (target.closest(".more")) more();
  const chip = target.closest(".pick");
  if (!chip) return;
  picks.delete(chip.value);
  draw();
  (find(".pick") ?? find("[name=q]")).focus();
});

document.addEventListener("dblclick", ({ target }) => {
  const box = target.closest(".hit")?.control;
  if (!box) return;
  pick(box);
  finish();
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  finish();
});

// The list is one stop for Tab, at the row that was left.
document.addEventListener("focusin", ({ target }) => {
  if (target.matches(".hit input")) for (const box of boxes()) box.tabIndex = box === target ? 0 : -1;
});

document.addEventListener("keydown", async (event) => {
  const { key, target } = event;
  if (event.isComposing || event.altKey) return;
  if (event.ctrlKey || event.metaKey) return key === "Enter" && finish();
  if (target.matches("[name=q]") && (key === "ArrowDown" || key === "Enter")) {
    event.preventDefault();
    await (pause ? search() : loading);
    return moveTo(0);
  }
  const at = boxes().indexOf(target);
  if (at < 0) return;
  const to = { ArrowDown: at + 1, ArrowUp: at - 1, PageDown: at + 8, PageUp: Math.max(0, at - 8), Home: 0, End: boxes().length - 1 }[key];
  if (to !== undefined) {
    event.preventDefault();
    moveTo(to);
  } else if (key === "Enter") {
    event.preventDefault();
    if (picks.size === 0 || target.type === "radio") pick(target);
    finish();
  } else if (key === "Backspace" || (key.length === 1 && key !== " ")) {
    find("[name=q]").focus(); // which then gets the key
  }
});

document.addEventListener("oslcd-shown", draw);
document.addEventListener("oslcd-resumed", search);
draw();

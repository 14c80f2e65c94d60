// A project's tabs that do not fit first lose their icons, and then go into the menu More, from the right. The current one stays.

const bar = document.querySelector(".top .sections > .tabs");
const more = document.querySelector("#more .options");
if (!bar || !more) return;

const tabs = [...bar.children];
const overflows = () => bar.scrollWidth > bar.clientWidth;

function fit() {
  bar.append(...tabs);
  bar.classList.remove("tight");
  bar.classList.toggle("tight", overflows());
  for (const tab of tabs.toReversed()) if (!tab.ariaCurrent && overflows()) more.prepend(tab);
}

let width = innerWidth;
window.addEventListener("resize", () => width !== innerWidth && ((width = innerWidth), fit()));
fit();

// A preview asks the page around it for the height that it needs. That is no
// secret, and only a friend can be that page.

if (window.parent === window || !document.querySelector(".bare") || document.querySelector(".delegated")) return;

new ResizeObserver(([{ target }]) => {
  const height = Math.ceil(target.getBoundingClientRect().height);
  if (height === 0) return;
  window.parent.postMessage("oslc-preview-height:" + height, "*");
  window.parent.postMessage("oslc-resize:" + JSON.stringify({ "oslc:hintHeight": height + "px", "oslc:hintWidth": innerWidth + "px" }), "*");
}).observe(document.querySelector("main"));

// The card on an oslcd's page cannot hear the keys that are pressed in here.
document.addEventListener("keydown", ({ key }) => key === "Escape" && location.hash === "#untitled" && window.parent.postMessage("oslcd-escape", "*"));

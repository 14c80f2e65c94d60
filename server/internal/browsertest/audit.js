// Runs in the page, for the methods in audit.go. Each check returns a list of {rule, impact, help, where}.

const finding = (rule, help, where) => ({ rule, impact: "serious", help, where });
const shown = (root, selector) => [...root.querySelectorAll(selector)].filter((element) => element.checkVisibility());

// brokenWords finds the labels in which a word goes on in the next line.
function brokenWords(root) {
  const [found, range] = [[], new Range()];
  for (const label of shown(root, "dt, label, legend, thead th, .button")) {
    const texts = document.createTreeWalker(label, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
      const across = getComputedStyle(texts.currentNode.parentNode).writingMode.startsWith("vertical") ? "left" : "top";
      for (const { 0: word, index } of texts.currentNode.data.matchAll(/\p{L}{2,}/gu)) {
        range.setStart(texts.currentNode, index);
        range.setEnd(texts.currentNode, index + word.length);
        const boxes = [...range.getClientRects()]; // an ellipsis parts a word too, but within its line
        if (boxes.some((box) => Math.abs(box[across] - boxes[0][across]) > 1)) found.push(finding("broken-word", "A label must not break inside a word", word));
      }
    }
  }
  return found;
}

// clippedTexts finds the texts of a drawing that reach beyond their box.
function clippedTexts(root) {
  return shown(root, "svg svg > text, foreignObject div")
    .filter((text) => (text.matches("text") ? text.getComputedTextLength() > text.parentNode.width.baseVal.value : text.scrollHeight > text.clientHeight + 2))
    .map((text) => finding("clipped-text", "A text must fit its box", text.textContent));
}

function sidewaysScroll() {
  const { scrollWidth, clientWidth } = document.documentElement;
  return scrollWidth > clientWidth ? [finding("sideways-scroll", "A page must fit the screen's width", `${scrollWidth} of ${clientWidth} pixels`)] : [];
}

// lookOf describes all that the contrast of an element's text depends on: its colour, whether it is large, and the layers that show behind it.
function lookOf(element, layers) {
  const behind = (at) => {
    if (!at) return { paint: "", effects: "" };
    if (!layers.has(at)) {
      const [{ backgroundColor, backgroundImage, opacity, filter }, { paint, effects }] = [getComputedStyle(at), behind(at.parentElement)];
      const isOpaque = !/^rgba|\//.test(backgroundColor);
      layers.set(at, {
        paint: (isOpaque ? "" : paint) + (backgroundColor + backgroundImage).replace("rgba(0, 0, 0, 0)none", ""),
        effects: effects + (opacity + filter).replace(/^1none$/, ""),
      });
    }
    return layers.get(at);
  };
  const [{ color, fontSize }, { paint, effects }] = [getComputedStyle(element), behind(element)];
  return [color, parseFloat(fontSize) > 18, paint, effects].join();
}

// Contrast is half of axe-core's work, and most texts look like many others. So it is given a few texts of each look, until
// one of them has passed in this tab, or three pages had none that it could judge. markNewLooks returns the texts with their looks.
const [textsOfALook, pagesOfALook] = [8, 3];
function markNewLooks(root) {
  const [marked, counts, layers] = [new Map(), {}, new Map()];
  const hasText = (element) => element.matches("input, select, textarea") || [...element.childNodes].some((node) => node instanceof Text && node.data.trim());
  for (const element of shown(root, "*").filter(hasText)) {
    const look = lookOf(element, layers);
    counts[look] = (counts[look] ?? 0) + 1;
    if ((sessionStorage[look] ?? 0) < pagesOfALook && counts[look] <= textsOfALook) marked.set(element, look);
  }
  for (const element of marked.keys()) element.dataset.newLook = "";
  for (const look of new Set(marked.values())) sessionStorage[look] = Number(sessionStorage[look] ?? 0) + 1;
  return marked;
}

// markPlainLinks marks the links that have no underline. The others pass link-in-text-block, which is slow to find that out.
function markPlainLinks(root) {
  for (const link of root.querySelectorAll("a[href]")) link.toggleAttribute("data-plain-link", getComputedStyle(link).textDecorationLine === "none");
}

let linksNeedColour = false; // whether the last run found a link that only its colour tells from the text around it

async function runAxe(selector, coloursOnly) {
  if (!window.axe) {
    loadAxe();
    axe.configure({
      noHtml: true,
      rules: [{ id: "color-contrast", selector: "[data-new-look]" }, { id: "link-in-text-block", selector: "[data-plain-link]" }, { id: "target-size", enabled: true }],
    });
  }
  const root = document.querySelector(selector);
  const marked = markNewLooks(root);
  if (coloursOnly && marked.size === 0 && !linksNeedColour) return [];
  markPlainLinks(root);
  const { violations, passes } = await axe.run(root, {
    ...(coloursOnly && { runOnly: ["color-contrast", "link-in-text-block"] }), selectors: false, elementRef: true, preload: false,
    iframes: false, // what a frame shows is audited as a page
  });
  const nodesOf = (results, rule) => results.filter(({ id }) => id === rule).flatMap(({ nodes }) => nodes);
  linksNeedColour = nodesOf(passes, "link-in-text-block").some(({ any }) => !any.some(({ id }) => id === "link-in-text-block-style"));
  for (const element of marked.keys()) delete element.dataset.newLook;
  for (const { element } of nodesOf(passes, "color-contrast")) sessionStorage[marked.get(element)] = pagesOfALook;
  const reasons = (node) => [...node.any, ...node.all, ...node.none].map((check) => check.message).join(" ");
  return violations.flatMap(({ id, help, nodes }) => nodes.map((node) => ({ rule: id, impact: node.impact, help, where: `${node.element.outerHTML.slice(0, 160)}: ${reasons(node)}` })));
}

function checkLayout(selector) {
  const root = document.querySelector(selector) ?? document.body; // a hover card closes when the window is resized
  return [...brokenWords(root), ...clippedTexts(root), ...sidewaysScroll()];
}

window.audit = { runAxe, checkLayout };

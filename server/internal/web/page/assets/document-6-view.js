// What a document's page shows: the choice of attributes, and the words that a search has found.

const doc = window.oslcdDocument;
if (!doc) return;
const { make } = window.oslcdFrame;
const { root } = doc;

// A long list of attributes gets a filter.
const choices = document.querySelector(".doc-chooser .choices");
if (choices.children.length > 15) {
  const filter = make("input", { type: "search", placeholder: "Find an attribute", ariaLabel: "Find an attribute" });
  filter.oninput = () => [...choices.children].forEach((label) => (label.hidden = !label.textContent.toLowerCase().includes(filter.value.toLowerCase())));
  choices.before(filter);
}

// The browser remembers the choice for each document, unless its storage is switched off.
try {
  const [name, url] = ["oslcd-show " + root.dataset.address.split("?")[0], new URL(location)];
  const remembered = JSON.parse(localStorage.getItem(name));
  choices.closest("form").addEventListener("submit", ({ target }) => localStorage.setItem(name, JSON.stringify(new FormData(target).getAll("show"))));
  if (remembered && !url.searchParams.has("show")) {
    for (const value of remembered) url.searchParams.append("show", value);
    location.replace(url);
  }
} catch (error) {
  if (!(error instanceof DOMException)) throw error;
}

const words = root.querySelector(".doc-found") && root.querySelector("#find").defaultValue.match(/[\p{L}\p{N}]+/gu);
if (!words || !CSS.highlights) return;
const pattern = new RegExp(`(?<![\\p{L}\\p{N}])(?:${words.join("|")})`, "giu");
const list = root.querySelector(".doc-items");

function highlight() {
  const found = new Highlight();
  for (const body of list.querySelectorAll(".doc-body")) {
    for (const texts = document.createTreeWalker(body, NodeFilter.SHOW_TEXT); texts.nextNode(); ) {
      const node = texts.currentNode;
      for (const { index, 0: word } of node.data.matchAll(pattern)) {
        found.add(new StaticRange({ startContainer: node, startOffset: index, endContainer: node, endOffset: index + word.length }));
      }
    }
  }
  CSS.highlights.set("found", found);
}

new MutationObserver(highlight).observe(list, { childList: true });
highlight();

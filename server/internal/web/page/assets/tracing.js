// Folds the rows of the trace tree, and keeps the button for chosen suspect links true to the choice.

const tree = document.querySelector(".trace-tree");
tree?.addEventListener("click", (event) => {
  const button = event.target.closest("button.fold");
  if (!button) return;
  button.ariaExpanded = String(button.ariaExpanded !== "true");
  let foldedAt = Infinity;
  for (const row of tree.children) {
    const depth = Number(row.dataset.depth);
    row.hidden = depth > foldedAt;
    if (!row.hidden) foldedAt = row.querySelector('.fold[aria-expanded="false"]') ? depth : Infinity;
  }
});

const chosen = document.querySelector("#confirm-chosen");
if (chosen) {
  const update = () => (chosen.disabled = !chosen.form.querySelector("input:checked"));
  chosen.form.addEventListener("change", update);
  window.addEventListener("pageshow", update);
  update();
}

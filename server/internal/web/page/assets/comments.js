// Opens a comment's form where the comment is. Without this script, or if it fails, the link leads to a page with the form.

const closed = new WeakMap(); // the comment that each form stands for

async function openForm(link) {
  const comment = link.closest(".comment");
  const response = await fetch(link.href, { headers: { Accept: "text/html" }, cache: "no-store" });
  const editing = new DOMParser().parseFromString(await response.text(), "text/html").getElementById(comment.id);
  const box = editing.querySelector("textarea");
  if (!comment.isConnected) return; // after a double click
  closed.set(editing, comment);
  comment.replaceWith(editing);
  box.focus();
  box.setSelectionRange(box.value.length, box.value.length);
  document.dispatchEvent(new Event("oslcd-shown"));
}

function closeForm(editing) {
  const comment = closed.get(editing);
  editing.replaceWith(comment);
  comment.querySelector(".edit-comment").focus();
}

document.addEventListener("click", (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  const link = event.target.closest(".comment .edit-comment");
  const editing = event.target.closest(".comment .cancel")?.closest(".comment");
  if (link) openForm(link).catch(() => location.assign(link.href));
  else if (closed.has(editing)) closeForm(editing);
  else return;
  event.preventDefault();
});

// Esc closes a form in which nothing has been typed.
document.addEventListener("keydown", ({ key, target }) => {
  const editing = key === "Escape" && target.matches("textarea") && target.closest(".comment");
  if (closed.has(editing) && target.value === target.defaultValue) closeForm(editing);
});

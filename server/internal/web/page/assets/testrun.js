// A second click on a slow form would record a verdict, or file a defect, twice.
for (const form of document.querySelectorAll("form#verdict, form.file-defect")) {
  form.addEventListener("submit", (event) => {
    if (form.ariaBusy) event.preventDefault();
    form.ariaBusy = "true";
    setTimeout(() => (form.ariaBusy = null), 3000);
  });
}

// The page that imports ReqIF sends its form itself, to show progress, and to keep the chosen files for the step after the preview.
const form = document.querySelector("form.reqif");
const part = (id) => document.getElementById(id);
let request = null;

// showStep shows what is going on. Without a total, the bar only shows that something is.
const showStep = (text, done, all) => {
  if (part("step").textContent !== text) part("step").textContent = text;
  if (all) part("progress").value = done / all;
  else part("progress").removeAttribute("value");
};

const setWorking = (working) => {
  part("working").hidden = !working;
  part("result").inert = part("chooser").inert = working;
  form.removeAttribute("aria-busy");
};

const showResult = (content) => {
  setWorking(false);
  part("result").replaceChildren(content);
  const hasReport = part("verdict") !== null;
  part("chooser").hidden = part("spreadsheet").hidden = hasReport;
  part("another").hidden = !hasReport;
  if (!hasReport) part("file").value = ""; // so that the same file can be chosen again
  part("result").focus({ preventScroll: true });
};

// showFailure shows a message, or else that the connection was lost.
const showFailure = (message) => {
  const notice = part("failure").content.cloneNode(true);
  if (message) notice.querySelector(".notice > div").textContent = message;
  showResult(notice);
};

// lastEvent returns the last complete line of the answer.
const lastEvent = () => {
  if (request.getResponseHeader("Content-Type") !== "application/x-ndjson") return {};
  return JSON.parse(request.responseText.split("\n").at(-2) ?? "{}");
};

const finish = () => {
  const { result } = lastEvent();
  if (result) showResult(document.createRange().createContextualFragment(result));
  else showFailure(new DOMParser().parseFromString(request.responseText, "text/html").querySelector(".failure [role=alert]")?.textContent);
};

form?.addEventListener("submit", (event) => {
  event.preventDefault();
  const size = [...part("file").files].reduce((sum, file) => sum + file.size, 0);
  if (size > Number(form.dataset.limit)) return showFailure(form.dataset.tooLarge);
  const isImport = event.submitter?.id === "import";
  const body = new FormData(form, event.submitter);
  request?.abort();
  request = new XMLHttpRequest(); // since fetch reports no progress of an upload
  request.upload.onprogress = ({ loaded, total }) => showStep("Sending the file…", loaded, total);
  request.onprogress = () => {
    const { done, all } = lastEvent();
    showStep(!all ? "Reading the file…" : isImport ? "Importing…" : "Checking what would change…", done ?? 0, all);
  };
  request.onload = finish;
  request.onerror = () => showFailure();
  request.onabort = () => (isImport ? showFailure("Cancelled. An import stores all or nothing, so preview the file again to see which it was.") : setWorking(false));
  request.open("POST", form.action);
  request.setRequestHeader("Accept", "application/x-ndjson");
  request.send(body);
  showStep("Sending the file…");
  setWorking(true);
  scrollTo(0, 0);
});

if (form) part("cancel").addEventListener("click", () => request.abort());

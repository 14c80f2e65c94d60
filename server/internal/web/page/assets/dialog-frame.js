// A page inside another site's frame, where the browser may withhold the session's
// cookie. A popup then signs in and hands over a token. Only fetch can send that,
// so these pages never navigate: they swap their content.

const base = document.documentElement.dataset.base;
const signInPath = base + "login/frame";
const isStranger = () => document.querySelector("[data-stranger]") !== null;
let token = "";
let popup = null;

// A browser that blocks cookies may refuse storage too, and a foreign parent is closed to us.
function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}

// Where Chromium blocks a frame's cookies it refuses storage too, but allows a cookie that is
// partitioned by the site around the frame. That one is only storage: the server does not read it.
const cookieName = "oslcd-frame" + location.port;

function keep(value) {
  token = value;
  try {
    sessionStorage.setItem(signInPath, value);
  } catch {
    const attributes = `Path=${base}; Secure; SameSite=None; Partitioned${value ? "" : "; Max-Age=0"}`;
    attempt(() => (document.cookie = `${cookieName}=${value}; ${attributes}`));
  }
}

function kept() {
  const inCookie = () => document.cookie.match(`(?:^|; )${cookieName}=([^;]*)`)?.[1];
  return attempt(() => parent.oslcdFrame.token()) || attempt(() => sessionStorage.getItem(signInPath)) || attempt(inCookie) || "";
}

async function request(url, options = {}) {
  const headers = { Accept: "text/html", ...options.headers };
  if (token) headers.Authorization = "Bearer " + token;
  const response = await fetch(url, { ...options, headers, cache: "no-store" });
  if (response.status === 401 && token) keep("");
  return response;
}

// read returns the content of one of our pages. Whatever else came, such as a proxy's error, is a failure.
async function read(response) {
  const main = new DOMParser().parseFromString(await response.text(), "text/html").querySelector(".bare > main");
  if (!main) throw new Error("the answer is no page of this server");
  return main;
}

function show(main) {
  document.querySelector("main").replaceChildren(...main.childNodes);
  document.dispatchEvent(new Event("oslcd-shown"));
}

// tell shows a problem without disturbing what was typed, and "" takes it away.
function tell(text) {
  const notice = document.querySelector(".trouble");
  const place = notice?.lastElementChild ?? document.querySelector(".refusal p");
  if (place) place.textContent = text;
  if (notice) notice.hidden = !text;
}

async function signedIn() {
  document.querySelector(".lapsed")?.setAttribute("hidden", "");
  if (!isStranger()) return document.dispatchEvent(new Event("oslcd-resumed"));
  const response = await request(location.href);
  if (response.status !== 401) show(await read(response));
}

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

// Other scripts of the bundle use this, and so does a frame of ours within this page.
window.oslcdFrame = { request, read, show, tell, attempt, make, token: () => token };

document.addEventListener("click", ({ target }) => {
  // Where a link leads cannot be shown in the frame, and would end the dialog.
  const link = target.closest(".bare a[href]");
  if (link) Object.assign(link, { target: "_blank", rel: link.rel || "noopener" });
  if (!target.closest("[data-sign-in]")) return;
  popup = window.open(signInPath, "_blank", "popup,width=480,height=640");
  if (!popup) tell(target.closest("[data-popup-blocked]").dataset.popupBlocked);
});

window.addEventListener("message", ({ source, origin, data }) => {
  if (!popup || source !== popup || origin !== location.origin || typeof data?.token !== "string") return;
  popup.close();
  keep(data.token);
  signedIn();
});

// A kept token serves only where no cookie did, so that it cannot outvote a later sign-in.
if (isStranger()) {
  token = kept();
  if (token) signedIn();
}

// The popup's side. The token goes to this server's own origin, whoever opened the window.
const handover = document.querySelector("[data-handover]");
if (handover && window.opener) {
  fetch(signInPath, { method: "POST", headers: { Accept: "application/json" } })
    .then((response) => (response.ok ? response.json() : Promise.reject(new Error(response.statusText))))
    .then((grant) => window.opener.postMessage({ token: grant.token }, location.origin))
    .catch(() => tell(handover.dataset.handover));
}

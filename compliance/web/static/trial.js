// Tries what is typed beside a result, and puts the new result in place of the old one.
// From the first key until its own answer has come, the old result is hidden and cannot be used.
// One request is under way at a time, and an answer to fields that have changed since is dropped.
const form = document.querySelector(".trial form"), main = document.querySelector("main");
const state = document.querySelector(".trial-state"), spoken = document.querySelector(".trial-spoken");
const map = document.querySelector("[data-map]");
const fields = [...form.querySelectorAll("input:not([type=hidden])")];
const PAUSE_MS = 350;
let edition = 0, timer, busy = false, due = false;

function setStale(words) {
  main.classList.toggle("stale", !!words);
  for (const region of document.querySelectorAll("[data-result]")) region.inert = !!words;
  state.textContent = spoken.textContent = words;
}

function changed(pause) {
  edition++;
  due = false;
  setStale("Checking…");
  clearTimeout(timer);
  timer = setTimeout(() => { due = true; send(); }, pause);
}

async function send() {
  if (busy || !due) return;
  [busy, due] = [true, false];
  const asked = edition;
  try {
    let response = await fetch(form.action, { method: "POST", body: new URLSearchParams(new FormData(form)) });
    while (response.status === 202) {
      await new Promise((resolve) => setTimeout(resolve, 100));
      response = await fetch(response.url);
    }
    const text = await response.text();
    // A page's parts are moved from a document that loads and runs nothing.
    if (asked === edition) show(new DOMParser().parseFromString(text, "text/html"), response);
  } catch {
    if (asked === edition) setStale("No result: the server did not answer. Press Try to send it again.");
  } finally {
    busy = false;
    send();
  }
}

function showFaults(page) {
  for (const note of form.querySelectorAll(".error")) note.remove();
  return fields.filter((field) => {
    const note = page.querySelector(`.trial .error#${field.id}-help`);
    field.ariaInvalid = note ? "true" : null;
    if (note) { field.after(note); field.setAttribute("aria-describedby", note.id); }
    else field.removeAttribute("aria-describedby");
    return note;
  }).length;
}

function show(page, response) {
  const next = page.querySelector(".trial form");
  if (showFaults(page)) return setStale("No result: correct the marked field.");
  if (new URL(response.url).pathname === "/sign-in") return setStale("No result: your sign-in has ended. Load the page again.");
  if (!response.ok || !next) {
    const reason = page.querySelector(".alert, main p")?.textContent.trim();
    return setStale(`No result: ${reason || `the server answered ${response.status}.`}`);
  }
  for (const region of document.querySelectorAll("[data-result]")) {
    const fresh = page.querySelector(`[data-result="${region.dataset.result}"]`);
    for (const typed of region.querySelectorAll("input[id]")) {
      const same = fresh.querySelector(`#${typed.id}`);
      if (same) same.value = typed.value;
    }
    region.replaceChildren(...fresh.childNodes);
  }
  for (const field of fields) {
    const value = next.elements[field.name]?.value ?? "";
    if (field !== document.activeElement || field.value === field.defaultValue) field.value = value;
    const typed = field.value;
    field.defaultValue = value;
    if (field.value !== typed) field.value = typed;
  }
  for (const button of document.querySelectorAll("[data-result] [data-print]")) {
    button.hidden = false;
    button.addEventListener("click", () => window.print());
  }
  form.action = next.getAttribute("action");
  history.replaceState(null, "", response.url);
  map.dataset.map = page.querySelector("[data-map]").dataset.map;
  map.dispatchEvent(new Event("show"));
  setStale("");
  spoken.textContent = document.querySelector("[data-result=brief]").textContent;
}

form.addEventListener("input", () => changed(PAUSE_MS));
form.addEventListener("submit", (event) => {
  event.preventDefault();
  event.stopPropagation();
  changed(0);
});
map.addEventListener("site", ({ detail }) => {
  for (const axis of ["latitude", "longitude"]) form.elements[axis].value = detail[axis];
  changed(0);
});
// A browser may bring back what was typed, beside the result of something else.
window.addEventListener("pageshow", () => {
  if (form.querySelector(".error")) setStale("No result: correct the marked field.");
  else if (fields.some((field) => field.value !== field.defaultValue)) changed(0);
});

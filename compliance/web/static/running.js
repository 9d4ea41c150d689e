// Shows a job's progress in place, and then its result. A page that reloads itself would send
// the keyboard's focus and a screen reader back to the top each second.
const region = document.querySelector("[data-job]"), url = region.dataset.job;
const PAUSE_MS = 500;

async function poll() {
  // If the server does not answer, it may be restarting, and is asked again.
  const response = await fetch(url).catch(() => null);
  if (response && response.status !== 202) return location.replace(url);
  const text = (await response?.text().catch(() => "")) ?? "";
  const fresh = new DOMParser().parseFromString(text, "text/html").querySelector("[data-job]");
  if (fresh && fresh.innerHTML !== region.innerHTML) region.replaceChildren(...fresh.childNodes);
  setTimeout(poll, PAUSE_MS);
}
setTimeout(poll, PAUSE_MS);

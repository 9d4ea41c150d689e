// Every page works without this. It only shows that a form was sent, and offers to print.
document.addEventListener("submit", (event) => {
  if (event.target.method === "post") event.submitter?.setAttribute("aria-busy", "true");
});
window.addEventListener("pageshow", () => {
  for (const button of document.querySelectorAll("[aria-busy]")) button.removeAttribute("aria-busy");
  document.querySelector("[aria-invalid]")?.focus();
});
for (const button of document.querySelectorAll("[data-print]")) {
  button.hidden = false;
  button.addEventListener("click", () => window.print());
}

// The code follows # in the address, so that no request, log or referrer holds it.
function takeCode() {
  if (location.hash.length < 20) return;
  document.getElementById("code").value = location.hash.slice(1);
  history.replaceState(null, "", location.pathname);
  document.getElementById("name").focus();
}
takeCode();
window.addEventListener("hashchange", takeCode);

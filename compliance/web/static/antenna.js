// Keeps each antenna editor's fields, text and drawing in step. The server reads and draws.
for (const editor of document.querySelectorAll(".editor")) {
  const slot = editor.dataset.slot;
  const form = editor.closest("form");
  const text = form.elements[slot];
  const drawn = editor.querySelector(".drawn");
  // Names the side that was edited last, for a form that is sent before the other has followed.
  const use = Object.assign(document.createElement("input"), { type: "hidden", name: `${slot}.use` });
  use.setAttribute("autocomplete", "off");
  let timer;
  let latest = 0;

  function addRow(row) {
    const copy = row.cloneNode(true);
    const number = row.parentElement.children.length;
    copy.firstElementChild.textContent = number + 1;
    for (const input of copy.querySelectorAll("input")) {
      input.id = input.name = input.name.replace(/\.\d+\./, `.${number}.`);
      input.setAttribute("aria-label", input.getAttribute("aria-label").replace(/\d+/, number + 1));
      input.removeAttribute("aria-invalid");
      if (input.type === "checkbox") input.checked = false;
      else input.value = "";
    }
    row.after(copy);
  }

  function show(answer) {
    const fresh = new DOMParser().parseFromString(answer.html, "text/html");
    drawn.replaceChildren(...fresh.querySelector(".drawn").childNodes);
    document.getElementById(`${slot}-help`).replaceWith(fresh.getElementById(`${slot}-help`));
    if (use.value === "text" || answer.read_a_file) {
      const focused = document.activeElement.id;
      editor.querySelector(".described").replaceWith(fresh.querySelector(".described"));
      document.getElementById(focused)?.focus();
    }
    if (use.value === "fields") text.value = answer.faulty.length ? "" : answer.text;
    for (const field of editor.querySelectorAll("input, select")) {
      if (answer.faulty.includes(field.name) && field.name !== `${slot}.kind`) field.setAttribute("aria-invalid", "true");
      else field.removeAttribute("aria-invalid");
    }
  }

  async function ask(turn) {
    const body = new FormData(form);
    for (const name of [...body.keys()]) {
      if (name.includes(".") && !name.startsWith(`${slot}.`)) body.delete(name);
    }
    body.set("slot", slot);
    try {
      const answer = await (await fetch("/antenna", { method: "POST", body })).json();
      if (turn === latest) show(answer);
    } catch {
      if (turn !== latest) return;
      use.value = ""; // nothing has followed, so the server must compare the two itself
      drawn.textContent = "The pattern cannot be drawn just now. Your sign-in may have ended.";
    }
  }

  function askSoon() {
    clearTimeout(timer);
    timer = setTimeout(ask, 200, ++latest);
  }

  editor.addEventListener("input", ({ target }) => {
    if (target.name === use.name) return;
    editor.querySelector(".choice")?.remove();
    editor.append(use);
    use.value = target === text ? "text" : "fields";
    const row = target.closest("tbody tr");
    if (row && !row.nextElementSibling) addRow(row);
    askSoon();
  });
  form.addEventListener("input", ({ target }) => {
    if (text.value && ["frequency", "power", slot.replace("antenna", "power")].includes(target.name)) askSoon();
  });
}

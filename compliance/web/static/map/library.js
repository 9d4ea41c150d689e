// Loads Bokeh from our own server. The content security policy refuses the style elements that
// it makes, so it is handed an element that keeps its text in a constructed style sheet.
class ConstructedStyle extends HTMLElement {
  #sheet = new CSSStyleSheet();
  #css = "";
  #root;

  get textContent() { return this.#css; }
  set textContent(css) { this.#sheet.replaceSync(this.#css = css); }

  connectedCallback() {
    this.disconnectedCallback();
    if (!this.isConnected) return;
    this.style.display = "none";
    this.#root = this.getRootNode();
    this.#root.adoptedStyleSheets = [...this.#root.adoptedStyleSheets, this.#sheet];
  }

  disconnectedCallback() {
    if (this.#root) this.#root.adoptedStyleSheets = this.#root.adoptedStyleSheets.filter((sheet) => sheet !== this.#sheet);
    this.#root = null;
  }
}

const script = (name) => new Promise((resolve, reject) => {
  const element = Object.assign(document.createElement("script"), { src: `/map/library/${name}.js` });
  element.addEventListener("load", resolve);
  element.addEventListener("error", () => reject(new Error("Its library could not be loaded.")));
  document.head.append(element);
});

export async function loadBokeh() {
  customElements.define("constructed-style", ConstructedStyle);
  const create = document.createElement.bind(document);
  document.createElement = (tag, options) => create(tag === "style" ? "constructed-style" : tag, options);
  await script("bokeh");
  await script("bokeh-api");
  window.Bokeh.set_log_level("warn");
  return window.Bokeh;
}

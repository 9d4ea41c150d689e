// What stands around the canvas. Names are set as text, never as markup.
import { KM_PER_DEGREE, toLatitude } from "./geometry.js";
import { factsOf, titleOf } from "./looks.js";

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function showSwitches(element, names, hidden, switched) {
  if (element.dataset.names === names.join()) return;
  element.dataset.names = names.join();
  element.replaceChildren(...names.map((name) => {
    const box = make("input", { type: "checkbox", checked: !hidden.has(name) });
    box.addEventListener("change", () => { hidden[box.checked ? "delete" : "add"](name); switched(); });
    return make("label", {}, box, name);
  }));
}

export function showKey(element, looks) {
  const keys = [...new Map(looks.map((look) => [look.key, look])).values()];
  keys.sort((a, b) => b.sign.localeCompare(a.sign) || (a.rank ?? 0) - (b.rank ?? 0) || a.key.localeCompare(b.key));
  element.replaceChildren(...keys.map(({ key, colour, sign }) => {
    const swatch = make("span", { ariaHidden: "true" }, sign);
    swatch.style.color = colour;
    return make("li", {}, swatch, key);
  }));
}

// True at the latitude of the map's middle.
export function showScale(element, view) {
  const { bottom, top } = view.box;
  const kmPerPixel = view.perPixel * KM_PER_DEGREE * Math.cos(toLatitude((bottom + top) / 2) * Math.PI / 180);
  const room = 120 * kmPerPixel, decade = 10 ** Math.floor(Math.log10(room));
  const km = [5, 2, 1].find((step) => step * decade <= room) * decade;
  element.textContent = `${km.toLocaleString("en")} km`;
  element.style.width = `${km / kmPerPixel}px`;
}

export function showTip(element, p, left, top) {
  element.hidden = !p;
  if (!p) return;
  element.replaceChildren(make("strong", {}, titleOf(p)), factsOf(p));
  const { clientWidth, clientHeight } = element.parentElement;
  element.style.left = `${Math.max(0, Math.min(left + 14, clientWidth - element.offsetWidth))}px`;
  element.style.top = `${top + 14 + element.offsetHeight > clientHeight ? top - 14 - element.offsetHeight : top + 14}px`;
}

export function aboutChosen(p, related) {
  const title = p.station ? make("a", { href: `/stations/${p.station}` }, titleOf(p)) : titleOf(p);
  const head = make("p", {}, make("strong", {}, title), `: ${factsOf(p)}. `);
  if (p.station) head.append(make("a", { href: `/map?station=${p.station}` }, "Its channel"));
  const lines = related.filter((each) => each.interferers).map((each) => {
    const named = each.interferers.map((one) => `${titleOf(one)} ${one.nuisance_dbuv_m.toFixed(1)}`).join(", ");
    const lead = each.kind === "service-area" ? `${factsOf({ ...each, frequency_khz: null })}. ` : "";
    return lead.replace(/^b/, "B") + (named ? `Largest interferers (dBµV/m): ${named}.` : "No interferer is named.");
  });
  return [head, ...[...new Set(lines)].map((line) => make("p", {}, line))];
}

// As many as have room, the first ones first.
export function namesThatFit(view, candidates) {
  const { left, right, bottom, top } = view.box, unit = view.perPixel, placed = [];
  for (const each of candidates) {
    if (each.x < left || each.x > right || each.y < bottom || each.y > top) continue;
    const end = each.x + (each.text.length * 7 + 22) * unit;
    const clashes = placed.some((other) => Math.abs(other.y - each.y) < 17 * unit && other.x < end && each.x < other.end);
    if (!clashes && placed.push({ ...each, end }) >= 55) break;
  }
  return placed;
}

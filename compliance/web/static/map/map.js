// The live map. It sends "site" when a place is clicked, and takes "show" with a new address.
import { distance, greatCircle, middleOf, near, project, toLatitude, toY } from "./geometry.js";
import { loadBokeh } from "./library.js";
import { INTERFERER, LAYERS, layersOf, lookOf } from "./looks.js";
import { aboutChosen, make, namesThatFit, showKey, showScale, showSwitches, showTip } from "./panels.js";
import { createView } from "./view.js";

const KEYS = { ArrowLeft: [-0.2, 0], ArrowRight: [0.2, 0], ArrowUp: [0, 0.15], ArrowDown: [0, -0.15], "+": [0, 0, 0.5], "=": [0, 0, 0.5], "-": [0, 0, 2] };
const REACH_PX = 10, MOST_NAMED = 400;

async function read(url) {
  const response = await fetch(url);
  if (response.redirected) throw new Error("Your sign-in has ended. Load the page again.");
  if (response.status !== 200) throw new Error(`The server answered ${response.status}.`);
  return response.json();
}

async function start(root, Bokeh) {
  const part = (name) => root.querySelector(`.map-${name}`), canvas = part("canvas"), hidden = new Set();
  let items = [], fetched = [], towns = [], opening = [], middle, plan, chosen = null, landAsked = 0, dataAsked = 0;
  const view = await createView(Bokeh, canvas, (settled) => {
    showScale(part("scale"), view);
    if (settled) { drawMarks(); drawLand().catch((error) => say(`Borders and towns are missing. ${error.message}`)); }
  });
  const say = (...words) => part("chosen").replaceChildren(make("p", {}, ...words));
  const visible = () => [...items, ...fetched].filter((item) => !item.layers.some((name) => hidden.has(name)));
  const isKin = ({ p }) => chosen && (p === chosen.p || ["station", "place"].some((key) => p[key] && p[key] === chosen.p[key]));
  const line = (from, to, colour, width) => {
    const { x, y } = project(greatCircle(from, to), middle);
    return { xs: x, ys: y, colour, width };
  };

  function itemsOf({ geometry: { type, coordinates }, properties: p }) {
    const rings = type === "Point" ? [[coordinates]] : type === "Polygon" ? coordinates : coordinates.flat();
    return rings.map((ring) => ({ p, ...project(ring, middle), at: ring[0], isArea: type !== "Point", look: lookOf(p), layers: layersOf(p) }));
  }

  async function drawLand() {
    const { left, right, bottom, top } = view.box, wide = (right - left) / 2, high = (top - bottom) / 2, asked = ++landAsked;
    const frame = { west: left - wide, east: right + wide, south: toLatitude(bottom - high), north: toLatitude(top + high) };
    const found = await read(`/map/land.json?${new URLSearchParams(frame)}`);
    if (asked !== landAsked) return;
    view.draw("land", found.land.map((ring) => ({ xs: ring.map(([east]) => east), ys: ring.map(([, north]) => toY(north)) })));
    towns = found.towns.map(([text, [x, north]]) => ({ x, y: toY(north), text, colour: "#66727f", isTown: true }));
    drawMarks();
    root.dataset.drawn = "";
  }

  // Marks that would lie on one another are drawn once, which keeps a crowded map quick.
  function drawMarks() {
    const { left, right, bottom, top } = view.box, wide = right - left, cell = 5 * view.perPixel, cells = new Map();
    const points = visible().filter(({ isArea, x: [x], y: [y] }) => !isArea && x > left - wide && x < right + wide && y > bottom - wide && y < top + wide);
    const shrink = points.length > MOST_NAMED ? 0.65 : 1;
    for (const { x: [x], y: [y], look } of points) {
      cells.set(`${Math.round(x / cell)} ${Math.round(y / cell)} ${look.key}`, { x, y, ...look, size: look.size * shrink });
    }
    const last = ({ key }) => ["needs-coordination", "undetermined", "non-compliant", "Proposed site"].indexOf(key);
    view.draw("marks", [...cells.values()].sort((a, b) => last(a) - last(b)));
    const sites = hidden.has("Names") ? [] : points.filter((item) => item.p.kind === "site" && (shrink === 1 || isKin(item)));
    sites.sort((a, b) => !!(isKin(b) || b.p.role) - !!(isKin(a) || a.p.role) || b.p.power_kw - a.p.power_kw);
    const named = sites.map(({ x: [x], y: [y], p }) => ({ x, y, text: p.name.slice(0, 28), colour: "#111820" }));
    const names = namesThatFit(view, [...named, ...(hidden.has("Towns") ? [] : towns)]);
    view.draw("names", names);
    view.draw("towns", names.filter((each) => each.isTown));
  }

  function draw() {
    const shown = visible(), kin = shown.filter(isKin), origin = items.find(({ p }) => p.role === "proposed");
    const shape = ({ x, y, look }) => ({ xs: x, ys: y, colour: look.colour });
    const victim = kin.find((item) => !item.isArea);
    const sources = victim ? kin.flatMap(({ p }) => p.interferers ?? []).filter((each) => each.coordinates) : [];
    view.draw("areas", shown.filter((item) => item.isArea).map(shape));
    view.draw("halo", kin.filter((item) => item.isArea).map(shape));
    view.draw("rings", victim ? [{ x: victim.x[0], y: victim.y[0] }] : []);
    view.draw("lines", [
      ...shown.filter(({ layers }) => layers.includes("Paths")).map((item) => line(origin.at, item.at, item.look.colour, isKin(item) ? 2.4 : 1)),
      ...[...new Map(sources.map((each) => [each.coordinates.join(), each])).values()].map((each) => line(victim.at, each.coordinates, INTERFERER.colour, 1.5)),
    ]);
    drawMarks();
    const present = new Set(["Names", "Towns", ...[...items, ...fetched].flatMap((item) => item.layers)]);
    showSwitches(part("layers"), LAYERS.filter((name) => present.has(name)), hidden, draw);
    showKey(part("key"), [...shown.map((item) => item.look), ...(sources.length ? [INTERFERER] : [])]);
    part("chosen").replaceChildren(...(chosen ? aboutChosen(chosen.p, kin.map(({ p }) => p)) : []));
    light(chosen?.p);
  }

  function light(p) {
    for (const row of document.querySelectorAll("tr[data-place], tr[data-station]")) {
      row.classList.toggle("lit", !!p && (row.dataset.place ? row.dataset.place === p.place : +row.dataset.station === p.station));
    }
  }

  // A map of many channels holds no areas, so those of the chosen station are fetched.
  async function choose(item) {
    [chosen, fetched] = [item, []];
    draw();
    if (!item?.p.station || item.p.channel) return;
    try {
      const found = await read(`/map/stations/${item.p.station}.geojson?${new URLSearchParams({ alone: 1, plan })}`);
      if (chosen !== item) return;
      fetched = found.features.filter(({ properties }) => properties.kind !== "site").flatMap(itemsOf);
      draw();
      part("chosen").append(...found.notes.map(({ text }) => make("p", {}, text)));
    } catch (error) {
      if (chosen === item) say(`Its interferers are missing. ${error.message}`);
    }
  }

  function goTo(item) {
    choose(item);
    view.frame(items.filter((each) => isKin(each) || each.p.role), 2);
  }

  function under(event) {
    const frame = canvas.getBoundingClientRect(), left = event.clientX - frame.left, top = event.clientY - frame.top;
    const [x, y] = view.at(left, top), unit = view.perPixel;
    let item = null, least = Infinity;
    for (const each of visible()) {
      const pixels = distance(each, x, y) / unit, rank = pixels + (each.isArea ? REACH_PX : 0);
      if (pixels < (each.isArea ? REACH_PX / 2 : REACH_PX) && rank <= least) [item, least] = [each, rank];
    }
    return { item, x, y, left, top };
  }

  async function load(url) {
    const asked = ++dataAsked;
    root.classList.add("loading");
    const found = await read(url).catch((error) => { if (asked === dataAsked) throw error; });
    if (asked !== dataAsked) return;
    const isFirst = middle === undefined, places = found.opens_on ?? [], decided = opening.find(({ p }) => p.place)?.p.name;
    middle ??= middleOf(found.features.filter(({ geometry }) => geometry.type === "Point").map(({ geometry }) => geometry.coordinates[0]));
    plan = found.plan ?? "";
    items = found.features.flatMap(itemsOf);
    const number = +root.dataset.chosen, own = items.filter(({ p }) => p.station === number);
    opening = items.filter(({ p }) => p.role || places.includes(p.place));
    opening = opening.length ? opening : own.length ? own : items;
    fail(root, null);
    root.classList.remove("loading");
    choose(own[0] ?? items.findLast(({ p }) => p.kind === "point" && p.place === places[0]) ?? null);
    if (isFirst || !view.shows(opening) || decided !== opening.find(({ p }) => p.place)?.p.name) frameOpening();
  }
  const frameOpening = () => view.frame(opening, opening.some(({ p }) => p.place) ? 0.6 : 2);

  let pressed;
  canvas.addEventListener("pointerdown", (event) => { pressed = event.isPrimary && event.button === 0 ? event : null; }, true);
  canvas.addEventListener("pointerup", (event) => {
    if (!pressed || Math.hypot(event.clientX - pressed.clientX, event.clientY - pressed.clientY) > 4) return;
    const { item, x, y } = under(event);
    choose(item);
    if (item) return;
    const site = { latitude: toLatitude(y).toFixed(4), longitude: near(x, 0).toFixed(4) };
    root.dispatchEvent(new CustomEvent("site", { detail: site, bubbles: true }));
    if (root.dataset.siteUrl) say(make("a", { href: `${root.dataset.siteUrl}&${new URLSearchParams(site)}` }, `Try the site ${site.latitude}, ${site.longitude}`));
  }, true);
  canvas.addEventListener("pointermove", (event) => {
    if (event.buttons) return showTip(part("tip"), null);
    const { item, left, top } = under(event);
    showTip(part("tip"), item?.p, left, top);
    light((item ?? chosen)?.p);
  }, true);
  canvas.addEventListener("pointerleave", () => { showTip(part("tip"), null); light(chosen?.p); });
  canvas.addEventListener("keydown", (event) => {
    if (!KEYS[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    view.move(...KEYS[event.key]);
  });
  part("buttons").addEventListener("click", ({ target: { dataset } }) => {
    if (dataset.zoom) view.move(0, 0, +dataset.zoom);
    else if (dataset.frame === "all") view.frame(visible(), 2);
    else if (dataset.frame) frameOpening();
  });
  root.querySelector("[type=search]").addEventListener("change", ({ target }) => {
    const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase(), wanted = folded(target.value.trim());
    if (!wanted) return;
    const fitting = items.filter(({ p, isArea }) => !isArea && folded(p.name).includes(wanted));
    if (fitting.length) goTo(fitting.find(({ p }) => folded(p.name) === wanted) ?? fitting[0]);
    else say("No station on this map has that name.");
  });
  document.addEventListener("click", ({ target }) => {
    const row = !target.closest("a, button") && getSelection().isCollapsed && target.closest("tr[data-place], tr[data-station]");
    const item = row && items.findLast(({ p, isArea }) => !isArea && (row.dataset.place ? p.place === row.dataset.place && p.kind === "point" : p.station === +row.dataset.station));
    if (item) { goTo(item); root.scrollIntoView({ block: "nearest" }); }
  });
  root.addEventListener("show", () => load(root.dataset.map).catch((error) => fail(root, error)));
  await load(root.dataset.map);
}

// The picture takes the place of a map that cannot be shown.
function fail(root, error) {
  const fault = root.querySelector(".map-fault");
  root.classList.toggle("failed", !!error);
  fault.hidden = !error;
  fault.textContent = error ? `The live map cannot be shown. ${error.message}` : "";
}

const library = loadBokeh();
for (const root of document.querySelectorAll("[data-map]")) {
  library.then((Bokeh) => start(root, Bokeh)).catch((error) => fail(root, error));
}

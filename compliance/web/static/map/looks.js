// How each feature looks, which switches hide it, and what is said about it.
const BLUE = "#0072b2", INK = "#1f2933", GREY = "#66727f", RED = "#c4400a";
const VERDICTS = { compliant: "#00795a", "needs-coordination": "#c77c00", undetermined: GREY, "non-compliant": "#b3200e" };
const STEPS = [[1, "#d98e00", "up to 1 dB"], [3, RED, "of 1 to 3 dB"], [Infinity, "#7a0c2e", "above 3 dB"]];
export const INTERFERER = { colour: "#8e3b9c", key: "Interferer of the chosen station", sign: "╌" };

function harm(p) {
  if (!p.affected) return { colour: BLUE, key: "Not affected" };
  const hasRise = p.rise_db != null;
  const rank = 1 + STEPS.findIndex(([most]) => (hasRise ? p.rise_db : -(p.margin_db ?? -Infinity)) <= most);
  const [, colour, words] = STEPS[rank - 1];
  return { colour, rank, key: `${hasRise ? "Rise" : "Excess"} ${words}` };
}

export function lookOf(p) {
  if (p.kind === "boundary") return { ...harm(p), sign: "■" };
  if (p.kind === "service-area") {
    const same = p.channel === "same", day = p.period === "day";
    const colour = day ? (same ? "#c77c00" : "#a89a6a") : (same ? BLUE : "#7f9bb0");
    return { colour, sign: "■", key: `${day ? "Day" : "Night"} area${same ? "" : ", beside"}` };
  }
  if (p.kind === "point") {
    if (!p.verdict) return { ...harm(p), sign: "■", marker: "circle", size: 8 };
    const passes = p.verdict === "compliant";
    return { colour: passes ? BLUE : RED, marker: "circle", size: 7, sign: "╌", key: passes ? "Path that passes" : "Path that does not pass" };
  }
  const site = { marker: "triangle", size: 10, sign: "▲" };
  if (p.role === "proposed") return { colour: INK, marker: "star", size: 18, sign: "★", key: "Proposed site" };
  if (p.role) return { colour: GREY, marker: "star", size: 14, sign: "★", key: "Present site" };
  if (p.verdict) return { ...site, colour: VERDICTS[p.verdict], key: p.verdict };
  if (p.channel === "adjacent") return { ...site, colour: GREY, size: 8, key: "Beside the channel" };
  return { ...site, colour: INK, key: p.channel ? "On the channel" : "Station" };
}

export const LAYERS = ["Day", "Night", "Neighbouring channels", "Service areas", "Paths", "Names", "Towns"];

export function layersOf(p) {
  return [
    !p.role && { day: "Day", night: "Night" }[p.period],
    p.channel === "adjacent" && "Neighbouring channels",
    ["service-area", "boundary"].includes(p.kind) && "Service areas",
    p.kind === "point" && p.verdict && "Paths",
  ].filter(Boolean);
}

export const titleOf = (p) => p.name + (p.administration ? ` (${p.administration})` : "");

export function factsOf(p) {
  const said = (value, words) => value != null && words(value);
  const signed = (value) => `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(2)} dB`;
  return [
    said(p.frequency_khz, (khz) => `${khz} kHz`),
    said(p.power_kw, (kw) => `${+kw.toPrecision(6)} kW`),
    ["day", "night"].includes(p.period) && `by ${p.period}`,
    p.service === "sky-wave" && "sky wave",
    p.verdict,
    said(p.distance_km, (km) => `${Math.round(km).toLocaleString("en")} km away`),
    said(p.coordination_distance_km, (km) => `coordination distance ${Math.round(km).toLocaleString("en")} km`),
    said(p.usable_field_dbuv_m, (level) => `usable field ${level.toFixed(1)} dBµV/m`),
    said(p.rise_db, (rise) => `rise ${signed(rise)}`),
    said(p.margin_db, (margin) => `margin ${signed(margin)}`),
    said(p.max_power_kw, (kw) => `allows ${kw} kW`),
  ].filter(Boolean).join(", ");
}

// The canvas: its layers, and the part of the world that it shows.
import { bounds } from "./geometry.js";

const NARROWEST = 0.02, WIDEST = 420;
const COLUMNS = {
  land: ["xs", "ys"], areas: ["xs", "ys", "colour"], lines: ["xs", "ys", "colour", "width"], towns: ["x", "y"],
  marks: ["x", "y", "colour", "marker", "size"], names: ["x", "y", "text", "colour"], halo: ["xs", "ys"], rings: ["x", "y"],
};

export async function createView(Bokeh, element, moved) {
  const x = new Bokeh.Range1d({ start: -180, end: 180 }), y = new Bokeh.Range1d({ start: -90, end: 90 });
  const wheel = new Bokeh.WheelZoomTool({ zoom_on_axis: false, speed: 1 / 400 }), pan = new Bokeh.PanTool();
  const plot = Bokeh.Plotting.figure({
    x_range: x, y_range: y, tools: [pan, wheel], toolbar_location: null, sizing_mode: "stretch_both",
    x_axis_type: null, y_axis_type: null, min_border: 0, outline_line_color: null, background_fill_color: "#e8f1f8", lod_threshold: null,
  });
  plot.toolbar.active_scroll = wheel;
  const sources = {};
  const of = (name) => {
    const data = Object.fromEntries(COLUMNS[name].map((column) => [column, []]));
    const places = COLUMNS[name].slice(0, 2).map((field) => [field, { field }]);
    return { source: (sources[name] = new Bokeh.ColumnDataSource({ data })), ...Object.fromEntries(places) };
  };
  const colour = { field: "colour" };
  plot.patches({ ...of("land"), fill_color: "#f9f8f3", line_color: "#9aa5b1", line_width: 0.7 });
  plot.scatter({ ...of("towns"), size: 3.5, fill_color: "#7b8794", line_color: null });
  plot.multi_line({ ...of("halo"), line_color: "#1f2933", line_alpha: 0.2, line_width: 9 });
  plot.patches({ ...of("areas"), fill_color: colour, fill_alpha: 0.16, line_color: colour, line_width: 1.6 });
  plot.multi_line({ ...of("lines"), line_color: colour, line_width: { field: "width" }, line_dash: { value: [6, 4] } });
  plot.scatter({ ...of("rings"), size: 22, fill_color: "#ffffff", fill_alpha: 0.6, line_color: "#1f2933" });
  plot.scatter({ ...of("marks"), marker: { field: "marker" }, size: { field: "size" }, fill_color: colour, line_color: null });
  plot.text({ ...of("names"), text: { field: "text" }, text_color: colour, text_font_size: "11px", text_baseline: "middle", x_offset: 10 });
  await Bokeh.Plotting.show(plot, element);

  const view = {
    get box() { return { left: x.start, right: x.end, bottom: y.start, top: y.end }; },
    get perPixel() { return (x.end - x.start) / (element.clientWidth || 1); },
    at: (left, top) => [x.start + left * view.perPixel, y.end - top * view.perPixel],
    draw(name, rows) {
      sources[name].data = Object.fromEntries(COLUMNS[name].map((column) => [column, rows.map((row) => row[column])]));
    },
    look(middleX, middleY, width) {
      if (!element.clientWidth) return;
      const half = Math.max(NARROWEST, Math.min(WIDEST, width)) / 2, high = half * element.clientHeight / element.clientWidth;
      const east = Math.max(-400, Math.min(400, middleX)), north = Math.max(-170, Math.min(170, middleY));
      x.setv({ start: east - half, end: east + half });
      y.setv({ start: north - high, end: north + high });
    },
    move(right, up, factor = 1) {
      const width = x.end - x.start;
      view.look((x.start + x.end) / 2 + right * width, (y.start + y.end) / 2 + up * width, width * factor);
    },
    frame(shapes, least = 0.6) {
      if (!shapes.length) return;
      const { left, right, bottom, top } = bounds(shapes);
      const width = Math.max(right - left, (top - bottom) * element.clientWidth / element.clientHeight);
      view.look((left + right) / 2, (bottom + top) / 2, Math.max(least, width * 1.4));
    },
    shows(shapes) {
      const { left, right, bottom, top } = bounds(shapes);
      return left >= x.start && right <= x.end && bottom >= y.start && top <= y.end;
    },
  };
  let timer;
  const changed = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      const width = x.end - x.start, lost = Math.abs(x.start + x.end) > 802 || Math.abs(y.start + y.end) > 342;
      if (lost || width > WIDEST * 1.01 || width < NARROWEST * 0.99) view.move(0, 0);
      else moved(true);
    }, 120);
    moved(false);
  };
  x.change.connect(changed);
  y.change.connect(changed);
  new ResizeObserver(() => view.move(0, 0)).observe(element);
  return view;
}

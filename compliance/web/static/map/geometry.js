// Mercator's projection, with both axes in degrees of longitude.
const RAD = Math.PI / 180;
export const KM_PER_DEGREE = 6371 * RAD;
export const toY = (latitude) => Math.asinh(Math.tan(Math.max(-85, Math.min(85, latitude)) * RAD)) / RAD;
export const toLatitude = (y) => Math.atan(Math.sinh(y * RAD)) / RAD;
// The same meridian, within half a turn of the middle.
export const near = (longitude, middle) => longitude - 360 * Math.round((longitude - middle) / 360);

// The meridian opposite the widest gap between the places, so that the Pacific is not torn.
export function middleOf(longitudes) {
  const sorted = Float64Array.from(longitudes).sort();
  let gap = 0, middle = 0;
  sorted.forEach((longitude, n) => {
    const width = (sorted[n + 1] ?? sorted[0] + 360) - longitude;
    if (width > gap) [gap, middle] = [width, near(longitude + width / 2 + 180, 0)];
  });
  return middle;
}

export function project(coordinates, middle) {
  let last = middle;
  return { x: coordinates.map(([east]) => (last = near(east, last))), y: coordinates.map(([, north]) => toY(north)) };
}

export function greatCircle(from, to) {
  const vector = ([east, north]) => [
    Math.cos(north * RAD) * Math.cos(east * RAD), Math.cos(north * RAD) * Math.sin(east * RAD), Math.sin(north * RAD),
  ];
  const a = vector(from), b = vector(to);
  return Array.from({ length: 33 }, (_, n) => {
    const [x, y, z] = a.map((value, axis) => value + (b[axis] - value) * n / 32);
    return [Math.atan2(y, x) / RAD, Math.atan2(z, Math.hypot(x, y)) / RAD];
  });
}

// From a place to the nearest point of a shape, which is one point or a line.
export function distance({ x, y }, px, py) {
  let least = Math.hypot(x[0] - px, y[0] - py);
  for (let n = 1; n < x.length; n++) {
    const dx = x[n] - x[n - 1], dy = y[n] - y[n - 1];
    const share = Math.max(0, Math.min(1, ((px - x[n - 1]) * dx + (py - y[n - 1]) * dy) / (dx * dx + dy * dy || 1)));
    least = Math.min(least, Math.hypot(x[n - 1] + share * dx - px, y[n - 1] + share * dy - py));
  }
  return least;
}

export function bounds(shapes) {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const { x, y } of shapes) {
    box.left = Math.min(box.left, ...x); box.right = Math.max(box.right, ...x);
    box.bottom = Math.min(box.bottom, ...y); box.top = Math.max(box.top, ...y);
  }
  return box;
}

// Drawing routes on a canvas. A view is the page's own map, or the map of a printed sheet.

const canvas = document.querySelector("#map canvas");
const view = {
  canvas,
  focus: null,
  get width() { return canvas.clientWidth; },
  get height() { return canvas.clientHeight; },
  get density() { return devicePixelRatio; },
  get routes() { return shownRoutes(); },
  get hasTiles() { return byId("streets").checked; },
};
// Up to so many stops in view have numbers and names, and so many routes have a badge.
const MOST_NUMBERED = 120;
const MOST_BADGES = 100;
// Where markers have numbers, those of one place stand side by side, up to this many.
const MOST_MARKERS = 4;

function pointOf(row) {
  return data.points[data.nodes[row]];
}

function lineOf(route) {
  return route.street ?? route.visits.map(pointOf);
}

function onScreen([x, y], own = view) {
  return [own.width / 2 + (x - own.x) * own.scale, own.height / 2 + (y - own.y) * own.scale];
}

function screenOf(row, own = view) {
  return onScreen(pointOf(row), own);
}

function fitView(own, fitted = own.routes) {
  const lines = (fitted.length ? fitted : routes).flatMap((route) => [...lineOf(route), ...route.visits.map(pointOf)]);
  const points = lines.concat(fitted.length === routes.length ? absentIn(own).map(pointOf) : []);
  const [xs, ys] = [0, 1].map((axis) => {
    const values = Float64Array.from(points, (point) => point[axis]).sort();
    return [values[0] ?? 0, values.at(-1) ?? 0];
  });
  const top = own.isSheet ? 0 : 32;  // The buttons stand there.
  const scale = Math.min((own.width - 70) / (xs[1] - xs[0]), (own.height - 70 - top) / (ys[1] - ys[0]));
  own.scale = scale > 0 && scale < Infinity ? scale : 2 ** 22;
  Object.assign(own, { x: (xs[0] + xs[1]) / 2, y: (ys[0] + ys[1] - top / own.scale) / 2 });
}

// The stops grouped by their place, each group in the order of its routes and stops.
function byPlace(rows) {
  const places = new Map();
  for (const row of rows) {
    const key = String(pointOf(row));
    if (!places.has(key)) places.set(key, []);
    places.get(key).push(row);
  }
  return [...places.values()];
}

// One row for each depot that a route uses.
function depotRows(own) {
  return byPlace((own.isSheet ? own.routes : routes).flatMap((route) => route.depots)).map(([row]) => row);
}

function shownStops(own) {
  const frame = { ...own };
  return own.routes.flatMap((route) => route.visits).filter((row) => {
    const [x, y] = screenOf(row, frame);
    return isCustomer(row) && x > -20 && y > -20 && x < frame.width + 20 && y < frame.height + 20;
  });
}

// The orders that are in no route are drawn only beside all routes.
function absentIn(own, rows = [...leftOut, ...unchosen]) {
  return own.isSheet || own.routes.length < routes.length ? [] : rows;
}

function drawArrow(pen, from, to, size) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const [dx, dy] = [0, 1].map((axis) => ((to[axis] - from[axis]) / length) * size);
  const [x, y] = [0, 1].map((axis) => (from[axis] + to[axis]) / 2);
  pen.beginPath();
  pen.moveTo(x + dx, y + dy);
  pen.lineTo(x - dx - 0.8 * dy, y - dy + 0.8 * dx);
  pen.lineTo(x - dx + 0.8 * dy, y - dy - 0.8 * dx);
  pen.fill();
}

function drawLegs(pen, own, route, radius) {
  route.visits.slice(1).forEach((row, k) => {
    const [from, to] = [screenOf(route.visits[k], own), screenOf(row, own)];
    const isFaint = (!isCustomer(row) || !isCustomer(route.visits[k])) && route !== own.focus && own.routes.length > 1;
    pen.lineWidth = isFaint ? Math.min(1, radius / 7) : Math.min(2.2, radius / 2);
    pen.setLineDash(isFaint && radius > 4 ? [5, 4] : []);
    pen.beginPath();
    pen.moveTo(...from);
    pen.lineTo(...to);
    pen.stroke();
    const isLong = Math.hypot(to[0] - from[0], to[1] - from[1]) >= 2 * radius + 16;
    if (isLong && !(isFaint && radius < 4)) drawArrow(pen, from, to, Math.min(5, radius + 1));
  });
  pen.setLineDash([]);
}

// The real streets of a route, with an arrow about every 110 pixels.
function drawStreet(pen, own, route, radius) {
  const line = route.street.map((point) => onScreen(point, own));
  Object.assign(pen, { lineWidth: Math.min(2.4, radius / 2), lineJoin: "round" });
  pen.beginPath();
  for (const point of line) pen.lineTo(...point);
  pen.stroke();
  let since = 60;
  line.slice(1).forEach((to, k) => {
    const length = Math.hypot(to[0] - line[k][0], to[1] - line[k][1]);
    since += length;
    if (since < 110 || !length || radius < 4) return;
    drawArrow(pen, line[k], to, 5);
    since = 0;
  });
}

function markersOf(own, place, radius) {
  const shown = place.slice(0, radius > 7 ? MOST_MARKERS : 1);
  const [x, y] = screenOf(place[0], own);
  return shown.map((row, k) => ({ row, x: x + (2 * k + 1 - shown.length) * radius, y }));
}

function drawMarker(pen, { row, x, y }, radius) {
  pen.fillStyle = routeOf(row).colour;
  pen.beginPath();
  const reach = 1.3 * radius;
  if (stops.activity?.[row] !== "pickup") pen.arc(x, y, radius, 0, 2 * Math.PI);
  else for (const [dx, dy] of [[reach, 0], [0, reach], [-reach, 0], [0, -reach]]) pen.lineTo(x + dx, y + dy);
  pen.fill();
  pen.fillStyle = "white";
  if (radius > 7) pen.fillText(stops.stop[row], x, y + 0.5);
}

function drawCross(pen, [x, y], size) {
  Object.assign(pen, { strokeStyle: "#b3261e", lineWidth: size / 2.2 });
  pen.beginPath();
  for (const side of [-size, size]) {
    pen.moveTo(x - size, y - side);
    pen.lineTo(x + size, y + side);
  }
  pen.stroke();
}

function drawRing(pen, [x, y], size) {
  Object.assign(pen, { strokeStyle: "#b5bcc3", lineWidth: size / 3 });
  pen.beginPath();
  pen.arc(x, y, size, 0, 2 * Math.PI);
  pen.stroke();
}

function isFree(box, taken) {
  return !taken.some((b) => box[0] < b[2] && b[0] < box[2] && box[1] < b[3] && b[1] < box[3]);
}

// A route's number stands above or below its outermost stop that has room. This adds to `taken`.
function drawBadge(pen, own, route, radius, taken) {
  const [homeX, homeY] = screenOf(route.visits[0], own);
  const away = ([x, y]) => Math.hypot(x - homeX, y - homeY);
  const spots = route.rows.filter(isCustomer).map((row) => screenOf(row, own)).sort((a, b) => away(b) - away(a));
  const text = `R${route.facts.route}`;
  const half = pen.measureText(text).width / 2 + 4;
  const boxes = spots.flatMap(([x, y]) => [y - radius - 18, y + radius + 2].map((top) => [x - half, top, x + half, top + 16]))
    .filter((box) => box[0] > 0 && box[1] > 0 && box[2] < own.width && box[3] < own.height);
  const box = boxes.find((one) => isFree(one, taken)) ?? boxes[0];
  if (!box) return;
  taken.push(box);
  Object.assign(pen, { fillStyle: route.colour, strokeStyle: "white", lineWidth: 2 });
  pen.strokeRect(box[0], box[1], 2 * half, 16);
  pen.fillRect(box[0], box[1], 2 * half, 16);
  pen.fillStyle = "white";
  pen.fillText(text, box[0] + half, box[1] + 8.5);
}

// A place's names follow the order of its markers. They are written only where they cover nothing.
function drawNames(pen, own, places, radius, taken) {
  Object.assign(pen, { font: "12px system-ui, sans-serif", textAlign: "left", lineWidth: 3 });
  Object.assign(pen, { strokeStyle: "white", lineJoin: "round" });
  for (const place of places) {
    const markers = markersOf(own, place, radius);
    const [left, right, { y }] = [markers[0].x - radius, markers.at(-1).x + radius, markers[0]];
    const names = new Set(markers.map(({ row }) => stops.name[row].slice(0, 30)));
    const more = place.length - markers.length;
    const text = [...names].join(", ") + (more ? ` and ${more} more` : "");
    const { width } = pen.measureText(text);
    const boxes = [right + 3, left - 3 - width].map((at) => [at, y - 7, at + width, y + 7]);
    const box = boxes.find((one) => one[0] > 0 && one[2] < own.width && isFree(one, taken));
    if (!box) continue;
    taken.push(box);
    pen.fillStyle = unchosen.includes(place[0]) ? "#8a949e" : "#1d2630";
    pen.strokeText(text, box[0], y);
    pen.fillText(text, box[0], y);
  }
}

// Draws a view, and returns the tiles that it needs.
function draw(live = view) {
  const own = { ...live };  // This reads the page's sizes once.
  Object.assign(own.canvas, { width: own.width * own.density, height: own.height * own.density });
  const pen = own.canvas.getContext("2d");
  pen.scale(own.density, own.density);
  const needed = own.hasTiles ? drawTiles(pen, own) : [];
  const rows = shownStops(own);
  const isSparse = rows.length <= Math.min(MOST_NUMBERED, (own.width * own.height) / 3000);
  const radius = isSparse ? 9 : Math.max(1, Math.min(5, Math.sqrt((own.width * own.height) / rows.length) / 9));
  const alpha = (route) => (own.focus?.shown && own.focus !== route ? 0.2 : 1);
  for (const route of own.routes) {
    Object.assign(pen, { strokeStyle: route.colour, fillStyle: route.colour, globalAlpha: alpha(route) });
    (route.street ? drawStreet : drawLegs)(pen, own, route, radius);
  }
  Object.assign(pen, { font: "bold 10px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
  const places = isSparse ? byPlace(rows) : rows.map((row) => [row]);
  const markers = places.flatMap((place) => markersOf(own, place, radius));
  for (const marker of markers) {
    pen.globalAlpha = alpha(routeOf(marker.row));
    drawMarker(pen, marker, radius);
  }
  Object.assign(pen, { globalAlpha: 1, fillStyle: "black", font: "bold 11px system-ui, sans-serif" });
  const [depots, absent, others] = [depotRows(own), absentIn(own, leftOut), absentIn(own, unchosen)];
  for (const row of others) drawRing(pen, screenOf(row, own), Math.min(5, radius + 1));
  for (const row of depots) pen.fillRect(...screenOf(row, own).map((value) => value - 7), 14, 14);
  for (const row of absent) drawCross(pen, screenOf(row, own), Math.min(5, radius + 1));
  const around = ([x, y], size) => [x - size, y - size, x + size, y + size];
  const taken = depots.map((row) => around(screenOf(row, own), 7));
  if (isSparse) taken.push(...markers.map(({ x, y }) => around([x, y], radius)));
  if (own.routes.length <= MOST_BADGES) for (const route of own.routes) drawBadge(pen, own, route, radius, taken);
  const named = [...depots, ...(absent.length <= 20 ? absent : [])].map((row) => [row]);
  drawNames(pen, own, isSparse ? [...named, ...places, ...others.slice(0, MOST_NUMBERED).map((row) => [row])] : named, Math.max(radius, 7), taken);
  if (own.isSheet && needsCredit()) {
    Object.assign(pen, { font: "9px system-ui, sans-serif", textAlign: "right" });
    pen.fillText(`${OSM_CREDIT}, openstreetmap.org/copyright`, own.width - 4, own.height - 8);
  }
  return needed;
}

function redraw() {
  showCredit(draw());
}

"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const canvas = document.querySelector("canvas");
const { stops } = data;
const [loadUnit, distanceUnit] = data.units;

// A row is a place in the columns of the plan. Each route lists its rows.
const [header, ...totals] = data.routes;
const routes = totals.map((cells, k) => {
  return { cells, rows: [], shown: true, colour: data.colours[k % data.colours.length] };
});
stops.route.forEach((number, row) => routes[number - 1].rows.push(row));
// One row for each depot that a route uses.
const depotRows = byPlace([...data.nodes.keys()].filter((row) => !isCustomer(row))).map(([row]) => row);
const view = { x: 0, y: 0, scale: 1, focus: null };

// The user's words only ever enter the page as text nodes.
function element(tag, children = [], properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) made.append(child);
  return made;
}

function isCustomer(row) {
  return data.nodes[row] > 0 && data.nodes[row] <= data.customers;
}

function clock(minutes) {
  if (!data.inMinutes) return minutes;
  const whole = Math.round(minutes);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

// The map

function screenOf(row) {
  return onScreen(data.points[data.nodes[row]]);
}

function onScreen([x, y]) {
  return [
    canvas.clientWidth / 2 + (x - view.x) * view.scale,
    canvas.clientHeight / 2 + (y - view.y) * view.scale,
  ];
}

function fit() {
  const shown = routes.filter((route) => route.shown);
  const rows = (shown.length ? shown : routes).flatMap((route) => route.rows);
  const [xs, ys] = [0, 1].map((axis) => {
    const nodes = rows.map((row) => data.nodes[row]).concat(shown.length < routes.length ? [] : data.leftOut);
    const values = nodes.map((node) => data.points[node][axis]).sort((a, b) => a - b);
    return [values[0] ?? 0, values.at(-1) ?? 0];
  });
  const room = [(canvas.clientWidth - 90) / (xs[1] - xs[0]), (canvas.clientHeight - 70) / (ys[1] - ys[0])];
  const scale = Math.min(...room);
  view.scale = scale > 0 && scale < Infinity ? scale : 2 ** 22;
  Object.assign(view, { x: (xs[0] + xs[1]) / 2, y: (ys[0] + ys[1]) / 2 });
  draw();
}

function zoom(factor, x = canvas.clientWidth / 2, y = canvas.clientHeight / 2) {
  const shift = (1 - 1 / factor) / view.scale;
  view.x += (x - canvas.clientWidth / 2) * shift;
  view.y += (y - canvas.clientHeight / 2) * shift;
  view.scale *= factor;
  draw();
}

const tiles = new Map();

function drawStreets(pen) {
  const level = Math.max(0, Math.min(19, Math.round(Math.log2(view.scale / 256))));
  const count = 2 ** level;
  const size = view.scale / count;
  const left = view.x * count - canvas.clientWidth / 2 / size;
  const top = view.y * count - canvas.clientHeight / 2 / size;
  if (size < 64) return;
  let failed = false;
  for (let y = Math.max(0, Math.floor(top)); y < count && y < top + canvas.clientHeight / size; y++) {
    for (let x = Math.floor(left); x < left + canvas.clientWidth / size; x++) {
      const place = { z: level, x: ((x % count) + count) % count, y };
      const address = byId("tiles").value.replace(/\{([zxy])\}/g, (_, name) => place[name]);
      if (!tiles.has(address)) {
        tiles.set(address, element("img", [], { onload: draw, onerror: draw, src: address }));
      }
      const tile = tiles.get(address);
      failed ||= tile.complete && !tile.naturalWidth;
      if (tile.naturalWidth) pen.drawImage(tile, (x - left) * size, (y - top) * size, size, size);
    }
  }
  const isUsual = byId("tiles").value === byId("tiles").defaultValue;
  const credit = isUsual ? "© OpenStreetMap contributors" : "";
  byId("credit").textContent = failed ? "The streets could not be loaded." : credit;
  pen.fillStyle = "#fff6";
  pen.fillRect(0, 0, canvas.clientWidth, canvas.clientHeight);
}

function inView([x, y]) {
  return x > -20 && y > -20 && x < canvas.clientWidth + 20 && y < canvas.clientHeight + 20;
}

function drawLegs(pen, route, radius) {
  route.rows.slice(1).forEach((row) => {
    const [from, to] = [screenOf(row - 1), screenOf(row)];
    const atDepot = !isCustomer(row) || !isCustomer(row - 1);
    const isFaint = atDepot && route !== view.focus;
    pen.lineWidth = isFaint ? Math.min(1, radius / 7) : Math.min(2.2, radius / 2);
    pen.setLineDash(isFaint && radius > 4 ? [5, 4] : []);
    pen.beginPath();
    pen.moveTo(...from);
    pen.lineTo(...to);
    pen.stroke();
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (length < 2 * radius + 16 || (isFaint && radius < 4)) return;
    const [dx, dy] = [0, 1].map((axis) => ((to[axis] - from[axis]) / length) * Math.min(5, radius + 1));
    const [x, y] = [0, 1].map((axis) => (from[axis] + to[axis]) / 2);
    pen.beginPath();
    pen.moveTo(x + dx, y + dy);
    pen.lineTo(x - dx - 0.8 * dy, y - dy + 0.8 * dx);
    pen.lineTo(x - dx + 0.8 * dy, y - dy - 0.8 * dx);
    pen.fill();
  });
}

// The stops grouped by their place, each group in the order of its routes and stops.
function byPlace(rows) {
  const places = new Map();
  for (const row of rows) {
    const key = String(data.points[data.nodes[row]]);
    if (!places.has(key)) places.set(key, []);
    places.get(key).push(row);
  }
  return [...places.values()];
}

// Where markers have numbers, those of one place stand side by side, up to this many.
const MOST_MARKERS = 4;

function markersOf(place, radius) {
  const shown = place.slice(0, radius > 7 ? MOST_MARKERS : 1);
  const [x, y] = screenOf(place[0]);
  return shown.map((row, k) => ({ row, x: x + (2 * k + 1 - shown.length) * radius, y }));
}

function drawMarker(pen, { row, x, y }, radius) {
  pen.fillStyle = routes[stops.route[row] - 1].colour;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
  pen.fillStyle = "white";
  if (radius > 7) pen.fillText(stops.stop[row], x, y + 0.5);
}

// A place's names follow the order of its markers. They are written only where they cover nothing.
function drawNames(pen, places, radius) {
  const markers = places.map((place) => markersOf(place, radius));
  const taken = markers.map((own) => [own[0].x - radius, own[0].y - radius, own.at(-1).x + radius, own[0].y + radius]);
  const isFree = (a) => !taken.some((b) => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]);
  Object.assign(pen, { font: "12px system-ui, sans-serif", textAlign: "left", lineWidth: 3 });
  Object.assign(pen, { fillStyle: "#1d2630", strokeStyle: "white", lineJoin: "round" });
  places.forEach((place, k) => {
    const [[left, , right], { y }] = [taken[k], markers[k][0]];
    const names = new Set(markers[k].map(({ row }) => stops.name[row].slice(0, 30)));
    const more = place.length - markers[k].length;
    const text = [...names].join(", ") + (more ? ` and ${more} more` : "");
    const { width } = pen.measureText(text);
    const boxes = [right + 3, left - 3 - width].map((at) => [at, y - 7, at + width, y + 7]);
    const box = boxes.find((one) => one[0] > 0 && one[2] < canvas.clientWidth && isFree(one));
    if (!box) return;
    taken.push(box);
    pen.strokeText(text, box[0], y);
    pen.fillText(text, box[0], y);
  });
}

function shownStops() {
  const rows = routes.filter((route) => route.shown).flatMap((route) => route.rows);
  return rows.filter((row) => isCustomer(row) && inView(screenOf(row)));
}

function draw() {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  byId("credit").hidden = !byId("streets").checked;
  if (byId("streets").checked) drawStreets(pen);
  const rows = shownStops();
  const radius = rows.length <= 200 ? 9 : Math.max(1, 110 / Math.sqrt(rows.length));
  const alpha = (route) => (view.focus?.shown && view.focus !== route ? 0.2 : 1);
  for (const route of routes.filter((one) => one.shown)) {
    Object.assign(pen, { strokeStyle: route.colour, fillStyle: route.colour, globalAlpha: alpha(route) });
    drawLegs(pen, route, radius);
  }
  pen.setLineDash([]);
  Object.assign(pen, { font: "bold 10px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
  const places = radius > 7 ? byPlace(rows) : rows.map((row) => [row]);
  for (const marker of places.flatMap((place) => markersOf(place, radius))) {
    pen.globalAlpha = alpha(routes[stops.route[marker.row] - 1]);
    drawMarker(pen, marker, radius);
  }
  Object.assign(pen, { globalAlpha: 1, fillStyle: "black" });
  for (const row of depotRows) pen.fillRect(...screenOf(row).map((value) => value - 7), 14, 14);
  pen.fillStyle = "#777";
  for (const customer of data.leftOut) pen.fillText("\u00d7", ...onScreen(data.points[customer]));
  if (rows.length <= 200) drawNames(pen, [...depotRows.map((row) => [row]), ...places], radius);
}

function describe(row) {
  if (!isCustomer(row)) return [element("b", [stops.name[row]]), element("div", ["the depot"])];
  const lines = [
    `route ${stops.route[row]}, stop ${stops.stop[row]} of ${routes[stops.route[row] - 1].cells[1]}`,
    `demand ${stops.demand[row]} ${loadUnit}`,
    ...(stops.arrival ? [`${clock(stops.arrival[row])} to ${clock(stops.departure[row])}${data.sinceStart ? " after the start" : ""}`] : []),
    ...[...data.loads, ...data.others].filter(([, cells]) => cells[row]).map(([title, cells]) => `${title}: ${cells[row]}`),
  ];
  return [element("b", [stops.name[row]]), ...lines.map((line) => element("div", [line]))];
}

// The tip shows all stops that are equally near, which are those at one address.
function hover({ offsetX: x, offsetY: y }) {
  const away = (row) => Math.hypot(screenOf(row)[0] - x, screenOf(row)[1] - y);
  const near = [...depotRows, ...shownStops()].filter((row) => away(row) < 12);
  near.sort((a, b) => away(a) - away(b));
  const rows = near.filter((row) => away(row) < away(near[0]) + 0.5).slice(0, 4);
  const tip = byId("tip");
  tip.hidden = !rows.length;
  tip.replaceChildren(...rows.flatMap(describe));
  tip.style.left = `${Math.max(0, Math.min(x + 14, canvas.clientWidth - tip.offsetWidth))}px`;
  tip.style.top = `${y + 14 + tip.offsetHeight < canvas.clientHeight ? y + 14 : y - 14 - tip.offsetHeight}px`;
  focus(isCustomer(rows[0]) ? routes[stops.route[rows[0]] - 1] : null);
}

function focus(route) {
  if (route === view.focus) return;
  view.focus = route;
  draw();
}

let dragged = null;
canvas.addEventListener("pointerdown", (event) => {
  dragged = event;
  canvas.setPointerCapture(event.pointerId);
  hover(event);
});
for (const end of ["pointerup", "pointercancel"]) canvas.addEventListener(end, () => (dragged = null));
canvas.addEventListener("pointermove", (event) => {
  if (!dragged) return hover(event);
  if (event.pointerId !== dragged.pointerId) return;
  view.x -= (event.clientX - dragged.clientX) / view.scale;
  view.y -= (event.clientY - dragged.clientY) / view.scale;
  dragged = event;
  byId("tip").hidden = true;
  draw();
});
canvas.addEventListener("mouseleave", () => hover({ offsetX: -99, offsetY: -99 }));
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  byId("tip").hidden = true;
  zoom(1.5 ** Math.max(-1, Math.min(1, -event.deltaY / 100)), event.offsetX, event.offsetY);
});

// The routes and the drivers' lists

function driverList(route) {
  const unit = (name) => (name ? ` (${name})` : "");
  const total = stops.distance[route.rows.at(-1)];
  const whole = route.rows.every((row) => Number.isInteger(stops.distance[row]));
  const length = (row) => stops.distance[row].toFixed(whole || total >= 1000 ? 0 : total >= 10 ? 1 : 3);
  const columns = [
    ["stop", (row) => stops.stop[row], "lead"],
    ["name", (row) => stops.name[row], "lead text"],
    ...data.others.map(([title, cells]) => [title, (row) => cells[row], "text"]),
    [`demand${unit(loadUnit)}`, (row) => (isCustomer(row) ? stops.demand[row] : "")],
    ...data.loads.map(([title, cells]) => [title, (row) => (isCustomer(row) ? cells[row] : "")]),
    [`so far${unit(distanceUnit || "distance")}`, length],
    ...["arrival", "waiting", "departure"].filter((name) => stops[name]).map((name) => [name, (row) => clock(stops[name][row])]),
  ];
  const cell = (tag, text, [title, , className = ""]) => {
    const made = element(tag, [text], { className });
    made.dataset.title = title;
    return made;
  };
  const line = (tag, text) => element("tr", columns.map((column) => cell(tag, text(column), column)));
  const times = stops.arrival && data.sinceStart ? " Times are hours and minutes after leaving the depot." : "";
  return element("div", [
    element("p", [`${document.title}.${times}`], { className: "note" }),
    element("table", [
      element("thead", [line("th", ([title]) => title)]),
      element("tbody", route.rows.map((row) => line("td", ([, value]) => value(row)))),
    ]),
  ]);
}

function open(route) {
  if (route.list.children.length === 1) route.list.append(driverList(route));
  route.list.open = true;
}

// A list that is wider than the screen as a table is shown as a card for each stop.
function fitLists(chosen = routes) {
  const tables = chosen.flatMap((route) => [...route.list.querySelectorAll("table")]);
  for (const table of tables) table.className = "";
  const tooWide = tables.filter((table) => table.offsetWidth > table.parentNode.clientWidth + 1);
  for (const table of tooWide) table.className = "cards";
}

function show(chosen, shown) {
  for (const route of chosen) {
    route.shown = route.box.checked = shown;
    route.list.hidden = !shown;
  }
  // The choice is kept in the history entry, so that Back and a reload restore all of it.
  history.replaceState(routes.map((route) => route.shown), "");
  fitLists(chosen);
  draw();
}

byId("routes").append(element("tr", header.map((title) => element("th", [title]))));
for (const route of routes) {
  const [number, count, ...rest] = route.cells;
  route.box = element("input", [], { type: "checkbox", checked: true, autocomplete: "off" });
  route.box.style.accentColor = route.colour;
  route.box.addEventListener("change", () => show([route], route.box.checked));
  const cells = [element("label", [route.box, number]), count, ...rest].map((cell) => element("td", [cell]));
  byId("routes").append(element("tr", cells, { onmouseenter: () => focus(route), onmouseleave: () => focus(null) }));

  const facts = rest.map((cell, k) => `${header[k + 2]} ${cell}`).join(", ");
  route.list = element("details", [element("summary", [`Route ${number}: ${count} stops, ${facts}`])]);
  route.list.addEventListener("toggle", () => {
    if (route.list.open) open(route);
    fitLists([route]);
  });
  byId("lists").append(route.list);
  if (data.nodes.length <= 500) open(route);
}

const actions = {
  all: () => show(routes, true),
  none: () => show(routes, false),
  print: () => window.print(),
  in: () => zoom(2),
  out: () => zoom(0.5),
  fit,
  streets: draw,
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
byId("tiles").addEventListener("change", draw);
byId("background").hidden = !data.onGlobe;
window.addEventListener("beforeprint", () => routes.filter((route) => route.shown).forEach(open));
window.addEventListener("resize", () => {
  fitLists();
  draw();
});
fit();
const wasShown = history.state;
show(routes.filter((_, k) => wasShown?.length === routes.length && !wasShown[k]), false);
fitLists();

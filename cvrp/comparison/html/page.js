"use strict";
const data = JSON.parse(document.getElementById("data").textContent);

// Sort a table by the column of this heading, or reverse it if it is sorted by that column.
function sortBy(heading) {
  const body = heading.closest("table").tBodies[0];
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const text = (row) => row.cells[heading.cellIndex].textContent;
  const value = (row) => parseFloat(text(row).replace("±", ""));
  const byText = (a, b) => sign * text(a).localeCompare(text(b), "en", { numeric: true });
  const byValue = (a, b) =>
    isNaN(value(a)) - isNaN(value(b)) || sign * (value(a) - value(b)) || byText(a, b);
  body.append(...[...body.rows].sort(heading.className === "text" ? byText : byValue));
}

// The selected instance, and the routes on it of the method selected in this figure.
function planOf(figure) {
  const instance = data.instances[document.getElementById("instance").selectedIndex];
  return [instance, instance.plans[figure.querySelector("select").selectedIndex]];
}

// A route on the right takes the colour of the one on the left with which it shares most customers.
function coloursOf(plan, left) {
  if (!left || left === plan) return plan.routes.map((_, number) => number);
  const leftRoute = new Map(left.routes.flatMap((route, number) => route.map((c) => [c, number])));
  const pairs = plan.routes.flatMap((route, own) => {
    const shared = new Map();
    for (const c of route) shared.set(leftRoute.get(c), (shared.get(leftRoute.get(c)) || 0) + 1);
    return [...shared].map(([other, count]) => {
      return { own, other, overlap: count / (route.length + left.routes[other].length - count) };
    });
  });
  const colours = [];
  const taken = new Set();
  for (const { own, other } of pairs.sort((a, b) => b.overlap - a.overlap)) {
    if (colours[own] === undefined && !taken.has(other)) taken.add((colours[own] = other));
  }
  let spare = left.routes.length;
  return plan.routes.map((_, own) => colours[own] ?? spare++);
}

function drawRoutes(figure) {
  const [instance, plan] = planOf(figure);
  const reported = data.reported[figure.querySelector("select").selectedIndex];
  const canvas = figure.querySelector("canvas");
  canvas.width = canvas.height = 1000;
  figure.querySelector("figcaption").textContent = plan
    ? plan.caption + (instance.estimated ? " (positions estimated from the distances)" : "")
    : (reported && "A reported cost has no routes.") || instance.missing || "The solution file is missing.";
  if (!plan) return;

  const pen = canvas.getContext("2d");
  const at = (node) => instance.points[node].map((v) => 30 + (940 * v) / data.grid);
  const weight = Math.min(1, Math.max(0.2, (200 / instance.points.length) ** 0.35));
  const stroke = (nodes, width, alpha) => {
    pen.beginPath();
    for (const node of nodes) pen.lineTo(...at(node));
    Object.assign(pen, { lineWidth: width * weight, globalAlpha: alpha, lineJoin: "round" });
    pen.stroke();
  };
  const isDepot = (place) => !place || place > instance.customers;
  const colours = coloursOf(plan, planOf(figures[0])[1]);
  plan.routes.forEach((route, number) => {
    pen.strokeStyle = pen.fillStyle = data.colours[colours[number] % data.colours.length];
    // The arcs at the depot are faint. An open route has no arc back to the depot.
    const path = plan.paths?.[number] ?? (instance.open ? [0, ...route] : [0, ...route, 0]);
    const trips = [[]];
    path.forEach((place, k) => {
      if (k && (isDepot(place) || isDepot(path[k - 1]))) stroke([path[k - 1], place], 1.6, 0.35 * weight);
      if (isDepot(place)) trips.push([]);
      else trips.at(-1).push(place);
    });
    for (const trip of trips) stroke(trip, 3.5, 1);
    for (const customer of route) {
      pen.beginPath();
      pen.arc(...at(customer), 6.5 * weight ** 1.5, 0, 2 * Math.PI);
      pen.fill();
    }
  });
  Object.assign(pen, { fillStyle: "#777", textAlign: "center", textBaseline: "middle" });
  pen.font = `${24 * weight}px sans-serif`;
  for (const customer of plan.leftOut ?? []) pen.fillText("\u00d7", ...at(customer));
  for (const customer of plan.unchosen ?? []) pen.fillText("\u25cb", ...at(customer));
  pen.fillStyle = "black";
  const depots = [...instance.points.keys()].filter(isDepot);
  for (const place of depots) pen.fillRect(...at(place).map((v) => v - 10), 20, 20);
}

for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => sortBy(heading));
}

const figures = [...document.querySelectorAll("figure")];
const selectors = [...document.querySelectorAll("#routes select")];
const selected = () => selectors.map((selector) => selector.value);

// Select an instance and two methods by name, and draw their routes. The choice is kept in the
// history entry, because the browser's own restoring of selectors would not redraw the maps.
function showRoutes(names) {
  selectors.forEach((selector, place) => {
    const position = [...selector.options].findIndex((option) => option.value === names?.[place]);
    if (position >= 0) selector.selectedIndex = position;
  });
  figures.forEach(drawRoutes);
  history.replaceState(selected(), "");
}

function link(text, target) {
  return Object.assign(document.createElement("a"), { textContent: text, href: `#${target}` });
}

const withRoutes = [...data.methods.keys()].filter((method) => !data.reported[method]);
for (const { name } of data.instances) selectors[0].append(new Option(name, name));
selectors.slice(1).forEach((selector, side) => {
  selector.append(...data.methods.map((method) => new Option(method, method)));
  selector.selectedIndex = withRoutes[side] ?? withRoutes[0] ?? 0;
});
for (const selector of selectors) selector.addEventListener("change", () => showRoutes());
addEventListener("popstate", () => showRoutes(history.state));
showRoutes(history.state);

for (const { cells } of document.querySelectorAll("#losses tbody tr")) {
  const names = [cells[0].textContent, data.methods[0], cells[1].textContent];
  cells[0].replaceChildren(link(names[0], "routes"));
  cells[0].firstChild.addEventListener("click", () => showRoutes(names));
}

// The width of a letter and the height of a line in a chart's labels, in pixels.
const LETTER = 7.5;
const LINE = 19;

// Break a label into lines of at most this width, after a space or a sign if there is one.
// An entity such as &lt; counts as one letter.
function linesOf(label, width) {
  const letters = `(?:&\\w+;|[^&]){1,${Math.max(8, Math.floor(width / LETTER))}}`;
  return label.match(new RegExp(`${letters}(?:$|(?<=[ +,(_]))|${letters}`, "gu")) ?? [""];
}

// A chart's data and layout for this width. The names of rows get at most 40% of it. A legend
// that would need over 30% goes above the chart, which grows by a line for each of its lines.
function fitted(chart, width) {
  const { data: traces, layout } = structuredClone(chart);
  const rows = (layout.yaxis.ticktext ?? []).map((row) => linesOf(row, 0.4 * width));
  if (rows.length) {
    layout.yaxis.ticktext = rows.map((lines) => lines.join("<br>"));
    layout.height += rows.length * LINE * Math.max(0, ...rows.map((lines) => lines.length - 2));
  }
  const entries = traces.filter((trace) => trace.showlegend);
  if (entries.some(({ name }) => 50 + LETTER * name.length > 0.3 * width)) {
    let above = 10;
    for (const trace of entries) {
      const lines = linesOf(trace.name, width - 100);
      trace.name = lines.join("<br>");
      above += LINE * lines.length + 1;
    }
    // The legend is placed over the top margin. Plotly would otherwise widen the side margins.
    layout.legend = { x: 0, y: 1, yref: "container", yanchor: "top", tracegroupgap: 0 };
    layout.legend.maxheight = above;
    layout.margin.t += above;
    layout.height += above;
  }
  return [traces, layout];
}

async function drawChart(place) {
  const options = {
    displaylogo: false,
    modeBarButtons: [["resetScale2d", "toImage"]],
    toImageButtonOptions: { format: "svg", filename: place.id },
  };
  const width = place.clientWidth;
  try {
    place.replaceChildren();
    const [traces, layout] = fitted(data.charts[place.id], width);
    await Plotly.newPlot(place, traces, { ...layout, width }, options);
  } catch (error) {
    place.textContent = `This chart could not be drawn: ${error.message}`;
  }
}

for (const place of document.querySelectorAll(".chart")) {
  place.closest("section").hidden = !data.charts[place.id];
}

let drawnWidth;
function drawCharts() {
  if (drawnWidth === document.body.clientWidth) return;
  drawnWidth = document.body.clientWidth;
  document.querySelectorAll("section:not([hidden]) .chart").forEach(drawChart);
}
drawCharts();
addEventListener("resize", drawCharts);

for (const section of document.querySelectorAll("section:not([hidden])")) {
  document.querySelector("nav").append(link(section.querySelector("h2").textContent, section.id));
}

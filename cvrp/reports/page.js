"use strict";
const data = JSON.parse(document.getElementById("data").textContent);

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
  const colours = coloursOf(plan, planOf(figures[0])[1]);
  plan.routes.forEach((route, number) => {
    pen.strokeStyle = pen.fillStyle = data.colours[colours[number] % data.colours.length];
    stroke([route[0], 0, route.at(-1)], 1.6, 0.35 * weight);
    stroke(route, 3.5, 1);
    for (const customer of route) {
      pen.beginPath();
      pen.arc(...at(customer), 6.5 * weight ** 1.5, 0, 2 * Math.PI);
      pen.fill();
    }
  });
  pen.fillStyle = "black";
  pen.fillRect(...at(0).map((v) => v - 10), 20, 20);
}

for (const heading of document.querySelectorAll("th")) {
  heading.addEventListener("click", () => sortBy(heading));
}

const figures = [...document.querySelectorAll("figure")];
const instances = document.getElementById("instance");
instances.append(...data.instances.map((instance) => new Option(instance.name)));
instances.addEventListener("change", () => figures.forEach(drawRoutes));
const withRoutes = [...data.methods.keys()].filter((method) => !data.reported[method]);
figures.forEach((figure, side) => {
  const methods = figure.querySelector("select");
  methods.append(...data.methods.map((method) => new Option(method)));
  methods.selectedIndex = withRoutes[side] ?? withRoutes[0] ?? 0;
  methods.addEventListener("change", () => figures.forEach(drawRoutes));
});
figures.forEach(drawRoutes);

for (const place of document.querySelectorAll(".chart")) {
  const chart = data.charts[place.id];
  place.closest("section").hidden = !chart;
  if (!chart) continue;
  const look = {
    height: 360,
    margin: { t: 10, r: 10, b: 45, l: 55 },
    font: { family: "system-ui, sans-serif", color: "#1d2630" },
    hoverlabel: { namelength: -1 },
  };
  const options = {
    responsive: true,
    displaylogo: false,
    modeBarButtons: [["resetScale2d", "toImage"]],
    toImageButtonOptions: { format: "svg", filename: place.id },
  };
  Plotly.newPlot(place, chart.data, { ...look, ...chart.layout }, options);
}

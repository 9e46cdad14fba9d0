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

function drawRoutes(figure) {
  const instance = data.instances[document.getElementById("instance").selectedIndex];
  const plan = instance.plans[figure.querySelector("select").selectedIndex];
  const canvas = figure.querySelector("canvas");
  canvas.width = canvas.height = 1000;
  figure.querySelector("figcaption").textContent = plan
    ? plan.caption + (instance.estimated ? " (positions estimated from the distances)" : "")
    : instance.missing || "The solution file is missing.";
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
  plan.routes.forEach((route, number) => {
    pen.strokeStyle = pen.fillStyle = data.colours[number % data.colours.length];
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
figures.forEach((figure, side) => {
  const methods = figure.querySelector("select");
  methods.append(...data.methods.map((method) => new Option(method)));
  methods.selectedIndex = Math.min(side, data.methods.length - 1);
  methods.addEventListener("change", () => drawRoutes(figure));
  drawRoutes(figure);
});

for (const [name, chart] of Object.entries(data.charts)) {
  const look = {
    height: 360,
    margin: { t: 10, r: 10, b: 45, l: 55 },
    font: { family: "system-ui, sans-serif", color: "#1d2630" },
    hoverlabel: { namelength: -1 },
  };
  const options = { responsive: true, displayModeBar: false };
  Plotly.newPlot(name, chart.data, { ...look, ...chart.layout }, options);
}

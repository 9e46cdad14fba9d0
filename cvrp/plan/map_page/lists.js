// The drivers' lists, on the screen and on paper, and the list of the orders that are left out.

// The map of a printed sheet gets street tiles only if so few routes are printed.
const MOST_WITH_TILES = 10;

function stopTable(rows, columns) {
  const cell = (tag, text, [title, , className = ""]) => {
    const made = element(tag, [text ?? ""], { className });
    made.dataset.title = title;
    return made;
  };
  const line = (tag, text, className = "") => element("tr", columns.map((column) => cell(tag, text(column), column)), { className });
  const loading = ([heading, orders]) => element("td", [element("b", [heading]), orders], { colSpan: columns.length });
  const lines = rows.flatMap((row) => [
    ...(data.trips[row] ? [element("tr", [loading(data.trips[row])], { className: "trip" })] : []),
    line("td", ([, value]) => value(row), isBreak(row) ? "pause" : ""),
  ]);
  return element("table", [
    element("thead", [line("th", ([title]) => title)]),
    element("tbody", lines),
  ]);
}

function withUnit(title, unit) {
  return unit ? `${title} (${unit})` : title;
}

function nameCell(row) {
  const remark = remarkOf(row);
  return remark ? element("div", [stops.name[row], element("div", [remark], { className: "remark" })]) : stops.name[row];
}

// The columns that say what an order is. Those that are empty in all these rows are left out.
function orderColumns(rows) {
  const loads = [[withUnit("demand", loadUnit), stops.demand], ...data.loads];
  // A plan with activities has many columns, so its zeros are left blank.
  const hasLoad = (row, cells) => isCustomer(row) && (cells[row] || !stops.activity);
  return [
    ["name", nameCell, "lead text"],
    ...data.others.map(([title, cells]) => [title, (row) => cells[row], "text"]),
    ...loads.map(([title, cells]) => [title, (row) => (hasLoad(row, cells) ? cells[row] : "")]),
    ["window", (row) => stops.window?.[row]?.replaceAll("; ", ";\n") ?? "", "windows"],
  ].filter(([, value]) => rows.some((row) => value(row) !== ""));
}

function driverList(route) {
  const total = stops.distance[route.rows.at(-1)];
  const whole = route.rows.every((row) => Number.isInteger(stops.distance[row]));
  const length = (row) => (isBreak(row) ? "" : stops.distance[row].toFixed(whole || total >= 1000 ? 0 : total >= 10 ? 1 : 3));
  const minutes = (cells) => (row) => (cells[row] < 0.5 ? "" : lengthOfTime(cells[row]));
  const stays = ["waiting", "setup", "service"].filter((name) => stops[name]).map((name) => [name, minutes(stops[name])]);
  const isLast = (row) => row === route.visits.at(-1) && !isCustomer(row);
  const aboard = (cells) => (row) => (isBreak(row) ? "" : cells[row]);
  const times = [
    ["arrival", (row) => clock(stops.arrival[row])],
    ...stays.filter(([, value]) => route.rows.some(value)),
    ["departure", (row) => (isLast(row) ? "" : clock(stops.departure[row]))],
  ];
  const columns = [
    ["stop", numberOf, "lead"],
    ...orderColumns(route.rows),
    ...data.onBoard.map(([title, cells], kind) => [withUnit(title, !kind && loadUnit), aboard(cells)]),
    ...(stops.arrival ? times : []),
    [withUnit("so far", distanceUnit || "distance"), length],
  ];
  const table = stopTable(route.rows, columns);
  // A browser repeats a table's head on each printed page.
  const date = data.date || `printed ${new Date().toLocaleDateString("sv")}`;
  const running = element("th", [`${routeName(route)} · ${date} · ${document.title}`], { colSpan: columns.length });
  table.tHead.prepend(element("tr", [running], { className: "running" }));
  const warning = element("th", [data.warning], { colSpan: columns.length, className: "warning" });
  if (data.warning) table.tHead.prepend(element("tr", [warning], { className: "running" }));
  const start = isCustomer(route.rows[0]) ? "reaching the first stop" : "leaving the depot";
  const note = stops.arrival && data.sinceStart ? `Times are hours and minutes after ${start}.` : "";
  return element("div", [element("canvas"), element("p", [note], { className: "note" }), table]);
}

function open(route) {
  if (route.list.children.length === 1) route.list.append(driverList(route));
  route.list.open = true;
}

// A list that is wider than the screen as a table is shown as a card for each stop.
function fitLists(parents = [byId("lists"), byId("left-out")]) {
  const tables = parents.flatMap((parent) => [...parent.querySelectorAll("table")]);
  for (const table of tables) table.className = "";
  const tooWide = tables.filter((table) => table.getBoundingClientRect().right > document.body.clientWidth - 15);
  for (const table of tooWide) table.className = "cards";
}

// Draws each shown route on its sheet, and returns the tiles that these maps need.
function drawSheets() {
  const shown = shownRoutes();
  return shown.flatMap((route) => {
    open(route);
    const sheet = { canvas: route.list.querySelector("canvas"), width: 720, height: 380, density: shown.length > 50 ? 1 : 2 };
    Object.assign(sheet, { routes: [route], focus: route, isSheet: true });
    sheet.hasTiles = byId("streets").checked && shown.length <= MOST_WITH_TILES;
    fitView(sheet);
    return draw(sheet);
  });
}

async function printSheets() {
  const loaded = Promise.allSettled(drawSheets().map((tile) => tile.decode()));
  await Promise.race([loaded, new Promise((done) => setTimeout(done, 5000))]);
  window.print();
}

function addLists() {
  for (const route of routes) {
    const facts = element("span", [routeFacts(route)], { className: "note" });
    route.list = element("details", [element("summary", [routeName(route), facts])]);
    route.list.addEventListener("toggle", () => {
      if (route.list.open) open(route);
      fitLists([route.list]);
    });
    byId("lists").append(route.list);
    if (data.nodes.length <= 500) open(route);
  }
  if (!leftOut.length) return;
  const [name, ...others] = orderColumns(leftOut);
  byId("left-out").append(stopTable(leftOut, [name, ["reason", (row) => stops.unserved[row], "text"], ...others]));
  byId("alert").hidden = false;
  byId("alert").firstChild.textContent = `× ${leftOut.length} left out: see why`;
  byId("alert").firstChild.onclick = (event) => {
    event.preventDefault();
    show(routes);
    byId("left-out").scrollIntoView();
  };
}

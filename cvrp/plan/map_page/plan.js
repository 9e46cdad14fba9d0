"use strict";
// The plan's data, and the words for it. A row is a place in the plan's columns.

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const { stops } = data;
const [loadUnit, distanceUnit] = data.units;

const [header, ...totals] = data.routes;
const routes = totals.map((cells, k) => ({
  facts: Object.fromEntries(header.map((title, column) => [title, cells[column]])),
  rows: [],
  shown: true,
  colour: data.colours[k % data.colours.length],
  street: data.streets[k],
}));
// After the routes' rows come the orders that are left out, and then the unchosen members of groups.
const [leftOut, unchosen] = [[], []];
stops.route.forEach((number, row) => {
  const absent = row < data.nodes.length - data.unchosen ? leftOut : unchosen;
  (number ? routes[number - 1].rows : absent).push(row);
});
// A break has no place, so a route's line joins its other rows.
for (const route of routes) {
  route.visits = route.rows.filter((row) => !isBreak(row));
  route.depots = route.visits.filter((row) => !isCustomer(row));
}
const outside = new Set(data.outside);

// The user's words only ever enter the page as text nodes.
function element(tag, children = [], properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) made.append(child);
  return made;
}

function isCustomer(row) {
  return data.nodes[row] > 0 && data.nodes[row] <= data.customers;
}

function isBreak(row) {
  return data.nodes[row] < 0;
}

function isReload(row) {
  return stops.activity?.[row] === "reload";
}

// A break or a reload is no numbered stop.
function numberOf(row) {
  return isBreak(row) || isReload(row) ? "" : stops.stop[row];
}

function remarkOf(row) {
  if (isBreak(row)) return lengthOfTime(stops.departure[row] - stops.arrival[row] - stops.waiting[row]);
  return isReload(row) ? "reload" : (data.remarks[data.nodes[row]] ?? "");
}

function routeOf(row) {
  return routes[stops.route[row] - 1];
}

function shownRoutes() {
  return routes.filter((route) => route.shown);
}

function clock(minutes) {
  if (!data.inMinutes) return minutes;
  const whole = Math.round(minutes);
  const days = data.sinceStart ? 0 : Math.max(0, Math.floor(whole / 1440));
  return `${Math.floor(whole / 60) - 24 * days}:${String(whole % 60).padStart(2, "0")}${days ? `+${days}` : ""}`;
}

function lengthOfTime(time) {
  return data.inMinutes ? `${Math.round(time)} min` : Number(time.toFixed(2));
}

function badge(route) {
  const made = element("span", [`R${route.facts.route}`], { className: "badge" });
  made.style.background = route.colour;
  return made;
}

function routeName({ facts }) {
  return `Route ${facts.route}${facts.vehicle ? `, ${facts.vehicle}` : ""}`;
}

function routeFacts({ facts }) {
  const hours = facts.start && `${facts.start} to ${facts.end}`;
  const count = `${facts.stops} stop${facts.stops === "1" ? "" : "s"}`;
  const distance = distanceUnit ? facts.distance : `distance ${facts.distance}`;
  const parts = [
    count,
    facts.trips > 1 && `${facts.trips} trips`,
    hours,
    facts.duration,
    facts.driving && `driving ${facts.driving}`,
    facts.breaks && `break ${facts.breaks}`,
    distance,
    `load ${facts.load}`,
    facts.cost && `cost ${facts.cost}`,
  ];
  return parts.filter(Boolean).join(" · ");
}

function describe(row) {
  if (!isCustomer(row)) return [element("b", [stops.name[row]]), element("div", ["a depot"])];
  const route = routeOf(row);
  const absence = unchosen.includes(row) ? "not chosen: another of its group is served" : `left out: ${stops.unserved?.[row]}`;
  const lines = [
    route ? `route ${stops.route[row]}, stop ${stops.stop[row]} of ${route.facts.stops}` : absence,
    route?.facts.vehicle,
    remarkOf(row),
    `demand ${stops.demand[row]} ${loadUnit}`,
    route && stops.arrival && `${clock(stops.arrival[row])} to ${clock(stops.departure[row])}${data.sinceStart ? " after the start" : ""}`,
    stops.window?.[row] && `window ${stops.window[row]}`,
    ...[...data.loads, ...data.others].map(([title, cells]) => cells[row] && `${title}: ${cells[row]}`),
  ];
  return [element("b", [stops.name[row]]), ...lines.filter(Boolean).map((line) => element("div", [line]))];
}

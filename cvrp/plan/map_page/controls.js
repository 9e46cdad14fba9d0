// What the user does: picking routes, dragging, zooming and pinching. This starts the page.

// Shows just these routes. The address keeps the choice, for a reload and for a link to one route.
function show(chosen) {
  const wanted = new Set(chosen);
  for (const route of routes) {
    route.shown = route.box.checked = wanted.has(route);
    route.list.hidden = !route.shown;
    route.box.parentNode.classList.toggle("picked", route.shown && wanted.size === 1);
  }
  const isAll = wanted.size === routes.length;
  const hash = isAll ? "" : `#routes=${chosen.map((route) => route.facts.route)}`;
  history.replaceState(null, "", location.href.split("#")[0] + hash);
  byId("left-out").hidden = !(isAll && leftOut.length);
  if (wanted.size === 1) {
    open(chosen[0]);
    const [aside, entry] = [document.querySelector("aside"), chosen[0].box.parentNode];
    const below = entry.getBoundingClientRect().bottom - aside.getBoundingClientRect().bottom;
    aside.scrollTop += Math.max(0, below + 8);
  }
  fitLists();
  drawTimeline();
  redraw();
}

// Shows only this route, or all again if it is the only one already.
function pick(route, fits = true) {
  show(route.shown && shownRoutes().length === 1 ? routes : [route]);
  if (fits) fit();
}

function restore() {
  const numbers = location.hash.match(/^#routes=(.*)/)?.[1].split(",");
  const chosen = routes.filter((route) => !numbers || numbers.includes(route.facts.route));
  fitView(view, chosen.length === 1 ? chosen : routes);
  show(chosen);
}

function fit() {
  fitView(view);
  redraw();
}

function zoom(factor, x = view.width / 2, y = view.height / 2) {
  const shift = (1 - 1 / factor) / view.scale;
  view.x += (x - view.width / 2) * shift;
  view.y += (y - view.height / 2) * shift;
  view.scale *= factor;
  redraw();
}

function highlight(route) {
  if (route === view.focus) return;
  view.focus = route;
  redraw();
}

// The stops that are nearest to a point of the map, if near at all. Several share one address.
function stopsAt(x, y) {
  const away = (row) => Math.hypot(screenOf(row)[0] - x, screenOf(row)[1] - y);
  const near = [...depotRows(view), ...shownStops(view), ...absentIn(view)].filter((row) => away(row) < 12);
  near.sort((a, b) => away(a) - away(b));
  return near.filter((row) => away(row) < away(near[0]) + 0.5).slice(0, 4);
}

// The shown route whose line passes nearest to a point of the map, if near at all.
function routeAt(x, y) {
  let [best, least] = [null, 8];
  for (const route of shownRoutes()) {
    const line = lineOf(route).map((point) => onScreen(point));
    line.slice(1).forEach(([toX, toY], k) => {
      const [dx, dy, px, py] = [toX - line[k][0], toY - line[k][1], x - line[k][0], y - line[k][1]];
      const share = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy || 1)));
      const away = Math.hypot(px - share * dx, py - share * dy);
      if (away < least) [best, least] = [route, away];
    });
  }
  return best;
}

function hover({ offsetX: x, offsetY: y }) {
  const rows = stopsAt(x, y);
  const tip = byId("tip");
  tip.hidden = !rows.length;
  tip.replaceChildren(...rows.flatMap(describe));
  tip.style.left = `${Math.max(0, Math.min(x + 14, view.width - tip.offsetWidth))}px`;
  tip.style.top = `${Math.max(0, y + 14 + tip.offsetHeight < view.height ? y + 14 : y - 14 - tip.offsetHeight)}px`;
  highlight((isCustomer(rows[0]) && routeOf(rows[0])) || null);
}

// Where each finger or the mouse is held down, and how far they have moved since the first came down.
const pointers = new Map();
let travelled = 0;

// The middle of the pointers, and the distance between the first two.
function grip() {
  const [[ax, ay], [bx, by] = [ax, ay]] = pointers.values();
  return { x: (ax + bx) / 2, y: (ay + by) / 2, spread: Math.hypot(ax - bx, ay - by) };
}

canvas.addEventListener("pointerdown", (event) => {
  travelled = pointers.size ? Infinity : 0;
  pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  canvas.setPointerCapture(event.pointerId);
  hover(event);
});
canvas.addEventListener("pointermove", (event) => {
  if (!pointers.has(event.pointerId)) return hover(event);
  const before = grip();
  pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  const now = grip();
  travelled += Math.hypot(now.x - before.x, now.y - before.y);
  view.x -= (now.x - before.x) / view.scale;
  view.y -= (now.y - before.y) / view.scale;
  byId("tip").hidden ||= travelled > 5;
  zoom(before.spread && now.spread ? now.spread / before.spread : 1, now.x, now.y);
});
canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
canvas.addEventListener("pointerup", ({ pointerId, offsetX: x, offsetY: y }) => {
  if (!pointers.delete(pointerId) || travelled > 5 || shownRoutes().length < 2) return;
  const [row] = stopsAt(x, y);
  const route = row === undefined ? routeAt(x, y) : isCustomer(row) && routeOf(row);
  if (route) pick(route, false);
});
canvas.addEventListener("mouseleave", () => hover({ offsetX: -99, offsetY: -99 }));
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  byId("tip").hidden = true;
  zoom(1.5 ** Math.max(-1, Math.min(1, -event.deltaY / 100)), event.offsetX, event.offsetY);
});

for (const route of routes) {
  const name = routeName(route);
  route.box = element("input", [], { type: "checkbox", autocomplete: "off", ariaLabel: `Show ${name}` });
  route.box.style.accentColor = route.colour;
  route.box.addEventListener("change", () => show(routes.filter((one) => one.box.checked)));
  const title = element("b", [route.facts.vehicle ?? name]);
  const facts = element("span", [routeFacts(route)], { className: "note" });
  const button = element("button", [badge(route), title, facts], { onclick: () => pick(route) });
  const events = { onmouseenter: () => highlight(route), onmouseleave: () => highlight(null) };
  byId("routes").append(element("div", [route.box, button], events));
}
addLists();

const actions = {
  all: () => {
    show(routes);
    fit();
  },
  none: () => show([]),
  print: printSheets,
  in: () => zoom(2),
  out: () => zoom(0.5),
  fit,
  streets: redraw,
};
for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
byId("tiles").addEventListener("change", redraw);
byId("pickup-key").hidden = !stops.activity?.includes("pickup");
byId("unchosen-key").hidden = !unchosen.length;
byId("background").hidden = !data.onGlobe;
window.addEventListener("beforeprint", drawSheets);
window.addEventListener("hashchange", restore);
window.addEventListener("resize", () => show(shownRoutes()));
restore();

// The timeline: a lane for each shown route, and for a single route also one for each stop.

const MOST_TIMED_STOPS = 5000;

function drawTimeline() {
  const shown = shownRoutes();
  const rows = shown.flatMap((route) => route.rows);
  byId("timeline").hidden = !stops.arrival || !rows.length || rows.length > MOST_TIMED_STOPS;
  byId("window-key").hidden = !data.windows;
  if (byId("timeline").hidden) return;
  const axis = timeAxis(rows);
  const labels = axis.ticks.map((time) => axis.place(element("span", [clock(time)]), time));
  const lanes = [lane([], labels), ...shown.map((route) => routeLane(route, axis))];
  if (shown.length === 1) lanes.push(...shown[0].rows.map((row) => stopLane(row, axis)));
  byId("lanes").replaceChildren(...lanes);
  for (const key of document.querySelectorAll("[data-bar]")) key.hidden = !byId("lanes").querySelector(`.${key.dataset.bar}`);
}

function timeAxis(rows) {
  // The axis reaches each window of a row that has several.
  const several = rows.map((row) => data.windows?.[row] ?? []).filter((own) => own.length > 1);
  const early = Math.min(...rows.map((row) => stops.arrival[row]), ...several.map((own) => own[0][1]));
  const late = Math.max(early + 1, ...rows.map((row) => stops.departure[row]), ...several.map((own) => own.at(-1)[0]));
  const least = (late - early) / Math.max(2, (byId("timeline").clientWidth - 220) / 55);
  const usual = data.inMinutes ? [1, 5, 15, 30, 60, 120, 180, 360, 720, 1440] : [];
  const power = 10 ** Math.floor(Math.log10(least));
  const step = [...usual, power, 2 * power, 5 * power, 10 * power].find((size) => size >= least);
  const margin = (late - early) / 40;
  const [first, last] = [early - margin, late + margin];
  const percent = (time) => (100 * (Math.max(first, Math.min(last, time)) - first)) / (last - first);
  const ticks = [];
  for (let k = Math.ceil(first / step); k * step <= last; k++) ticks.push(Number((k * step).toPrecision(12)));
  function place(made, from, to = from) {
    made.style.left = `${percent(from)}%`;
    if (to > from) made.style.width = `${percent(to) - percent(from)}%`;
    return made;
  }
  return { ticks, place, grid: () => ticks.map((time) => place(element("b"), time)) };
}

function lane(label, bars, properties = {}) {
  const track = element("div", bars, { className: "track" });
  return element("div", [element("div", label), track], { className: "lane", ...properties });
}

// The drive to a row, the waiting there, any setup, and the service, reload or break.
function barsOf(row, axis) {
  const begins = stops.arrival[row] + (stops.waiting?.[row] ?? 0);
  const ready = begins + (stops.setup?.[row] ?? 0);
  const isDriven = stops.route[row - 1] === stops.route[row] && !outside.has(row) && !outside.has(row - 1);
  const stay = outside.has(row) ? "outside" : isBreak(row) ? "break" : isReload(row) ? "reload" : "service";
  const parts = [
    ["driving", isDriven ? stops.departure[row - 1] : stops.arrival[row], stops.arrival[row]],
    ["waiting", stops.arrival[row], begins],
    ["setup", begins, ready],
    [stay, ready, stops.departure[row]],
  ];
  return parts.filter(([kind, from, to]) => to > from + 0.005 || (kind === stay && (isCustomer(row) || isReload(row))))
    .map(([className, from, to]) => {
      const what = !isBreak(row) ? `${stops.name[row]}: ${className}` : className === stay ? stops.name[row] : className;
      const title = `${what}, ${clock(from)} to ${clock(to)}`;
      return axis.place(element("i", [], { className, title }), from, to);
    });
}

function windowsOf(row, axis) {
  return (data.windows?.[row] ?? []).map(([opens, closes]) => {
    const title = `${stops.name[row]}: window ${stops.window?.[row] ?? `${opens} to ${closes ?? "any time"}`}`;
    return axis.place(element("i", [], { className: "window", title }), opens, closes ?? Infinity);
  });
}

// A route's windows lie below its bar, on a line for each stop that has any.
function routeLane(route, axis) {
  const windows = route.rows.map((row) => windowsOf(row, axis)).filter((line) => line.length);
  const pitch = Math.min(3, 36 / windows.length);
  windows.forEach((line, k) => {
    for (const { style } of line) Object.assign(style, { top: `${18 + k * pitch}px`, height: `${0.7 * pitch}px` });
  });
  const bars = [...axis.grid(), ...windows.flat(), ...route.rows.flatMap((row) => barsOf(row, axis))];
  const made = lane([badge(route), route.facts.vehicle ?? ""], bars, { className: "lane whole", onclick: () => pick(route) });
  made.lastChild.style.height = `${21 + pitch * windows.length}px`;
  return made;
}

function stopLane(row, axis) {
  const bars = [...axis.grid(), ...windowsOf(row, axis), ...barsOf(row, axis)];
  return lane([`${numberOf(row)} ${stops.name[row]}`], bars);
}

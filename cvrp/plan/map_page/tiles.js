// The street background. No tile is loaded before the user switches it on.

const OSM_CREDIT = "© OpenStreetMap contributors";
const tiles = new Map();

// OpenStreetMap's tile policy asks for a Referer, which a page that is opened as a file cannot send.
function tilesAreBarred() {
  return location.protocol === "file:" && /^https?:\/\/([^/]+\.)?openstreetmap\.org\//i.test(byId("tiles").value);
}

// Draws the tiles that have arrived, and returns all that the view needs.
function drawTiles(pen, view) {
  const level = Math.max(0, Math.min(19, Math.round(Math.log2(view.scale / 256))));
  const count = 2 ** level;
  const size = view.scale / count;
  const left = view.x * count - view.width / 2 / size;
  const top = view.y * count - view.height / 2 / size;
  const needed = [];
  if (size < 64 || tilesAreBarred()) return needed;
  for (let y = Math.max(0, Math.floor(top)); y < count && y < top + view.height / size; y++) {
    for (let x = Math.floor(left); x < left + view.width / size; x++) {
      const place = { z: level, x: ((x % count) + count) % count, y };
      const src = byId("tiles").value.replace(/\{([zxy])\}/g, (_, name) => place[name]);
      if (!tiles.has(src)) {
        tiles.set(src, element("img", [], { referrerPolicy: "origin", onload: redraw, onerror: redraw, src }));
      }
      const tile = tiles.get(src);
      needed.push(tile);
      if (tile.naturalWidth) pen.drawImage(tile, (x - left) * size, (y - top) * size, size, size);
    }
  }
  pen.fillStyle = "#fff6";
  pen.fillRect(0, 0, view.width, view.height);
  return needed;
}

// OSRM's streets come from OpenStreetMap too, so they get the credit without any tile.
function needsCredit() {
  return byId("streets").checked || routes.some((route) => route.street);
}

function showCredit(needed) {
  let trouble = "";
  if (needed.some((tile) => tile.complete && !tile.naturalWidth)) trouble = "The streets could not be loaded.";
  if (byId("streets").checked && tilesAreBarred()) {
    trouble = "OpenStreetMap gives tiles only to a page that is served. In this file's folder, run "
      + "python -m http.server --bind 127.0.0.1 and open http://127.0.0.1:8000.";
  }
  byId("credit").hidden = !needsCredit();
  if (byId("credit").dataset.trouble === trouble) return;
  const link = { href: "https://www.openstreetmap.org/copyright", target: "_blank", rel: "noopener" };
  byId("credit").replaceChildren(element("div", [trouble]), element("a", [OSM_CREDIT], link));
  byId("credit").dataset.trouble = trouble;
}

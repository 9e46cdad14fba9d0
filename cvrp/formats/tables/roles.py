"""Every role that a column can have in a table of orders, of vehicles or of depots.

A header is *understood* as a role if it has the words of one of the role's spellings, and every
other word is a unit at its end or changes nothing. The order of the words does not matter.
``meanings.py`` applies this table, and ``unused`` asks about the columns that get no role.
"""

from collections.abc import Collection
from typing import NamedTuple

from cvrp.formats.tables import cells
from cvrp.formats.tables.units import COUNTED, LENGTHS, LOAD_UNITS
from cvrp.notation.durations import UNITS

ORDERS, FLEET, DEPOTS = "orders", "fleet", "depots"
ALL = (ORDERS, FLEET, DEPOTS)
AXES = ("x", "y", "lat", "lon")
WINDOW_ROLES = ("opens", "closes", "window")


class Role(NamedTuple):
    """One role. Each of the texts is a list, with commas between its entries.

    Attributes
    ----------
    name
        What ``columns=`` calls it.
    tables
        The tables that can have it.
    fits
        The test that a column's cells must pass.
    spellings
        The headers that state it.
    weak
        Headers that state it only if no other column does. Earlier ones come first.
    beside
        Words that change nothing in a header of this role.
    units
        The units that may end its header.
    hints
        Words that suggest it. It is then offered in a question, and not taken.
    several
        Whether several columns can have it.
    missing
        For what cvrp cannot plan: its name. Such a role only has hints.
    """

    name: str
    tables: Collection[str]
    fits: cells.Test
    spellings: str = ""
    weak: str = ""
    beside: str = ""
    units: Collection[str] = ()
    hints: str = ""
    several: bool = False
    missing: str = ""


# The words that change nothing in any header of a table.
NEUTRAL = {
    ORDERS: "of, total, gesamt, customer, client, cust, store, shop, site, location, stop",
    FLEET: "of, total, vehicle, truck, van, fleet",
    DEPOTS: "of, total, depot, warehouse, hub, site, location",
}
# With one of these words, a column of numbers or of short texts is only information.
INFORMATION = (
    "id, no, nr, number, code, ref, key, name, address, street, zip, postcode, postal, plz, cap, "
    "city, town, country, phone, tel, telefon, mobile, fax, email, contact, driver, fahrer, "
    "manager, make, brand, colour, color, fuel, year, vin, price, value, amount, invoice, balance, "
    "payment, tax, discount, charge, fee, cash, eur, "
    "credit, note, comment, remark, instruction, description"
)

# With one of these, a column of the orders may state a limit, though it has no role.
LIMITS = (
    "max, limit, capacity, restriction, restricted, precedence, cold, chilled, frozen, "
    "refrigerated, temperature, hazmat, hazardous, adr, tail lift, lift gate"
)

_ID = "id, code, no, nr, number"
_MEASURES = ", ".join(["volume, vol, cube, volumen", *COUNTED, *LOAD_UNITS])
_WEIGHTS = "weight, wt, wgt, wght, mass, load, peso, poids, gewicht"
_AMOUNTS = "quantity, qty, quantita, quantite, cantidad, menge"
LOADS = f"{_MEASURES}, {_WEIGHTS}, {_AMOUNTS}"
_LOAD_UNITS = (*LOAD_UNITS, *COUNTED)
_DEPOT = "depot, warehouse, hub"
_WINDOW = "time, date, hours, window, tw, slot"
_DELIVERY = f"{_WINDOW}, delivery, deliver, delivered, visit, service, arrival, arrive, franja"
_WORK = f"{_WINDOW}, shift, work, working, available, availability, operating"
_MONEY = "cost, rate, price, wage, eur, kosten, costo, cout"
_PER_LENGTH = ", ".join(f"{m} {unit}" for m in _MONEY.split(", ") for unit in LENGTHS)
_PER_TIME = ", ".join(f"{m} {unit}" for m in _MONEY.split(", ") for unit in UNITS if unit != "m")
_COORDINATES = {
    "x": ("x, xcoord, xpos, coordx, posx", "easting, east"),
    "y": ("y, ycoord, ypos, coordy, posy", "northing, north"),
    "lat": ("lat, latitude, latitudine, latitud, breitengrad", "breite"),
    "lon": ("lon, lng, long, longitude, longitudine, longitud, langengrad", "lange"),
}
_POSITION = "position, coordinate, coord, location, gps, geo, point, wkt, lat lon, lat lng, x y"


def _place(prefix: str, tables: Collection[str], owners: str = "", beside: str = "") -> list[Role]:
    """The roles of one place. Each header needs one of the words in ``owners``, if it has any."""

    def owned(texts: str) -> str:
        pairs = ((owner, text) for owner in owners.split(", ") for text in texts.split(", "))
        return ", ".join(f"{owner} {text}" for owner, text in pairs)

    beside, units = f"{beside}, coordinate, coord, position, gps, geo", (*LENGTHS, "deg", "degree")
    return [
        Role(prefix + axis, tables, cells.numbers, owned(own), owned(weak), beside, units, own)
        for axis, (own, weak) in _COORDINATES.items()
    ] + [Role(f"{prefix}position", tables, cells.places, weak=owned(_POSITION), beside=beside)]


def _name(table: str, nouns: str) -> Role:
    """A name restricts nothing, so a word that suggests one is enough to take it."""
    own, weak = "name, nome, nom, nombre, naam", f"{nouns}, place, {_ID}, address, city"
    beside, hints = "order, node, licence, license", f"name, {_ID}, ref, key"
    return Role("name", [table], cells.anything, own, weak, beside, hints=hints, several=True)


ROLES = [
    # Where a header is understood in two ways, the first role that its cells fit counts.
    *_place("", [ORDERS], beside="delivery, dropoff, drop, destination, dest, ship, to, node"),
    *_place("depot_", [ORDERS], owners=_DEPOT),
    *_place("", [FLEET], beside=f"start, home, location, {_DEPOT}"),
    *_place("end_", [FLEET], owners="end, finish, return", beside=f"location, {_DEPOT}"),
    *_place("", [DEPOTS]),
    Role(
        "demand",
        [ORDERS],
        cells.numbers,
        "demand, domanda, demande, demanda, nachfrage, bedarf",
        weak=f"{LOADS}, q, dem",
        beside=f"order, ordered, delivery, liefer, ship, daily, gross, count, load, {_AMOUNTS}",
        units=(*_LOAD_UNITS, "weight", "volume"),
        several=True,
    ),
    Role(
        "pickup",
        [ORDERS],
        cells.numbers,
        "pickup, pick up, backhaul",
        beside=f"demand, {LOADS}",
        hints="pickup, pick up, backhaul, return, collect, collection",
        several=True,
    ),
    Role(
        "capacity",
        [FLEET],
        cells.numbers,
        "capacity, cap, capacita, capacite, capacidad, kapazitat, payload, nutzlast, portata, "
        + ", ".join(f"max {own}" for own in f"{LOADS}, stop, order, drop, task, job".split(", ")),
        weak=_MEASURES,
        beside=f"max, {LOADS}",
        hints=f"capacity, cap, payload, {LOADS}",
        several=True,
    ),
    Role(
        "window",
        [ORDERS],
        cells.spans,
        "window, tw, slot, opening hours, zeitfenster, orario, franja, fascia, ventana, creneau",
        weak="time, hours, open, opening, horario, horaire",
        beside=f"{_DELIVERY}, liefer, opening",
        units=UNITS,
    ),
    Role(
        "window",
        [FLEET, DEPOTS],
        cells.spans,
        weak="window, tw, hours, shift, opening, open, time, availability",
        beside=f"{_WORK}, opening",
        units=UNITS,
    ),
    Role(
        "finish",
        [ORDERS],
        cells.times_or_numbers,
        "finish by",
        units=UNITS,
        hints="max end, latest end, finish, complete, completion, done",
    ),
    Role(
        "opens",
        [ORDERS],
        cells.times_or_numbers,
        "open, opening, earliest, earliest start, ready, not before, no earlier than",
        weak="start, begin, from, after, early, inicio, desde, inizio, dalle, von, ab, debut",
        beside=f"{_DELIVERY}, at, from",
        units=UNITS,
        hints="open, opening, earliest, early, start, begin, ready, after",
    ),
    Role(
        "closes",
        [ORDERS],
        cells.times_or_numbers,
        "close, closing, latest, latest start, due, deadline, not after, no later than",
        weak="end, to, by, before, until, till, late, fin, hasta, fine, alle, bis, entro",
        beside=f"{_DELIVERY}, at, by, to, be, open",
        units=UNITS,
        hints="close, closing, latest, late, end, due, deadline, before, until, window, tw, time",
    ),
    Role(
        "opens",
        [FLEET, DEPOTS],
        cells.times_or_numbers,
        "open, opening, earliest, start time, shift start",
        weak="start, begin, from",
        beside=f"{_WORK}, start, departure, from",
        units=UNITS,
    ),
    Role(
        "closes",
        [FLEET, DEPOTS],
        cells.times_or_numbers,
        "close, closing, latest, end time, shift end",
        weak="end, finish, to, until",
        beside=f"{_WORK}, end, return, to, open",
        units=UNITS,
    ),
    Role(
        "date",
        ALL,
        cells.days,
        "date, datum, fecha, delivery day",
        weak="day, weekday, day of week",
        beside="delivery, liefer, ship, service, visit, shift, work, working",
    ),
    Role(
        "service",
        [ORDERS],
        cells.durations_or_numbers,
        "service, svc, unload, unloading, dwell, standzeit, entladezeit, sosta, scarico, servizio, "
        "servicio, stop time, stop duration, visit duration, handling time",
        weak="duration, duree, dauer, minutes",
        beside="delivery, time, duration, zeit, tempo, temps, tiempo, di, de, at, per, estimated",
        units=UNITS,
        hints="service, unload, unloading, dwell, duration, dauer, handling, wait, waiting",
    ),
    Role(
        "loading",
        [ORDERS, DEPOTS],
        cells.durations_or_numbers,
        "loading, load time, ladezeit, beladezeit, chargement",
        weak="service",
        beside="time, duration",
        units=UNITS,
    ),
    Role(
        "prize",
        [ORDERS],
        cells.numbers,
        "prize, penalty",
        beside="drop, skip, unserved, eur",
        hints="prize, penalty",
    ),
    Role(
        "needs",
        [ORDERS],
        cells.anything,
        "need, skill, require, requirement",
        beside="required, needed",
        hints="need, skill, require, equipment",
    ),
    Role(
        "vehicle",
        [ORDERS],
        cells.anything,
        "vehicle, truck, fahrzeug, veicolo, vehicule, vehiculo",
        beside=f"assigned, type, name, {_ID}",
    ),
    Role("returns", [FLEET], cells.flags, "return, round trip", beside=f"to, {_DEPOT}, base"),
    Role("depot", [ORDERS], cells.anything, "depot", beside=f"is, name, {_ID}"),
    Role(
        "depot",
        [FLEET],
        cells.anything,
        f"{_DEPOT}, base",
        weak="start, home, location, site",
        beside=f"start, starting, home, at, name, location, {_ID}",
    ),
    Role(
        "end",
        [FLEET],
        cells.anything,
        weak="end, ending, finish, return depot",
        beside=f"at, name, location, {_DEPOT}, {_ID}",
    ),
    Role("available", [FLEET], cells.states, "available, availability, active", beside="is"),
    Role(
        "count",
        [FLEET],
        cells.numbers,
        "count, quantity, qty, anzahl, how many, available",
        beside="available",
        hints="count, amount",
    ),
    Role("count", [DEPOTS], cells.numbers, hints="vehicle, truck, van"),
    Role(
        "distance_cost",
        [FLEET],
        cells.numbers,
        f"{_PER_LENGTH}, distance cost, variable cost",
        beside=f"per, distance, variable, {_MONEY}",
        hints="per km, per mile",
    ),
    Role(
        "hourly_cost",
        [FLEET],
        cells.numbers,
        f"{_PER_TIME}, hourly rate, hourly cost, hourly wage",
        beside=f"per, driver, {_MONEY}",
        hints="per hour, hourly",
    ),
    Role(
        "fixed_cost",
        [FLEET],
        cells.numbers,
        "fixed cost, fix cost, fix kosten, startup cost, daily cost, cost per day",
        beside="eur",
        hints="cost, rate, wage, kosten, costo, cout",
    ),
    Role(
        "max_length",
        [FLEET],
        cells.numbers,
        "max length, max distance, max km, max mile, range, distance limit",
        beside="route, max",
        units=LENGTHS,
        hints="range, distance, km",
    ),
    Role(
        "shift",
        [FLEET],
        cells.durations_or_numbers,
        "shift, max duration, max hours, working time, working hours, work hours",
        beside="max, route, tour, work, working, length, duration, limit, time",
        units=UNITS,
        hints="shift, duration, hours, time",
    ),
    Role(
        "speed",
        [FLEET],
        cells.numbers,
        "speed",
        beside="average, avg, per",
        units=(*LENGTHS, "h", "hour", "kmh", "kph", "mph"),
    ),
    Role("skills", [FLEET], cells.anything, "skill, equipment, feature, capabilities"),
    Role(
        "type",
        [ORDERS],
        cells.anything,
        "type, tipo, typ",
        weak="kind, role, category",
        beside="order, node, job, task",
        several=True,
    ),
    Role("type", [FLEET], cells.anything, "type, tipo, typ", weak="class, category, kind, model"),
    _name(
        ORDERS, "customer, client, cliente, kunde, label, location, store, shop, site, stop, node"
    ),
    _name(FLEET, "vehicle, truck, van, fahrzeug, plate, registration"),
    _name(DEPOTS, f"{_DEPOT}, location, site"),
    Role(
        "other",
        ALL,
        cells.anything,
        "created, updated, modified, paid, placed, invoice date, timezone, time zone, odometer, "
        "note, comment, remark",
        beside="order, at, on, date, time, last, delivery",
        units=LENGTHS,
        several=True,
    ),
]


def _missing(what: str, tables: Collection[str], hints: str, fits: cells.Test) -> Role:
    return Role("other", tables, fits, hints=hints, missing=what)


PAIRS, SEVERAL_WINDOWS = "paired pickups and deliveries", "several time windows for an order"
OPEN_ENDS = "routes of which only some return"
SPEEDS, PRIORITIES = "a speed for each vehicle", "priorities"
MISSING = [
    _missing(PAIRS, [ORDERS], "pair, paired, partner, sibling, pickup index", cells.repeats),
    _missing("breaks", ALL, "break, lunch, pause, rest", cells.quantities),
    _missing("several trips", ALL, "trip, tours, reload", cells.quantities),
    _missing("several trips", [FLEET], "reload", cells.anything),
    _missing("release times", [ORDERS], "release, released", cells.quantities),
    _missing("setup times", [ORDERS], "setup, set up, parking", cells.durations_or_numbers),
    _missing("groups of which one order is served", [ORDERS], "one of", cells.anything),
    _missing(PRIORITIES, [ORDERS], "priority, prio", cells.anything),
    _missing(SPEEDS, [FLEET], "speed, profile, kmh, mph", cells.anything),
    _missing("a limit on driving time", [FLEET], "driving, travel time", cells.quantities),
    _missing(OPEN_ENDS, [FLEET], "return, open route", cells.flags),
]

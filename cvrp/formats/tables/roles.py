"""Every role that a column can have in a table of orders, of vehicles or of depots.

A header is *understood* as a role if it has the words of one of the role's spellings, and every
other word is a unit at its end or changes nothing. The order of the words does not matter.
``meanings.py`` applies this table, and ``unused`` asks about the columns that get no role.
"""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any, NamedTuple

from cvrp.formats.tables import cells
from cvrp.formats.tables.units import COUNTED, LENGTHS, LOAD_UNITS
from cvrp.notation.durations import UNITS

ORDERS, FLEET, DEPOTS = "orders", "fleet", "depots"
ALL = (ORDERS, FLEET, DEPOTS)
AXES = ("x", "y", "lat", "lon")
# The roles that state spans of time: the start, the end, and both in one cell.
WINDOW_ROLES = ("opens", "closes", "window")
CLOSED_ROLES = ("closed_from", "closed_to", "closed")
BREAK_ROLES = ("break_opens", "break_closes", "break_window")
# Where one row states a pair, its pickup has these roles and those of a place, after the prefix.
PICKUP, OF_EACH_END = "pickup_", (*WINDOW_ROLES, "date", "service", "setup")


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
    numbered
        Whether columns such as ``window 1`` and ``window 2`` can have it.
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
    numbered: bool = False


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
    "refrigerated, temperature, hazmat, hazardous, adr, tail lift, lift gate, "
    "trip, trips, reload, break"
)
# The words for the two ends of a pair.
PICKUPS = "pickup, pick up, collection, origin"
DELIVERIES = "delivery, dropoff, drop, drop off, destination, dest"

_ID = "id, code, no, nr, number"
_MEASURES = ", ".join(["volume, vol, cube, volumen", *COUNTED, *LOAD_UNITS])
_WEIGHTS = "weight, wt, wgt, wght, mass, load, peso, poids, gewicht"
_AMOUNTS = "quantity, qty, quantita, quantite, cantidad, menge"
LOADS = f"{_MEASURES}, {_WEIGHTS}, {_AMOUNTS}"
_LOAD_UNITS = (*LOAD_UNITS, *COUNTED)
_DEPOT = "depot, warehouse, hub"
_WINDOW = "time, date, hours, window, tw, slot"
_DELIVERY = f"{_WINDOW}, {DELIVERIES}, deliver, delivered, visit, service, arrival, arrive, franja"
_WORK = f"{_WINDOW}, shift, work, working, available, availability, operating"
_BREAKS, _BREAK = "break, lunch, pause, rest, pausa", "break, lunch, driver, meal, time"
_TIME = "time, duration, zeit, tempo, temps, tiempo"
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


def _owned(owners: str, texts: str) -> str:
    """Each of the texts with each of the words in ``owners``."""
    pairs = ((owner, text) for owner in owners.split(", ") for text in texts.split(", ") if text)
    return ", ".join(f"{owner} {text}" for owner, text in pairs)


def _place(prefix: str, tables: Collection[str], owners: str = "", beside: str = "") -> list[Role]:
    """The roles of one place. Each header needs one of the words in ``owners``, if it has any."""
    owned = partial(_owned, owners)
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


def _of_pickup(role: Role) -> Role:
    own, weak = (_owned(PICKUPS, texts) for texts in (role.spellings, role.weak))
    return role._replace(name=PICKUP + role.name, spellings=own, weak=weak, hints="")


def _span(names: Sequence[str], table: str, words: str, beside: str) -> list[Role]:
    """The three roles of a span of time whose headers have one of these words."""
    ends = ("start, begin, from, earliest", "end, finish, to, until, latest, by")
    shared: dict[str, Any] = {"beside": f"{beside}, window, tw", "units": UNITS, "numbered": True}
    return [
        Role(names[2], [table], cells.spans, words, hints=f"{words}, {_BREAKS}", **shared),
        *(
            Role(name, [table], cells.times_or_numbers, _owned(words, end), **shared)
            for name, end in zip(names, ends, strict=False)
        ),
    ]


ROLES = [
    # Where a header is understood in two ways, the first role that its cells fit counts.
    *_place("", [ORDERS], beside=f"{DELIVERIES}, ship, to, node"),
    *_place(PICKUP, [ORDERS], owners=f"{PICKUPS}, from"),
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
        + _owned("max", LOADS),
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
        numbered=True,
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
        numbered=True,
    ),
    Role(
        "closes",
        [ORDERS],
        cells.times_or_numbers,
        "close, closing, latest, latest start, deadline, not after, no later than",
        weak="end, to, by, before, until, till, late, fin, hasta, fine, alle, bis, entro",
        beside=f"{_DELIVERY}, at, by, to, be, open",
        units=UNITS,
        hints="close, closing, latest, late, end, due, deadline, before, until, window, tw, time",
        numbered=True,
    ),
    # Without a time of day, a due date may be that of an invoice.
    Role(
        "closes",
        [ORDERS],
        cells.without_dates,
        "due",
        "",
        f"{_DELIVERY}, at, by",
        UNITS,
        numbered=True,
    ),
    *_span(
        CLOSED_ROLES,
        ORDERS,
        "closed, geschlossen, chiuso, ferme, cerrado, lunch break",
        f"{_BREAK}, for, between, hours",
    ),
    Role(
        "release",
        [ORDERS],
        cells.times_or_numbers,
        "release, released, goods ready, goods available, ready depot, available depot",
        beside="time, date, at, from, order, goods",
        units=UNITS,
        hints="release, released",
    ),
    Role(
        "break_time",
        [FLEET],
        cells.durations_or_short_times,
        _BREAKS,
        beside=f"{_BREAK}, {_TIME}, length, dauer",
        units=UNITS,
        hints=_BREAKS,
        numbered=True,
    ),
    *_span(BREAK_ROLES, FLEET, _BREAKS, f"{_BREAK}, start, between"),
    Role("break_opens", [FLEET], cells.times, _BREAKS, beside=f"{_BREAK}, at", numbered=True),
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
        beside=f"{DELIVERIES}, liefer, ship, service, visit, shift, work, working",
    ),
    Role(
        "service",
        [ORDERS],
        cells.durations_or_numbers,
        "service, svc, unload, unloading, dwell, standzeit, entladezeit, sosta, scarico, servizio, "
        "servicio, stop time, stop duration, visit duration, handling time",
        weak="duration, duree, dauer, minutes",
        beside=f"{DELIVERIES}, {_TIME}, di, de, at, per, estimated",
        units=UNITS,
        hints="service, unload, unloading, dwell, duration, dauer, handling, wait, waiting",
    ),
    Role(
        "setup",
        [ORDERS],
        cells.durations_or_numbers,
        "setup, set up, rustzeit",
        weak="parking",
        beside=f"{DELIVERIES}, {_TIME}",
        units=UNITS,
        hints="setup, set up, parking",
    ),
    # Their headers are those of the service and the setup, with the name of a vehicle.
    Role("service_by_type", [ORDERS], cells.durations_or_numbers, several=True),
    Role("setup_by_type", [ORDERS], cells.durations_or_numbers, several=True),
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
        "priority",
        [ORDERS],
        cells.anything,
        "priority, prio, prioritat, priorita, priorite, prioridad",
        beside="order, delivery, level",
        hints="priority, prio",
    ),
    Role(
        "one_of",
        [ORDERS],
        cells.anything,
        "one of, alternative group, exclusive group",
        beside=f"group, {_ID}",
        hints="one of",
    ),
    Role("one_of", [ORDERS], cells.repeats, hints="alternative"),
    Role("shipment", [ORDERS], cells.anything, "shipment, pair, sendung", beside=f"ref, {_ID}"),
    Role("shipment", [ORDERS], cells.repeats, weak="request, consignment", beside=f"ref, {_ID}"),
    Role(
        f"{PICKUP}place",
        [ORDERS],
        cells.anything,
        weak=_owned(f"{PICKUPS}, from", "name, address, place, location, postcode, zip, id, code"),
        several=True,
    ),
    Role(f"{PICKUP}place", [ORDERS], cells.names, weak=f"{PICKUPS}, from", several=True),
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
    Role(
        "returns",
        [FLEET],
        cells.flags,
        "return, round trip, end at depot",
        beside=f"to, at, {_DEPOT}, base",
    ),
    Role("starts", [FLEET], cells.flags, "start at depot, start from depot"),
    Role(
        "trips",
        [FLEET],
        cells.numbers,
        "trips, tours, touren, max trip, reloads, max reload",
        beside="max, count, number, per, day, daily, allowed",
        hints="trips, trip, tours",
    ),
    Role(
        "reload_at",
        [FLEET],
        cells.anything,
        _owned("reload, refill", "at, depot, location, point, station") + ", dump",
        beside=f"at, name, {_DEPOT}, {_ID}",
    ),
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
        "max_stops",
        [FLEET],
        cells.numbers,
        _owned("max, limit", "stop, order, drop, task, job, visit, customer, deliveries"),
        beside="count, number, per, route, day",
        hints="stop, task",
    ),
    Role(
        "max_driving",
        [FLEET],
        cells.durations_or_numbers,
        _owned("driving, drive, travel", "max, limit, time, hours") + ", lenkzeit",
        beside=f"max, limit, daily, per, day, {_TIME}",
        units=UNITS,
        hints="driving, travel time",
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
        "speed, geschwindigkeit, velocita, vitesse, velocidad",
        beside="average, avg, per",
        units=(*LENGTHS, "h", "hour", "kmh", "kph", "mph"),
        hints="speed, kmh, kph, mph",
    ),
    Role("profile", [FLEET], cells.anything, "profile, profil", beside="routing, road, name"),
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
ROLES += [_of_pickup(own) for own in ROLES if ORDERS in own.tables and own.name in OF_EACH_END]

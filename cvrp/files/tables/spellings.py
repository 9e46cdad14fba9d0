"""What the header of a column means."""

import re
import unicodedata

# How loosely a header names its role. A column counts only where none is less loose.
CHOSEN, OWN, OWN_WITHIN, LOOSE, LOOSE_WITHIN, VAGUE = range(-1, 5)

AXES = ("x", "y", "lat", "lon")
WINDOW_ROLES = ("opens", "closes", "window")

# For each role: its own spellings, then looser ones.
_SPELLINGS = {
    "name": (
        "name customername clientname locationname storename nome nom nombre naam",
        "customer client cliente kunde label location store shop site stop place "
        "id customerid clientid custid custno customerno customernumber locationid stopid "
        "node nodeid code no nr number address city",
    ),
    "x": ("x xcoord xcoordinate xcoords coordx coordinatex xpos posx xposition", "easting east"),
    "y": ("y ycoord ycoordinate ycoords coordy coordinatey ypos posy yposition", "northing north"),
    "lat": ("lat latitude latitudine latitud breite breitengrad gpslat", ""),
    "lon": ("lon lng long longitude longitudine longitud langengrad gpslon gpslng", "lange"),
    "demand": (
        "demand demands customerdemand domanda demande demanda nachfrage bedarf",
        "quantity qty q load weight volume amount units pallets parcels packages boxes kg "
        "crates orderquantity orderqty ordersize delivery dem quantita quantite cantidad menge "
        "peso poids gewicht",
    ),
    "is_depot": ("depot isdepot", ""),
    "type": ("type kind role category nodetype locationtype stoptype tipo typ", ""),
    "vehicle": (
        "vehicle vehicleid vehiclename vehicletype truck truckid trucktype assignedvehicle "
        "fahrzeug veicolo vehicule vehiculo",
        "",
    ),
    "needs": ("needs need skills skill requiredskills requiredskill requires requirements", ""),
    "prize": ("prize prizes penalty droppenalty skippenalty unservedpenalty", ""),
    "date": ("deliverydate date shipdate servicedate lieferdatum datum fecha", ""),
}
_ROLES = {
    spelling: (role, looseness)
    for role, tiers in _SPELLINGS.items()
    for looseness, tier in zip((OWN, LOOSE), tiers, strict=True)
    for spelling in tier.split()
} | {"size": ("demand", LOOSE_WITHIN)}

# Words that give a role to a longer header, such as Demand_Crates. The first that fits counts.
_WITHIN = [
    ("lat", OWN_WITHIN, "lat|latitude"),
    ("lon", OWN_WITHIN, "lon|lng|long|longitude"),
    ("x", LOOSE_WITHIN, "^x|x$|easting"),
    ("y", LOOSE_WITHIN, "^y|y$|northing"),
    ("demand", OWN_WITHIN, r"\w*(demand|domanda|nachfrage|bedarf)\w*"),
    (
        "demand",
        LOOSE_WITHIN,
        "quantity|qty|load|weight|volume|units|pallets?|parcels|packages|boxes|crates|cases|"
        r"cartons|totes|quantita|quantite|cantidad|\w*menge|peso|poids|\w*gewicht",
    ),
    ("type", LOOSE_WITHIN, "type$"),
    ("name", LOOSE_WITHIN, "name"),
    ("name", VAGUE, "id|code|no|nr|number|ref|key"),
    ("demand", VAGUE, "wt|wts|wgt|wght|vol|cube|cbm|qnty|qte|qta|plts?|pkgs?|ctns?"),
]
# A coordinate with one of these words is that of the order's depot.
_OF_DEPOT = re.compile(r"\b(depot|warehouse|hub|dc|plant|origin|pick ?up)\b")
_POSITION_HEADER = re.compile(
    r"\b(coords?|coordinates?|position|location|gps|geo\w*|point|wkt|lat|lon|lng"
    r"|latl\w+|l\w+lat)\b|^x ?y$"
)
_DEGREE = r"([-+]?\d+(?:\.\d+|,\d{3,})?)"
# Two coordinates in one cell. The first group is set for well-known text, which has x first.
POSITION = re.compile(
    rf"(point)? ?[(\[]? ?{_DEGREE}(?: ?[,;/] ?| ){_DEGREE} ?[)\]]?", re.IGNORECASE
)
# Beside these words, a header is about something else than what a customer gets.
_NOT_A_DEMAND = re.compile(
    r"\b(id|code|name|point|node|type|class|date|time|zone|price|cost|per unit|unit|max|min|limit"
    r"|capacity|vehicle|truck|pick ?ups?|backhauls?|returns?|returned|std|sd|variance|rank)\b"
)
_MOST_WORDS = 6
_UNITS = {
    "kg",
    "kgs",
    "g",
    "t",
    "lb",
    "lbs",
    "l",
    "m",
    "km",
    "m3",
    "deg",
    "degrees",
    "units",
    "pcs",
}
_LOAD_UNITS = {*_UNITS, "pallets", "parcels", "packages", "boxes", "crates", "cases", "cartons"}
_OPENING = re.compile(r"[(\[\uff08\uff3b]")  # The last two are the full-width brackets.


def words(header: str) -> list[str]:
    """Lower case without accents, punctuation or a unit: 'Quantità (kg)' gives ['quantita']."""
    text = unicodedata.normalize("NFKD", re.sub("(?<=[a-z])(?=[A-Z])", " ", header[:200]))
    text = re.sub(r"(?<=.)[(\[].*?[)\]]|[\u0300-\u036f]", "", text.casefold())
    found = re.findall(r"[^\W_]+", text)
    while len(found) > 1 and found[-1] in {*_UNITS, "in"}:
        found.pop()
    return found


def all_words(header: str) -> list[str]:
    """The same, with any unit: 'Service (min)' gives ['service', 'min']."""
    return words(_OPENING.sub(" ", header[:190]) + " end")[:-1]


def load_unit(header: str) -> str:
    """The unit that a demand's header states, as in 'Weight (kg)' or 'Pallets'; else nothing."""
    if bracketed := re.search(
        r"[(\[]\s*([^\s)\]]{1,12})\s*[)\]]", unicodedata.normalize("NFKC", header)
    ):
        return bracketed[1]
    return next((word for word in reversed(all_words(header)) if word in _LOAD_UNITS), "")


def meaning(header: str) -> tuple[str, int] | None:
    """A header's role, and how loosely it is spelled."""
    own = words(header)
    if (whole := _ROLES.get("".join(own))) or len(own) > _MOST_WORDS:
        return whole
    # A unit in brackets may be all that shows the role: Order (pallets).
    for text in (" ".join(own), " ".join(words(_OPENING.sub(" ", header)))):
        for role, looseness, forms in _WITHIN:
            barred = role == "demand" and _NOT_A_DEMAND.search(text)
            if not barred and re.search(rf"\b({forms})\b", text):
                is_depots = role in AXES and _OF_DEPOT.search(text)
                return "depot_" * bool(is_depots) + role, looseness
    return None


def coordinates_of(position: re.Match[str]) -> tuple[float, ...]:
    """The two numbers of a match of ``POSITION``, in the order in which they are written."""
    return tuple(float(number.replace(",", ".")) for number in position.groups()[1:])


def position_role(header: str) -> str | None:
    """The role of a column whose cells hold two coordinates, if its header suits that."""
    if not _POSITION_HEADER.search(text := " ".join(all_words(header))):
        return None
    return "depot_position" if _OF_DEPOT.search(text) else "position"


def could_be_load(header: str) -> bool:
    """Whether a header has no word that rules out a load, such as ``price`` or ``id``."""
    return not _NOT_A_DEMAND.search(" ".join(words(header)))

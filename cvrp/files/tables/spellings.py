"""What the header of a column means."""

import re
import unicodedata

# For each role: its own spellings, then looser ones, which count only where those are absent.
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
        "quantity qty q load weight volume amount size units pallets parcels packages boxes kg "
        "crates orderquantity orderqty ordersize delivery dem quantita quantite cantidad menge "
        "peso poids gewicht",
    ),
    "is_depot": ("depot isdepot", ""),
    "type": ("type kind role category nodetype locationtype stoptype tipo typ", ""),
    "fleet": ("vehicletype vehiclecapacity trucktype truckcapacity", ""),
}
_ROLES = {
    spelling: (role, looseness)
    for role, tiers in _SPELLINGS.items()
    for looseness, tier in enumerate(tiers)
    for spelling in tier.split()
}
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

_NOT_MODELLED = {
    "time windows": re.compile(
        r".*window.*|tw|tw(start|end|open|close|early|late|from|to|begin|min|max)|deadline"
        r"|(ready|due|earliest|latest|open|opening|close|closing|release)(time|date|arrival)?"
        r"|(start|end)time|time(start|end|from|to)|opens|closes|openinghours"
    ),
    "pickups": re.compile(r"(pickups?|backhauls?)(demand|quantity|qty|amount|load|weight)?"),
}


def simplified(header: str) -> str:
    """Lower case without accents, punctuation or a unit: 'Quantità (kg)' gives 'quantita'."""
    text = unicodedata.normalize("NFKD", header[:200].casefold())
    text = re.sub(r"(?<=.)[(\[].*?[)\]]|[\u0300-\u036f]", "", text)
    words = re.findall(r"[^\W_]+", text)
    while len(words) > 1 and words[-1] in {*_UNITS, "in"}:
        words.pop()
    return "".join(words)


def meaning(header: str) -> tuple[str, int] | None:
    """A header's role, and how loosely it is spelled."""
    return _ROLES.get(simplified(header))


def unmodelled_feature(header: str) -> str | None:
    """What a column stands for, if the model cannot honour it."""
    word = simplified(header)
    return next((name for name, form in _NOT_MODELLED.items() if form.fullmatch(word)), None)

"""The settings under which a file is read."""

import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from cvrp.errors import (
    InputError,
    require_choice,
    require_flag,
    require_not_negative,
    require_positive,
    require_whole,
    unknown,
)
from cvrp.files.tables.header import parse_columns
from cvrp.files.tables.notation import MARKS
from cvrp.files.text import require_encoding
from cvrp.model.arrays import plain
from cvrp.model.distances import ROUNDINGS
from cvrp.model.durations import as_minutes
from cvrp.model.shift import require_shift_keys


@dataclass(frozen=True)
class Reading:
    """The settings that change the problem a file states. None leaves the default."""

    rounding: str | None = None
    max_vehicles: int | str | None = None
    capacity: float | None = None
    distances: str | None = None
    columns: str | None = None
    sheet: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    shift: float | None = None  # Minutes, as is ``service``.
    speed: float | None = None
    service: float | None = None
    max_length: float | None = None
    open_routes: bool | None = None
    vehicle_cost: float | None = None

    def __post_init__(self) -> None:
        if self.rounding is not None:
            require_choice("rounding", self.rounding, ROUNDINGS)
        if isinstance(self.max_vehicles, str):
            require_choice("max_vehicles", self.max_vehicles, ("free", "fewest", "reference"))
        elif self.max_vehicles is not None:
            require_whole("max_vehicles", self.max_vehicles, least=1)
        if self.capacity is not None:
            require_positive("capacity", self.capacity)
        if self.decimal is not None:
            require_choice("decimal", self.decimal, MARKS)
        for key in TEXT_SETTINGS:
            if (value := getattr(self, key)) is not None:
                vars(self)[key] = str(value)
        if self.columns is not None:
            parse_columns(self.columns)
        if self.encoding is not None:
            require_encoding(self.encoding)
        self._accept_day()

    def _accept_day(self) -> None:
        """Normalise the keys of a delivery day, so that ``8h`` and ``480`` give the same label."""
        state = vars(self)
        for key in ("shift", "service"):
            if state[key] is not None:
                state[key] = as_minutes(key, state[key])
        for key in ("shift", "speed", "max_length"):
            if state[key] is not None:
                require_positive(key, state[key])
                state[key] = plain(state[key])
        if self.vehicle_cost is not None:
            require_not_negative("vehicle_cost", self.vehicle_cost)
            state["vehicle_cost"] = plain(self.vehicle_cost)
        if self.open_routes is not None:
            state["open_routes"] = require_flag("open_routes", self.open_routes)
        require_shift_keys(self.shift, self.speed, self.max_length)

    @classmethod
    def from_text(cls, settings: Mapping[str, str]) -> "Reading":
        """From values as they are typed or stored."""
        return cls(**{key: typed_setting(key, text) for key, text in settings.items()})

    @property
    def matrix_path(self) -> Path | None:
        return None if self.distances is None else Path(self.distances).expanduser()


SETTINGS = tuple(field.name for field in fields(Reading))
TEXT_SETTINGS = ("distances", "columns", "sheet", "encoding")
DAY_SETTINGS = ("shift", "speed", "service", "max_length", "open_routes", "vehicle_cost")


def typed_setting(key: str, text: str) -> Any:
    """The value of a setting that is typed or stored as text."""
    if key == "open_routes":
        return {"true": True, "false": False}.get(text.lower(), text)
    with suppress(ValueError):
        if key in ("shift", "service"):
            return as_minutes(key, text)
        if key not in TEXT_SETTINGS:
            return plain(float(text))
    return text


def plain_settings(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """The arguments of a Python call, as the command line would give them."""
    settings = dict(arguments)
    for key in settings.keys() - SETTINGS:
        raise unknown("argument", key, SETTINGS)
    if "columns" in settings:
        settings["columns"] = columns_text(settings["columns"])
    if (distances := settings.get("distances")) is not None:
        if not isinstance(distances, str | os.PathLike):
            raise InputError("distances must be a path here; cvrp.read takes arrays and frames")
        settings["distances"] = os.fspath(distances)
    return settings


def columns_text(columns: str | Mapping[str, str] | None) -> str | None:
    if isinstance(columns, Mapping):
        columns = ",".join(f"{role}:{header}" for role, header in columns.items())
    return columns or None

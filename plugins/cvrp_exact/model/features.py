"""Which features the exact methods state, which they drop, and under which they give no bound."""

import numpy as np

from cvrp import General, Instance

_STATED = {
    *("windows", "durations", "fleet", "depots", "dimensions", "backhauls", "skills", "prizes"),
    *("closed_roads", "profiles", "service_by_type", "max_driving", "max_stops", "open_ends"),
    "rates",
}
# Without one of these, every solution stays feasible and costs no more.
_DROPPED = {
    "pairs": "the order and the loads of pairs",
    "releases": "release times",
    "several_windows": "the time between a customer's windows",
    "breaks": "breaks",
    "groups": "the need to serve one of each group",
    "rules": "rules",
}
HANDLED = frozenset({*_STATED, *_DROPPED, "pickups", "setup", "trips", "unserved", "priorities"})


def relaxed_features(instance: Instance) -> list[str]:
    """In words, what an instance has and its ``Problem`` lacks."""
    general, vehicles = instance.general, instance.general.vehicles
    delivers, picks_up = general.deliveries.any(axis=1), general.pickups.any(axis=1)
    may_wait = vehicles["first_start"] < general.windows[:, 0].max()
    partly = {
        "the load of deliveries and pickups together": (delivers & picks_up).any()
        or (delivers.any() and picks_up.any() and not general.backhauls),
        "setup times at shared places": "setup" in instance.features
        and (certain_setups(general) != general.setup_by_type)[:, 1:].any(),
        "the cost of waiting": vehicles["time_cost"][may_wait].any(),
    }
    dropped = [words for name, words in _DROPPED.items() if name in instance.features]
    return dropped + [words for words, is_dropped in partly.items() if is_dropped]


def why_no_bound(instance: Instance) -> str | None:
    """Why a solution of the instance may cost less than any of its ``Problem``, or None."""
    for name, rule in instance.prepared_rules.items():
        if callable(getattr(rule, "cost", None)):
            return f"the rule {name} adds a cost that it cannot bound"
    if "trips" in instance.features:
        return "its routes have one trip, and several trips may cost less"
    return None


def certain_setups(general: General) -> np.ndarray:
    """For each vehicle type, the setup times that no route saves, as their place is not shared."""
    is_alone = np.bincount(general.locations)[general.locations] == 1
    return np.asarray(general.setup_by_type * is_alone[: len(general.service)])

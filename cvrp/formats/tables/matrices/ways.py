"""``find_travel``, the one call by which the reader of a day gets its checked matrices."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cvrp.formats.questions import OpenQuestionsError
from cvrp.formats.tables.keys import Keys
from cvrp.formats.tables.matrices import checks
from cvrp.formats.tables.matrices.answers import Answers
from cvrp.formats.tables.matrices.labels import Naming
from cvrp.formats.tables.matrices.roads import close_roads
from cvrp.formats.tables.matrices.travel import Sources, Travel, ask_server, read_travel
from cvrp.memory import require_matrix_memory


class Stops(NamedTuple):
    """The places of a day, numbered as in an ``Instance``.

    Attributes
    ----------
    called
        Gives a place as messages name it.
    depots
        The place of each depot.
    listed
        Each place's position in a matrix without labels.
    namings
        The columns that may label a matrix, with their labels in the order of such a matrix.
    degrees
        Each place's ``lat, lon``. Only a server needs them.
    """

    called: checks.Called
    depots: Sequence[int]
    listed: np.ndarray
    namings: Sequence[Naming] = ()
    degrees: np.ndarray | None = None


def find_travel(sources: Sources, stops: Stops, keys: Keys, is_timed: bool) -> Travel:
    """The matrices between the places, from files or from a server. Without either, it has none.

    ``is_timed`` says whether the day cannot be planned without times. All that is uncertain is
    raised as one ``OpenQuestionsError``.
    """
    require_matrix_memory(len(stops.listed), sources.matrices)
    if sources.server is not None:
        assert stops.degrees is not None
        travel = ask_server(sources.server, stops.degrees, stops.called)
    else:
        travel = read_travel(sources, stops.namings, len(stops.listed), keys, is_timed)
        _reorder(travel, stops.listed)
    answers = sources.answers
    if answers.without_durations and travel.distances is not None and not sources.durations:
        travel.durations = None
    _check_entries(travel, stops, answers)
    travel.questions += checks.moved_questions(travel.moved, answers.snap, stops.called)
    if travel.questions:
        raise OpenQuestionsError(*travel.questions)
    travel.notes += filter(None, [checks.moved_summary(travel.moved, stops.called)])
    return travel


def _reorder(travel: Travel, listed: np.ndarray) -> None:
    if (listed != np.arange(len(listed))).any():
        for name in ("distances", "durations"):
            if (matrix := getattr(travel, name)) is not None:
                setattr(travel, name, matrix[np.ix_(listed, listed)])
        travel.moved = travel.moved[listed] if len(travel.moved) else travel.moved


def _check_entries(travel: Travel, stops: Stops, answers: Answers) -> None:
    for what, matrix in (("distance", travel.distances), ("duration", travel.durations)):
        if matrix is None or f"{what}s" in travel.computed:
            continue
        if answers.zero == "closed" and matrix.any():
            is_closed = np.zeros(matrix.shape, bool)
            for place, others in checks.false_zeros(matrix):
                is_closed[place, others] = True
            close_roads(matrix, is_closed)
        elif answers.zero != "free":
            travel.questions += checks.zero_questions(matrix, what, stops.called)
        if not answers.far:
            travel.questions += checks.far_questions(matrix, what, stops.depots, stops.called)

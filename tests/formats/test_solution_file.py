from pathlib import Path

import pytest
import vrplib

from cvrp import InputError, Solution
from cvrp.formats.vrplib.solution import format_solution, read_solution
from tests.examples import rays


def test_what_we_write_is_read_by_vrplib_and_by_us():
    path = Path("a.sol")
    path.write_text(format_solution(Solution(rays(), [[2, 1], [3, 4]])))
    assert path.read_text() == "Route #1: 2 1\nRoute #2: 3 4\nCost 46\n"
    assert vrplib.read_solution(path) == {"routes": [[2, 1], [3, 4]], "cost": 46}
    assert read_solution(path) == ([[2, 1], [3, 4]], 46)


@pytest.mark.parametrize(("text", "words"), [("hello", "no routes"), ("\nRoute #1: 1 b", "line 2")])
def test_a_broken_solution_is_refused(text, words):
    Path("a.sol").write_text(text)
    with pytest.raises(InputError, match=words):
        read_solution(Path("a.sol"))

import pandas as pd
import pytest

from cvrp.comparison.names import short_names

LONG = "{instance} {solution} {seconds} {seed}"


@pytest.mark.parametrize(
    ("methods", "shared"),
    [
        (
            [
                ("auto", "cw_parallel+my_idea [seconds=0.2]", "my_idea"),
                ("auto", "cw_parallel+auto [seconds=0.2]", "auto"),
            ],
            ["cw_parallel", "seconds=0.2"],
        ),
        (
            [
                ("auto", "cw_parallel+auto [seconds=1, threads=2]", "auto [seconds=1]"),
                ("auto", "cw_parallel+auto [seconds=5, threads=2]", "auto [seconds=5]"),
                ("fj_radar", "radar_gap+nn [threads=2]", "fj_radar"),
            ],
            ["threads=2"],
        ),
        ([("auto", "rfcs+auto", "rfcs"), ("auto", "matching+auto", "matching")], ["auto"]),
        (
            [("p", f"{first}+{last}", f"{first}+{last}") for first in "ab" for last in "cd"],
            [],
        ),
        (
            [
                ("program", f"program(command=./g++ {LONG})", "program(command=./g++)"),
                ("program", f"program(command=./other {LONG})", "program(command=./other)"),
            ],
            [],
        ),
    ],
)
def test_names_are_short_and_distinct_and_what_they_leave_out_is_stated(methods, shared):
    runs = pd.DataFrame(methods, columns=["pipeline", "method", "expected"])
    names = short_names(runs.assign(label=runs.method, configuration=runs.method, origin=""))
    assert list(names.short.values()) == runs.expected.tolist()
    assert names.shared_stages + names.shared_settings == shared

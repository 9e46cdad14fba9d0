"""A baseline's tests, and the table for a paper."""

import csv
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import cvrp
from cvrp.instances.public.catalog import public_sets

NAMES = ["mine", 'R&D_100% {x} $a^b$ #1 ~\\ <é ą ß λ> [v2] --"', "算法 Метод 🙂", "w" * 90]


def study(instances, names=NAMES):
    """Method k is about k% above the best known. The first varies most."""
    listings, rng = public_sets()["X"][:instances], np.random.default_rng(0)
    gaps = (
        np.arange(len(names))
        + 0.3
        + rng.random((instances, len(names))) * [1.5, *[0.4] * (len(names) - 1)]
    )
    costs = np.rint([[own.cost] for own in listings] * (1 + gaps / 100))
    with open("paper.csv", "w", newline="", encoding="utf-8") as file:
        rows = [
            (own.name, name, costs[i, k] + step, seed, 2.5 + k)
            for i, own in enumerate(listings)
            for k, name in enumerate(names)
            for seed, step in enumerate((-2, 2))
        ]
        csv.writer(file).writerows([("instance", "method", "cost", "seed", "time"), *rows])
    cvrp.import_results("paper.csv", tracking=False)
    return listings, 100 * (costs / [[own.cost] for own in listings] - 1), costs


def test_a_baseline_is_tested_against_each_rival_and_only_those_tests_are_corrected():
    _, gaps, _ = study(7, list("abcd"))
    assert "too few instances" in cvrp.compare().verdict
    comparison = cvrp.compare(baseline="c")
    assert (
        "The baseline c (reported) is significantly better than d (reported)." in comparison.verdict
    )
    assert "significantly worse than a (reported) and b (reported)" in comparison.verdict
    expected = 3 * stats.wilcoxon(gaps[:, 2], gaps[:, 3]).pvalue
    assert [pair.adjusted for pair in comparison._figures.pairs] == pytest.approx([expected] * 3)
    with pytest.raises(cvrp.InputError, match="baseline=e must name one of"):
        cvrp.compare(baseline="e")


def test_the_table_has_each_instances_best_mean_gap_and_time():
    listings, gaps, costs = study(8, list("abc"))
    cvrp.compare(baseline="b")
    rows = [
        line.strip("| ").split(" | ")
        for line in Path("runs/per_instance.md").read_text().splitlines()
    ]
    assert rows[0][:4] == ["instance", "best known", "b (reported): best", "b (reported): mean"]
    least, c = costs[0].argmin(), costs[0, 2]
    assert rows[2][:2] == [listings[0].name, f"{listings[0].cost:.0f}"]
    assert rows[2][10:] == [f"{c - 2:.0f}", f"{c:.1f}", f"{gaps[0, 2]:.2f}", "4.5"]
    assert f"**{costs[0, least]:.1f}**" in rows[2]
    assert f"{gaps[:, 2].mean():.2f}†" in rows[10]


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_real_latex_compiles_any_name_and_breaks_the_table_across_pages(engine):
    assert shutil.which(engine), "install TeX Live with the packages booktabs and geometry"
    study(100)
    cvrp.compare(baseline="mine")
    # A document that has the table in a float, without longtable, compiles too.
    Path("runs/float.tex").write_text(
        r"\documentclass{article}\usepackage{booktabs}\begin{document}"
        r"\begin{table}\centering\input{per_instance}\end{table}\end{document}"
    )
    for name in ("float", "paper"):
        command = [engine, "-halt-on-error", "-interaction=nonstopmode", f"{name}.tex"]
        done = subprocess.run(command, cwd="runs", capture_output=True, text=True, errors="replace")
        assert done.returncode == 0, done.stdout[-2000:]
    assert "Overfull" not in done.stdout
    assert int(re.search(r"\((\d+) pages", done.stdout)[1]) >= 4

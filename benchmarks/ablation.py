"""The table of ``experiment=ablation``, from its output folder.

Run from the checkout: ``python -m benchmarks.ablation OUTPUT``.
"""

import sys

import pandas as pd
from scipy import stats

import cvrp
from benchmarks.markdown import print_table, rounded


def cell(extra: pd.Series) -> str:
    """The mean with its 95% t-interval."""
    half_width = stats.t.ppf(0.975, len(extra) - 1) * extra.sem()
    return f"{rounded(extra.mean(), '+')} ± {half_width:.2f}"


if __name__ == "__main__":
    runs = cvrp.load_results(sys.argv[1])
    runs["change"] = runs.method.str.extract(r"auto\((.*)\)", expand=False).fillna("")
    costs = runs.pivot_table(values="cost", index="instance", columns="change")
    extra = 100 * (costs.div(costs.pop(""), axis=0) - 1)
    is_sample = extra.index.str.startswith("sample")
    rows = []
    for change in extra.mean().sort_values(ascending=False).index:
        parts = extra[change], extra[change][is_sample], extra[change][~is_sample]
        rows.append([f"`{change.lower()}`", *map(cell, parts)])
    print_table(["change", "all", "`sample`", "ten of X"], rows)

"""No two folders import each other. ``lint-imports`` checks the same for single modules."""

from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import find_spec

import grimp

PACKAGES = (
    "cvrp",
    "cvrp_kernels",
    "cvrp_classic",
    "cvrp_exact",
    "cvrp_peers",
    "cvrp_rules",
    "cvrp_search",
)


def test_imports_between_folders_form_no_cycle():
    graph, imported = grimp.build_graph(*PACKAGES, cache_dir=None), defaultdict(set)

    def folder(module):
        parent = module.rpartition(".")[0]
        # Each file at the top of `cvrp` is a layer of its own, such as `api` and `errors`.
        return (
            module if find_spec(module).submodule_search_locations or parent == "cvrp" else parent
        )

    for module in graph.modules - {"cvrp"}:
        others = {folder(other) for other in graph.find_modules_directly_imported_by(module)}
        imported[folder(module)] |= others - {folder(module)}
    order = list(TopologicalSorter(imported).static_order())  # Raises CycleError, with the cycle.
    assert order.index("cvrp.runs") < order.index("cvrp.runs.storage")

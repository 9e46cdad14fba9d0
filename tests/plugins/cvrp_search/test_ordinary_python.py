"""Rules and operators as a researcher writes them. Plain Python gives each expected value."""

import functools
import itertools
import math
import re
import runpy
import textwrap
from dataclasses import dataclass, field, replace
from itertools import accumulate, combinations, pairwise

import numpy as np
import pytest

import cvrp
from cvrp import Context, InputError, RouteView, Solution
from cvrp.compiled.decorator import on_compile
from cvrp_search.engine.strategy import Strategy
from cvrp_search.evaluators.general.phases.search import GeneralSearch
from cvrp_search.evaluators.general.rules.route import show_listed
from cvrp_search.evaluators.general.rules.table import ask
from cvrp_search.improvers.sisr import SISR
from tests import oracles, variants
from tests.examples import random_instance

pytestmark = pytest.mark.slow

INSTANCE = random_instance(1, 12)
WEIGHTS = np.random.default_rng(0).random(13)
TRAVEL = ("durations", "depots", "speeds", "profiles", "open_ends", "reloads")
ROUTES = [[3], [1, 2], [7, 3, 5], [12, 4, 9, 1, 6, 2], [8, 2, 11, 10, 3, 7, 5, 4]]


def compiled(instance):
    """A function that gives the compiled cost of any route under the instance's rule."""
    search = GeneralSearch(Solution(instance, []), Context(iterations=1), Strategy())

    def cost(route, kind=0):
        rules = search.annealer.rule_table.rules
        show_listed(rules.route, np.array(route), kind)
        with search.annealer._blaming_rules():
            ask(rules, False)
        return rules.cost

    return cost


def rule_of(function, **fields):
    return type("Mine", (), {"cost": function, **fields})()


def assert_as_in_python(function, **fields):
    rule = rule_of(function, **fields)
    cost = compiled(instance := replace(INSTANCE, rule=rule))
    expected = [float(rule.cost(RouteView(instance, route))) for route in ROUTES]
    assert len(set(expected)) > 1
    assert [cost(route) for route in ROUTES] == pytest.approx(expected, rel=1e-12)


def digits(values):
    """A number that depends on each value and on their order."""
    total = 0.0
    for value in values:
        total = 1.5 * total + value + 1
    return total


def closures_see_later_values(self, route):
    c, limit = 100, 0
    large = (c for c in route if c > limit)
    limit = 4
    return sum(large) + c


def a_loop_may_shorten_its_list(self, route):
    stops = list(route)
    for customer in reversed(stops):
        if customer % 2:
            stops.remove(customer)
    return digits(stops)


def break_continue_and_else(self, route):
    total = 0
    for k, (a, b) in enumerate(pairwise(c for c in reversed(route) if c != 5), start=1):
        if a > b:
            continue
        if b == 12:
            break
        total += k * a
    else:
        total += 1000
    return total


def inner_functions(self, route):
    def near(a, *, within):
        return sum(route.distance(a, b) < within for b in route)

    def beyond(limit=3):
        for customer in route:
            if customer > limit:
                yield customer

    return max(near(a, within=40) for a in route) + sum(beyond()) + sum(beyond(limit=8))


def any_and_all_stop_early(self, route):
    seen = [0]

    def note(customer):
        seen.append(customer)
        return customer

    return any(note(c) > 6 for c in route) + all(note(c) > 2 for c in route) + digits(seen)


SNIPPETS = {
    "sum": lambda self, route: sum(self.weights[c] for c in route if c % 2),
    "count": lambda self, route: sum(1 for c in route if route.demand(c) > 5) + sum(route),
    "two loops": lambda self, route: sum(a * b for a in route for b in route if a < b),
    "nested": lambda self, route: max(min(abs(a - b - 1) + a for b in route) for a in route),
    "guarded": lambda self, route: any(k == len(route) or route[k] > 8 for k in range(2)),
    "lists of truths": lambda self, route: any([c > 8 for c in route]) + all(route[1:]),  # noqa: C419
    "default": lambda self, route: (
        max((route.leg(k) for k in range(1, len(route))), default=-1) + min(route[2:], default=99)
    ),
    "key": lambda self, route: (
        max(route, key=lambda c: c % 3)
        + 20 * min((c for c in route if c > 3), key=lambda c: c % 2, default=0)
        + 400 * max(route[0], route[-1], key=route.demand)
    ),
    "next": lambda self, route: next((k for k, c in enumerate(route) if c > 4), -1),
    "reversed": lambda self, route: digits(list(reversed(route))) + next(reversed(range(9))),
    "pairwise": lambda self, route: sum(
        route.distance(a, b) for a, b in itertools.pairwise([0, *route, 0])
    ),
    "combinations": lambda self, route: max(
        (route.travel_time(a, b) for a, b in combinations(route, 2)), default=route.distance
    ),
    "product": lambda self, route: sum(a > b for a, b in itertools.product(route, route[1:])),
    "accumulate": lambda self, route: max(accumulate(route.demand(c) - 5 for c in route)),
    "zip": lambda self, route: (
        sum(a * b for a, b in zip(route, reversed(route), strict=True))
        + sum(a - b for a, b in zip(reversed(route), route[1:]))  # noqa: B905
        + sum(a < b for a, b in zip(route, route[2:], strict=False))
    ),
    "map and filter": lambda self, route: sum(map(route.demand, filter(lambda c: c > 2, route))),
    "products": lambda self, route: (
        math.prod(1 - self.weights[c] for c in route)
        + functools.reduce(lambda total, c: 2 * total + c, route, 0)
    ),
    "collected": lambda self, route: (
        len(set(c % 3 for c in route))  # noqa: C401
        + digits(sorted((c % 5 for c in route), reverse=True))
        + np.fromiter((c for c in route), np.float64).std()
        + np.array([b - a for a, b in pairwise(route)]).sum()
    ),
    "comprehensions": lambda self, route: (
        len({c % 4 for c in route}) + {c: k for k, c in enumerate(route)}[max(route)]
    ),
    "nested sets": lambda self, route: sum(
        {len({b % a for b in route if b not in {1, 2, 3}}) if a > 2 else 9 for a in route}
    ),
    "index by route": lambda self, route: (
        self.weights[route].sum() + self.weights[route[1:]].sum() + np.array(route).mean()
    ),
    "index a matrix": lambda self, route: (
        self.table[route].sum() + self.table[route[:-1], route[1:]].sum()
    ),
    "numpy of lists": lambda self, route: (
        np.mean([route.leg(k) for k in range(len(route))]) + np.diff(route).sum()
    ),
    "set methods": lambda self, route: (
        len({2, 3, 7}.intersection(route)) + set(route).isdisjoint(route[1:])
    ),
    "scopes": closures_see_later_values,
    "changed list": a_loop_may_shorten_its_list,
    "for": break_continue_and_else,
    "inner functions": inner_functions,
    "laziness": any_and_all_stop_early,
}


@pytest.mark.parametrize("name", SNIPPETS)
def test_a_rule_gives_what_plain_python_gives(name):
    assert_as_in_python(SNIPPETS[name], weights=WEIGHTS, table=np.outer(WEIGHTS, WEIGHTS + 1))


FIELDS = {
    "dict": (
        {3: 1.5, 4: 2},
        lambda self, route: sum(self.own.get(c, 0) for c in route) + max(self.own.values()),
    ),
    "dict by pairs": (
        {(1, 2): 5, (7, 3): 2},
        lambda self, route: sum(self.own[arc] for arc in pairwise(route) if arc in self.own),
    ),
    "set": (
        frozenset({2, 3, 11}),
        lambda self, route: len(self.own & set(route)) + 10 * any(c in self.own for c in route),
    ),
    "ragged": (
        [[1, 2], [3, 5, 7], []],
        lambda self, route: sum(0 < sum(c in route for c in g) < len(g) for g in self.own),
    ),
    "dict of lists": (
        {3: [5, 7], 2: [1]},
        lambda self, route: sum(b in route for a in route for b in self.own.get(a, ())),
    ),
    "dict of sets": (
        {3: {5, 7}, 2: {1}},
        lambda self, route: sum(len(self.own.get(a, set()) & set(route)) for a in route),
    ),
    "texts": (
        ["", *["north", "süd", "east"] * 4],
        lambda self, route: len({self.own[c] for c in route}) + (self.own[route[0]] == "süd"),
    ),
}


@pytest.mark.parametrize("name", FIELDS)
def test_a_field_may_be_a_dict_a_set_or_a_ragged_list(name):
    value, function = FIELDS[name]
    assert_as_in_python(function, own=value)


def test_a_field_that_cannot_be_compiled_does_no_harm_until_it_is_read():
    unread = {"sets": {frozenset({1})}, "mixed": {1: "a", 2: 3}, "huge": {2**70}}
    assert_as_in_python(lambda self, route: len(route), **unread)


@dataclass(frozen=True)
class Banned:
    arcs: set[tuple[int, int]]

    def cost(self, route):
        return 1000 * sum(arc in self.arcs for arc in pairwise(route))


def test_other_entries_in_a_container_compile_nothing_even_if_it_was_empty():
    assert compiled(replace(INSTANCE, rule=Banned(set())))([1, 2]) == 0
    compilations = []
    with on_compile(lambda: compilations.append(1)):
        assert compiled(replace(INSTANCE, rule=Banned({(1, 2), (2, 3)})))([1, 2, 3]) == 2000
    assert not compilations


@dataclass
class Tabu:
    """Removes the neighbours that it has removed least often."""

    counts: dict[int, int] = field(default_factory=dict)
    spared: frozenset = frozenset({2, 5})

    def ruin(self, view, centre):
        near = (view.neighbour(centre, rank) for rank in reversed(range(6)))
        free = (c for c in near if c not in self.spared)
        for customer in sorted(free, key=lambda c: self.counts.get(c, 0))[:3]:
            self.counts[customer] = self.counts.get(customer, 0) + 1
            view.remember(customer, view.recall(customer) + 1)
            view.remove(customer)


def test_an_operator_keeps_state_in_a_dict_and_the_result_has_it():
    start = Solution(INSTANCE, oracles.cw_parallel(oracles.Plain(INSTANCE)))
    operator, context = Tabu(), Context(iterations=10_000)
    SISR().with_operators({"ruin": {"tabu": operator}}).improve(INSTANCE, start, context)
    ended, memory = context.operators["ruin"]["tabu"], context.memories["ruin"]["tabu"]
    assert ended.counts == {c: memory[c] for c in range(1, 13) if c not in (2, 5)}
    assert (operator.counts, ended.spared) == ({}, operator.spared)


def written(tmp_path, body):
    """A rule in a file of its own, whose body begins on line 8."""
    path = tmp_path / f"idea{len(list(tmp_path.iterdir()))}.py"
    path.write_text(
        "import collections, itertools, math, statistics\nimport numpy as np\nLIMITS = {1: 2}\n"
        "class Idea:\n    pairs, counts = [(1, 2)], collections.Counter([3])\n    LIMITS = LIMITS\n"
        f"    def cost(self, route):\n{textwrap.indent(body, ' ' * 8)}\n"
    )
    return runpy.run_path(str(path))["Idea"]()


# What does not compile, a part of its message, and what following that message gives.
REWRITES = [
    (
        "g = (c for c in route); return sum(g) / max(g, default=1)",
        "put them in list(...)",
        "g = list(c for c in route); return sum(g) / max(g, default=1)",
    ),
    (
        "return sum(itertools.chain([1], route))",
        "write [*first, *second]",
        "return sum([*[1], *route])",
    ),
    (
        "return len(route[1:] + route[:1])",
        "write [*first, *second]",
        "return len([*route[1:], *route[:1]])",
    ),
    (
        "return sum(itertools.islice(route, 2))",
        "write list(values)[start:stop]",
        "return sum(list(route)[:2])",
    ),
    (
        "return max(collections.Counter([c % 2 for c in route]).values())",
        "counts[key] = counts.get(key, 0) + 1",
        "n = {}\nfor c in route:\n n[c % 2] = n.get(c % 2, 0) + 1\nreturn max(n.values())",
    ),
    ("return statistics.median(route)", "use np.median(...)", "return np.median(route)"),
    (
        "return LIMITS.get(route[0], 0)",
        "make it a field, and read self.LIMITS",
        "return self.LIMITS.get(route[0], 0)",
    ),
    (
        "first, *rest = route; return first",
        "write first, rest = values[0], values[1:]",
        "first, rest = route[0], route[1:]; return first",
    ),
]


@pytest.mark.parametrize(("body", "advice", "rewritten"), REWRITES)
def test_what_does_not_compile_gets_a_rewrite_that_does(tmp_path, body, advice, rewritten):
    with pytest.raises(InputError) as raised:
        compiled(replace(INSTANCE, rule=written(tmp_path, body)))
    assert f"idea0.py line 8, `{body}`: " in str(raised.value)
    assert advice in str(raised.value)
    assert_as_in_python(type(written(tmp_path, rewritten)).cost, LIMITS={1: 2})


@pytest.mark.parametrize(
    ("body", "sentence"),
    [
        (
            "return sum(c if c else 'a' for c in route)",
            "values of two types meet here; keep them to one",
        ),
        ("return sum(a for a, b in route)", "a number cannot be unpacked"),
        ("return sum(len([0] + route) for c in route)", "its operands (a list, the route)"),
        ("return (1, route[0]) in self.pairs", "keep the pairs in a set"),
        ("return self.counts[3]", "holds a Counter; store dict(...) of it"),
        ("return sum(reversed(self.LIMITS))", "only a sequence can be reversed"),
        ("return len(list(itertools.combinations(route, 3)))", "write nested loops"),
        ("g = reversed(route)\nreturn sum(sum(g) for c in route)", "put them in list(...)"),
        ("try:\n return min(c for c in route)\nexcept Exception:\n return 0", "with `if` instead"),
    ],
)
def test_a_message_has_none_of_the_compilers_names(tmp_path, body, sentence):
    with pytest.raises(InputError) as raised:
        compiled(replace(INSTANCE, rule=written(tmp_path, body)))
    told = str(raised.value).split("`: ")[-1]
    assert sentence in told
    assert not re.search(r"[$_]|[a-z]\d", told)


def test_an_error_inside_a_generator_names_its_line_also_after_the_line_has_moved(tmp_path):
    for blank in (0, 1):
        # The product overflows to 0, so only the compiled rule raises.
        body = "return sum(\n" + "\n" * blank + " 1 // (c * 2**62 * 4)\n for c in route)"
        with pytest.raises(InputError, match=f"ZeroDivisionError.*line {9 + blank}"):
            compiled(replace(INSTANCE, rule=written(tmp_path, body)))([1])


def test_an_empty_sequence_without_a_default_raises_as_in_python(tmp_path):
    cost = compiled(replace(INSTANCE, rule=written(tmp_path, "return max(c for c in route[1:])")))
    assert cost([1, 2]) == 2
    with pytest.raises(InputError, match=r"raised ValueError.*line 8"):
        cost([1])


def test_a_rule_without_a_source_file_compiles():
    assert_as_in_python(eval("lambda self, route: sum(c * c for c in reversed(route))"))


def test_a_closed_road_has_a_large_finite_distance_and_time():
    matrix = [[0, 1, 2], [1, 0, math.inf], [2, 3, 0]]
    rule = rule_of(
        lambda self, route: route.distance(1, 2) + route.travel_time(1, 2) + route.distance(2, 1)
    )
    instance = cvrp.Instance.from_matrix(matrix, [0, 1, 1], 2, rule=rule)
    assert compiled(instance)([1]) == rule.cost(RouteView(instance, [1])) == 2e9 + 3


def between_all_places(self, route):
    places = range(self.places)
    return sum(
        (a + 2 * b) * route.distance(a, b) + (3 * a + b) * route.travel_time(a, b)
        for a in places
        for b in places
    )


@pytest.mark.parametrize("traits", [(), *((own,) for own in TRAVEL), TRAVEL])
@pytest.mark.parametrize("is_open", [False, True])
def test_distances_and_times_between_any_places_are_the_plain_ones(traits, is_open):
    instance = variants.instance_of(variants.problem((*traits, *["open"] * is_open), 1, 6))
    rule = rule_of(between_all_places, places=6 + len(instance.general.depots))
    cost = compiled(instance := replace(instance, rule=rule))
    for kind in range(len(instance.vehicle_types)):
        assert cost([1], kind) == pytest.approx(rule.cost(RouteView(instance, [1], kind)))

"""What an author may write in an operator, and what they are told about the rest."""

import importlib.util
import itertools
import math
import os
import subprocess
import sys
import textwrap
import threading
import time
from dataclasses import dataclass, field

import numpy as np
import pytest

from cvrp import Context, InputError, Solution
from cvrp.compiled import kernel
from cvrp.compiled.decorator import on_compile
from cvrp_kernels.clock import thread_microseconds
from cvrp_search.engine import annealer
from cvrp_search.engine.loop import iterate
from cvrp_search.improvers.sisr import SISR
from cvrp_search.operators.ruins.strings import Strings
from tests import oracles
from tests.examples import random_instance

INSTANCE = random_instance(1, 30)
START = Solution(INSTANCE, oracles.cw_parallel(oracles.Plain(INSTANCE)))
WEIGHTS = [1.5, 2.5]
numbers = itertools.count()


def improve(kind, operator, iterations=3000):
    improver = SISR().with_operators({kind: {"mine": operator}})
    improver.warm_up()
    context = Context(iterations=iterations + 9000)
    return improver.improve(INSTANCE, START, context), context.records


def written(tmp_path, body, method="ruin(self, view, centre)", top=""):
    """An operator in a file of its own, whose body begins on line 11."""
    path = tmp_path / f"idea{next(numbers)}.py"
    path.write_text(
        f"import math, random\nimport numpy as np\nfrom dataclasses import dataclass, field\n"
        f"{top}\n@dataclass(frozen=True)\nclass Idea:\n    size: int = 3\n"
        "    table: dict = field(default_factory=dict)\n\n"
        f"    def {method}:\n{textwrap.indent(body, ' ' * 8)}\n"
    )
    spec = importlib.util.spec_from_file_location(path.stem, path)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.Idea()


def require(condition):
    if not condition:
        raise ValueError


def double(value, *, times=2):
    return times * value


@dataclass(frozen=True)
class Shape:
    width: float = 2

    def area(self):
        return self.width**2


@dataclass
class Everything:
    """Raises unless each kind of value arrives as it was given."""

    sizes: tuple = (3, 4)
    mode: str = "é"
    cap: int | None = None
    shape: Shape = field(default_factory=Shape)
    history: list[float] = field(default_factory=lambda: [0, 0])
    calls: int = 0
    SCALE = 0.5

    @property
    def total(self):
        return sum(self.sizes)

    @staticmethod
    def half(value):
        return value / 2

    def plus(self, value, more=1):
        return value + more

    def ruin(self, view, centre):
        require((self.total, self.mode, self.shape.area(), self.SCALE) == (7, "é", 4.0, 0.5))
        require((self.half(double(WEIGHTS[1])), self.plus(1), self.plus(1, more=2)) == (2.5, 2, 3))
        require(self.cap is None)
        require(self.calls == view.recall(0))
        self.history[0] = 0.75
        require(self.history[0] == 0.75)
        best = None
        if centre > 0:
            best = centre
        if best is not None:
            view.remove(best)
        self.calls += 1
        view.remember(0, self.calls)
        near = [view.neighbour(customer=centre, rank=rank) for rank in range(self.total)]
        for k in np.argsort(np.array([math.sqrt(view.demand(c)) for c in near]))[:5]:
            view.remove(near[k])


@pytest.mark.slow
def test_fields_state_methods_functions_lists_and_numpy_all_compile():
    operator = Everything()
    _, records = improve("ruin", operator)
    assert records["ruin.mine.accepted"] > 0
    assert operator.calls == 0


@dataclass(frozen=True)
class Child(Strings):
    def ruin(self, view, centre):
        Strings.ruin(self, view, centre)


@pytest.mark.slow
def test_a_subclass_that_calls_the_stock_ruin_repeats_its_result():
    assert improve("ruin", Child())[0] == improve("ruin", Strings())[0]


def test_changing_a_field_compiles_nothing():
    compiled = []
    improve("ruin", Strings(), 1)
    with on_compile(lambda: compiled.append(1)):
        few, many = (improve("ruin", Strings(size))[1] for size in (2, 25.5))
    assert not compiled
    assert few["ruin.mine.accepted"] != many["ruin.mine.accepted"]


@pytest.mark.slow
def test_an_edit_of_a_function_that_the_operator_calls_is_compiled(tmp_path):
    def accepted(value):
        idea = written(
            tmp_path, "return limit()", "threshold(self, view)", f"limit = lambda: {value}"
        )
        return improve("acceptance", idea)[1]["acceptance.mine.accepted"]

    assert accepted(-1e9) == 0 < accepted(1e9)


class Limits:
    MOST = -1e9


STEPS = [(0, 0.0)]


class Limited:
    def threshold(self, view):
        return Limits.MOST + STEPS[0][1]


@pytest.mark.slow
def test_a_constant_that_a_notebook_changes_is_compiled_again(monkeypatch):
    assert improve("acceptance", Limited())[1]["acceptance.mine.accepted"] == 0
    monkeypatch.setattr(Limits, "MOST", 1e9)
    assert improve("acceptance", Limited())[1]["acceptance.mine.accepted"] > 0
    monkeypatch.setitem(globals(), "STEPS", [(0, -2e9)])
    assert improve("acceptance", Limited())[1]["acceptance.mine.accepted"] == 0


class Keys:
    def ruin(self, view, centre):
        zero, values = view.demand(0), [14, 21, 34, 12]

        def last_digit(value):
            return value % 10 + zero

        require(sorted(values, key=last_digit) == [21, 12, 14, 34])
        require(sorted(values, key=lambda v: v % 10 + zero, reverse=True) == [14, 34, 12, 21])
        require((min(values, key=lambda v: zero - v % 10), max(values, key=last_digit)) == (14, 14))
        values.sort(key=lambda v: (last_digit(v), -v))
        require(values == [21, 12, 34, 14])
        view.remove(max(range(1, 5), key=view.demand))


@pytest.mark.slow
def test_sorting_by_a_key_that_uses_the_view_works_as_in_python():
    SISR().with_operators({"ruin": {"keys": Keys()}}).dry_run(START, 1, np.random.default_rng(0))
    assert improve("ruin", Keys())[1]["ruin.mine.trials"] > 0


MISTAKES = {
    "view.remov(centre)": "the view has no 'remov'. Did you mean 'remove'?",
    "view.remove(self.siz)": "the operator has no 'siz'. Did you mean 'size'?",
    "view.remove(center)": "'center' is not defined",
    "view.remove(centre / 2)": "the view takes a whole number here, not a float",
    "view.remove(view.random_customer)": "a method that lacks its brackets",
    "view.remove(view.neighbour(centre))": "this call lacks the argument 'rank'",
    "view.remove(centre, 2)": "this call has too many arguments",
    "view.remove(view.num_customers())": "leave out the brackets",
    "x = view.random < 0.5": "a method lacks its brackets",
    "x = centre + 'a'": "this operation does not fit its operands",
    "self.table[centre, centre] = 1.0": "declare what an empty field will hold",
    "view.remove(random.randint(1, 5))": "use view.random()",
    "view.remove(np.random.randint(5))": "use view.random()",
    "x = np.random.default_rng().random()": "use view.random()",
    "self.size = 4": "its class is frozen",
    "self.other = 4": "'other' is no field",
    "view.temperature = 4": "'temperature'",
    "view.remove(None)": "the view takes a whole number here, not None",
    "np.zeros(3, np.int64)[0] = 0.5": "a float is stored among whole numbers",
    "x = np.zeros(3, dtype=bool)": "write np.bool_",
    "np.zeros(3).append(1)": "an array of fixed size",
    "x = {}; x[1] = x[2] + 1": "create it with a first entry",
    "import os": "move it to the top of the file",
    "x = open('log')": "'open' cannot be compiled",
    "x = tuple(c for c in range(3))": "put them in list(...)",
    "x = math.sqrt('a')": "sqrt() cannot be compiled with these arguments",
    "super().ruin(view, centre)": "write Parent.method(self, ...)",
}


@pytest.mark.slow
@pytest.mark.parametrize(("body", "sentence"), MISTAKES.items())
def test_code_that_cannot_compile_gets_its_line_and_one_sentence(tmp_path, body, sentence):
    with pytest.raises(InputError) as raised:
        improve("ruin", written(tmp_path, f"view.remove(centre)\n{body}"))
    assert str(raised.value).startswith("ruin mine: idea")
    assert f".py line 12, `{body}`: " in str(raised.value)
    assert sentence in str(raised.value)
    assert len(str(raised.value)) < 250


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "method", "body", "sentence"),
    [
        (
            "ruin",
            "ruin(self, view)",
            "pass",
            r"line 10: the method must be ruin\(self, view, centre",
        ),
        ("ruin", "ruin(self, view, c)", "self.ruin(view, c)", "line 10.*recursion"),
        ("acceptance", "threshold(self, view)", "return view.draw < 0.5", "not True or False"),
        ("ruin", "ruin(self, view, c)", "return [c]", "a ruin returns nothing"),
        ("order", "key(self, view, c)", "return c, c", "must return a number, not a tuple"),
        ("order", "key(self, view, c)", "if c > 3:\n return c", "a number on every path"),
        ("order", "key(self, view, c)", "return math.nan", "order mine raised .* NaN"),
        ("order", "key(self, view, c)", "return 1 / (c - c)", "raised ZeroDivisionError"),
        ("order", "key(self, view, c)", "return np.ones(2)[c + 5]", "raised IndexError"),
        (
            "order",
            "key(self, view, c)",
            "if c:\n raise KeyError(f'no {c}')\nreturn 0",
            r"raised KeyError: 'no \d",
        ),
        ("order", "key(self, view, c)", "return 2 ** (c - 99)", r"write float\(base\) \*\*"),
        ("order", "key(self, view, c)", "return (c - c) ** -2", "raised ZeroDivisionError"),
        ("ruin", "ruin(self, view, c)", "if c:\n while True:\n  c += 1", "line 1[23].*cannot end"),
        ("ruin", "ruin(self, view, c)", "while True:\n c += 1", "line 1[12].*cannot end"),
        ("ruin", "ruin(self, view, c)", "while c:\n view.remove(c)", "loop at .* line 1[12] ran"),
    ],
)
def test_a_wrong_result_or_a_failure_names_the_operator(tmp_path, kind, method, body, sentence):
    with pytest.raises(InputError, match=sentence):
        improve(kind, written(tmp_path, body, method))


@dataclass(frozen=True)
class Powers:
    power: int = 2

    def ruin(self, view, centre):
        four = 4 + view.demand(0)
        require(four**-2 == pow(four, -2) == four**-self.power == 0.0625)
        require([(rank + 1) ** -1 for rank in range(four)] == [1, 1 / 2, 1 / 3, 1 / 4])
        require((four**2, four**self.power, four**0.5, 2.0**-four) == (16, 16, 2, 0.0625))
        view.remove(2**self.power)
        share, shares = four, np.full(2, 4.0)
        same = shares
        share **= -1
        shares **= -1
        require(share == same[0] == 0.25)
        if centre > 0:
            while True:
                centre -= 1
                if centre < 0:
                    return


@pytest.mark.slow
def test_powers_and_a_while_true_that_ends_work_as_in_python():
    SISR().with_operators({"ruin": {"mine": Powers()}}).dry_run(START, 1, np.random.default_rng(0))
    assert improve("ruin", Powers())[1]["ruin.mine.trials"] > 0


@kernel(allocates=False)
def clock_readings(count):
    first = thread_microseconds()
    for _ in range(count):
        last = thread_microseconds()
    return first, last


@pytest.mark.skipif(sys.platform == "win32", reason="there the guard reads the wall clock")
def test_the_guard_against_endless_loops_reads_the_time_of_its_own_thread():
    clock_readings(1)
    other = threading.Thread(target=clock_readings, args=(300_000,))
    other.start()
    other.join()
    before = time.thread_time_ns() // 1000
    first, last = clock_readings(100)
    assert before <= first <= last <= time.thread_time_ns() // 1000


@dataclass
class SlowsDown:
    """From the middle of the run on, each call takes a millisecond or more, and is counted."""

    slow_calls: int = 0

    def ruin(self, view, centre):
        view.remove(centre)
        if view.progress > 0.5:
            self.slow_calls += 1
            require(self.slow_calls < 1500)
            total = 0.0
            for _ in range(1_000_000):
                total += view.random()
            view.remember(0, total)


@pytest.mark.slow
def test_a_ruin_that_becomes_slow_is_not_called_for_a_whole_slice_past_the_deadline():
    improver = SISR().with_operators({"ruin": {"mine": SlowsDown()}})
    improver.warm_up()
    assert Solution(INSTANCE, improver.improve(INSTANCE, START, Context(seconds=0.5))).feasible


@pytest.mark.slow
def test_a_ruin_that_becomes_slow_lets_ctrl_c_through_under_an_iteration_budget(monkeypatch):
    def interrupted_once(evaluator, *arguments):
        done = iterate(evaluator, *arguments)
        if evaluator.work.progress > 0.5 and not interrupts:
            interrupts.append(done)
            raise KeyboardInterrupt
        return done

    interrupts, improver = [], SISR().with_operators({"ruin": {"mine": SlowsDown()}})
    improver.warm_up()
    monkeypatch.setattr(annealer, "iterate", interrupted_once)
    with pytest.raises(KeyboardInterrupt):
        improver.improve(INSTANCE, START, Context(iterations=100_000))


@pytest.mark.slow
def test_without_the_compiler_the_error_names_the_variable_and_no_operator():
    script = "import cvrp; cvrp.solve(cvrp.read('demo-n31'), iterations=10)"
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    ended = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert b"unset NUMBA_DISABLE_JIT" in ended.stderr.splitlines()[-1]
    assert b"strings.py" not in ended.stderr

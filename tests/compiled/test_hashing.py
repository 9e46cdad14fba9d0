"""Which differences between two pieces of code change their fingerprint."""

import subprocess
import sys
import tomllib
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from cvrp.compiled import fingerprint, references

TOP = """
import collections, decimal, functools, pathlib, re, threading, numpy as np, pandas as pd
class Described:
    def __init__(self, value): self.value = value
    def __get__(self, owner, kind): return self.value
def add(a, b): return a + b
"""
# The last line of a class, in which SIZE becomes 2 and 15.
MEMBERS = [
    "def near(self, all): return all[:SIZE]",
    "part = slice(SIZE)",
    "size = functools.cached_property(lambda self: SIZE)",
    "size = property(None, lambda self, value: SIZE)",
    "size = staticmethod(functools.cache(lambda: SIZE))",
    "size = functools.partialmethod(add, SIZE)",
    "size = functools.partial(lambda value: SIZE, 1)",
    "size = Described(SIZE)",
    "size = decimal.Decimal(SIZE)",
    "size = re.compile('SIZE')",
    "size = pathlib.Path('SIZE')",
    "size = {'a': [{SIZE}]}",
    "size = collections.deque([SIZE])",
    "size = bytearray(SIZE)",
    "size = np.array([SIZE, 'a'], object)",
    "size = pd.DataFrame({'a': [SIZE]})",
    "def size(self, *, most=SIZE): return most",
]


def operator(member):
    exec(f"{TOP}\nclass Operator:\n    {member}", namespace := {})
    return namespace["Operator"]


@pytest.mark.parametrize("member", MEMBERS)
def test_any_kind_of_member_counts_by_its_content(member):
    first, same, edited = (
        fingerprint(operator(member.replace("SIZE", n))) for n in ("2", "2", "15")
    )
    assert first == same != edited


def test_a_slice_among_the_constants_counts_as_in_python_3_14():
    code = (lambda: "placeholder").__code__
    first, same, edited = (fingerprint(code.replace(co_consts=(slice(n),))) for n in (2, 2, 15))
    assert first == same != edited


def test_a_value_that_cannot_be_read_counts_as_changed():
    one, other = (operator("lock = threading.Lock()") for _ in range(2))
    assert fingerprint(one) == fingerprint(one) != fingerprint(other)


def test_a_global_that_only_shares_the_name_of_an_attribute_does_not_count():
    exec("cost = 1\nsize = 2\ndef limit(view): return [view.cost for _ in range(size)]", own := {})
    before = fingerprint(own["limit"])
    own["cost"] = 3
    assert fingerprint(own["limit"]) == before
    assert references(own["limit"]) == ({"size": 2}, [], ("cost",))


def test_the_hash_is_equal_in_every_process():
    members = "; ".join(f"m{k}{line[4:]}" for k, line in enumerate(MEMBERS) if "def " not in line)
    script = f"{TOP}\nSIZE = 1\nclass Operator:\n    {members}; words = set('abcdef')\n"
    script += "from cvrp.compiled import fingerprint\nprint(fingerprint(Operator()))"
    assert len({subprocess.check_output([sys.executable, "-c", script]) for _ in range(2)}) == 1


@pytest.mark.parametrize("package", ["numba", "llvmlite"])
def test_the_next_minor_version_of_the_compiler_is_not_accepted(package):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    (allowed,) = (
        r.specifier for r in map(Requirement, project["dependencies"]) if r.name == package
    )
    major, minor, *_ = metadata.version(package).split(".")
    assert metadata.version(package) in allowed
    assert f"{major}.{int(minor) + 1}" not in allowed

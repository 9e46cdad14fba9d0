"""The fenced blocks of the README and the manual."""

import re
import shlex
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
PAGES = [*sorted(ROOT.glob("docs/**/*.md")), ROOT / "README.md"]
# The commands of these pages are typed in a copy of the repository.
IN_A_CLONE = [ROOT / "docs/start/install.md", ROOT / "docs/contributing.md", ROOT / "README.md"]
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


class Sample(NamedTuple):
    file: str
    language: str
    text: str

    @property
    def long(self):
        return self.text.startswith("# Long benchmark")

    @property
    def commands(self):
        """The lines of a shell block, without their comments."""
        lines = (re.sub(r"(^|\s+)# .*", "", line) for line in self.text.splitlines())
        return [line for line in lines if line]


def page_id(page):
    return page.relative_to(ROOT).as_posix()


def samples(page):
    return [Sample(*found) for found in BLOCK.findall(page.read_text("utf-8"))]


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def long_commands():
    blocks = [sample for page in PAGES for sample in samples(page) if sample.long]
    return [shlex.split(line) for sample in blocks for line in sample.commands]

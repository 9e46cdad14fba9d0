"""What Windows does to a file that Excel has open."""

import errno
import os
from contextlib import contextmanager
from pathlib import Path

import pytest


@contextmanager
def held_open(path, readable=True, number=errno.EACCES):
    usual_open, usual_replace = Path.open, os.replace

    def refuse(target):
        if os.path.abspath(target) == os.path.abspath(path):
            raise OSError(number, os.strerror(number), str(target))

    def open_file(self, mode="r", *arguments, **options):
        if not readable or mode not in ("r", "rb"):
            refuse(self)
        return usual_open(self, mode, *arguments, **options)

    def replace(source, target):
        refuse(target)
        usual_replace(source, target)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "open", open_file)
        patch.setattr(os, "replace", replace)
        yield

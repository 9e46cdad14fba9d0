"""Where pipeline and experiment files lie."""

from collections.abc import Sequence
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent.parent
_INSTALLED = (_PACKAGE / "conf").is_dir()

# A wheel carries these inside the package; a checkout has them beside it.
CONF = _PACKAGE / "conf" if _INSTALLED else _PACKAGE.parent / "conf"
_BUILT_IN = {
    "pipeline": CONF / "pipeline",
    "experiment": CONF / "experiment" if _INSTALLED else _PACKAGE.parent / "experiments",
}


def config_files(group: str, config_dirs: Sequence[Path] = ()) -> dict[str, Path]:
    """The files of ``pipeline`` or ``experiment`` by name. The user's hide the built-in ones."""
    folders = [_BUILT_IN[group], *(folder / group for folder in reversed(config_dirs))]
    return {path.stem: path for folder in folders for path in sorted(folder.glob("*.yaml"))}


def description(path: Path) -> str:
    """A file's first comment, other than a Hydra directive."""
    lines = path.read_text(encoding="utf-8", errors="replace").splitlines()
    comments = (line.lstrip("# ") for line in lines if line.startswith("#"))
    return next((comment for comment in comments if not comment.startswith("@")), "")

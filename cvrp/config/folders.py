"""Finding pipeline and experiment files in the user's, the built-in and other packages' folders."""

from collections.abc import Sequence
from pathlib import Path

from cvrp.errors import InputError
from cvrp.registry import not_installed, shipped_config_folders

_PACKAGE = Path(__file__).resolve().parent.parent
_INSTALLED = (_PACKAGE / "conf").is_dir()

# A wheel carries these inside the package; a checkout has them beside it.
CONF = _PACKAGE / "conf" if _INSTALLED else _PACKAGE.parent / "conf"
_BUILT_IN = {
    "pipeline": CONF / "pipeline",
    "experiment": CONF / "experiment" if _INSTALLED else _PACKAGE.parent / "experiments",
}
FILE_GROUPS = tuple(_BUILT_IN)


def search_folders(config_dirs: Sequence[Path]) -> list[Path]:
    """The config folders by priority: the user's, then the built-in ones, then other packages'."""
    return [*config_dirs, CONF, *shipped_config_folders()]


def config_files(group: str, config_dirs: Sequence[Path] = ()) -> dict[str, Path]:
    """The files of ``pipeline`` or ``experiment`` by name."""
    files: dict[str, Path] = {}
    for root in search_folders(config_dirs):
        for path in (_BUILT_IN[group] if root == CONF else root / group).glob("*.yaml"):
            files.setdefault(path.stem, path)
    return dict(sorted(files.items()))


def config_file(group: str, name: str, config_dirs: Sequence[Path]) -> Path:
    """The path of a pipeline or experiment. Raises if it is unknown, or two packages ship it."""
    files = config_files(group, config_dirs)
    if not isinstance(name, str) or name not in files:
        raise not_installed(group, name, files)
    claims = _claims(group, name)
    if len(claims) > 1 and files[name] in claims:
        packages = " and ".join(claims.values())
        raise InputError(f"{group} '{name}' is shipped by {packages}; uninstall one of them")
    return files[name]


def description(group: str, name: str, config_dirs: Sequence[Path] = ()) -> str:
    """A file's first comment, other than a Hydra directive, and any package that it is from."""
    try:
        path = config_file(group, name, config_dirs)
    except InputError as error:
        return f"BROKEN: {error}"
    lines = path.read_text(encoding="utf-8", errors="replace").splitlines()
    comments = (line.lstrip("# ") for line in lines if line.startswith("#"))
    text = next((comment for comment in comments if not comment.startswith("@")), "")
    origins = [
        f"(from {package})" if file == path else f"(hides that of {package})"
        for file, package in _claims(group, name).items()
    ]
    return " ".join([text, *origins])


def _claims(group: str, name: str) -> dict[Path, str]:
    """The files of one name that packages ship, each with its package."""
    shipped = {f / group / f"{name}.yaml": own for f, own in shipped_config_folders().items()}
    return {path: package for path, package in shipped.items() if path.is_file()}

"""Hydra's own keys and flags: which are passed to a launcher, and the error for the others."""

from collections.abc import Iterable, Mapping

from cvrp.errors import InputError

LAUNCHER = "hydra/launcher"

# These work once a launcher is chosen. Each key stands for those below it too.
_FOR_LAUNCHER = {
    "hydra.launcher": "For several runs at once on this machine, use workers=.",
    "hydra.job.name": "To name a sweep, use tracking.experiment=.",
    "hydra.job.env_set": "Set the variable in the shell.",
    "hydra.job.env_copy": "Runs on this machine see the shell's variables.",
    "hydra.searchpath": "For your own pipelines and experiments, use --config-dir FOLDER.",
    "hydra.verbose": "Each run's details are in the records of output=.",
    "hydra.job_logging": "Each run's details are in the records of output=.",
    "hydra.hydra_logging": "Each run's details are in the records of output=.",
}

_FOLDER = "To choose the folder for results, use output=."
_INSTEAD = {
    "hydra.run": _FOLDER,
    "hydra.sweep": _FOLDER,
    "hydra.output": _FOLDER,
    "hydra.output_subdir": "Each run's config is in the records of output=.",
    "hydra.job.chdir": f"Runs stay in the working folder. {_FOLDER}",
    "hydra.job.config": _FOLDER,
    "hydra.mode": "To sweep, use -m.",
    "hydra.sweeper.params": "Give the values with -m, or in the file of an experiment=.",
    "hydra.sweeper.max_batch_size": "For the number of runs at once, use workers=.",
    "hydra.sweeper": "For a grid, use -m; to search with Optuna, `python -m cvrp tune trials=N`.",
    "hydra.callbacks": "Read the results in output=, or with cvrp.load_results().",
}

_ALREADY_SO = {
    "hydra/launcher": ("basic",),
    "hydra/sweeper": ("basic",),
    "hydra/job_logging": ("none", "disabled"),
    "hydra/hydra_logging": ("none", "disabled"),
    "hydra.job.chdir": ("false",),
    "hydra.output_subdir": ("null",),
    "hydra.verbose": ("false",),
}

_FLAGS_INSTEAD = {
    ("--config-name", "-cn"): "Use pipeline=NAME or experiment=NAME, with --config-dir FOLDER.",
    ("--config-path", "-cp"): "Use --config-dir FOLDER.",
    ("--package", "-p"): "Use --cfg job, which prints each whole method.",
    ("--info", "-i"): "Use `python -m cvrp list`, or --cfg job.",
    ("--hydra-help",): "Use --help.",
    ("--shell-completion", "-sc"): "`python -m cvrp list` and --help show the names and keys.",
    ("--experimental-rerun",): "Repeat the command, with resume=false to redo finished runs.",
}


def is_hydra_key(word: str) -> bool:
    """Whether a key, or a ``key=value`` word, is one of Hydra's own."""
    return _key(word).replace("/", ".").partition(".")[0] == "hydra"


def is_already_so(key: str, value: object) -> bool:
    """Whether a Hydra setting only asks for what cvrp does anyway, and so can be ignored."""
    return ("null" if value is None else str(value).lower()) in _ALREADY_SO.get(key, ())


def launcher_words(words: Iterable[str]) -> tuple[str, ...]:
    """The overrides for a Hydra launcher, or none for the local one. All others are refused."""
    words = list(words)
    name = launcher_name(words)
    if "," in name or "(" in name:
        raise InputError(f"a sweep has one launcher; name it, as in {LAUNCHER}=joblib")
    for word in words:
        key, value = _key(word), word.partition("=")[2]
        if key == LAUNCHER or is_already_so(key, value):
            continue
        if not (remedy := _look_up(key, _FOR_LAUNCHER)):
            raise refusal(key)
        if name == "basic":
            raise InputError(
                f"{key} has no effect without {LAUNCHER}=ray, joblib or submitit_slurm. {remedy}"
            )
    return () if name == "basic" else tuple(words)


def launcher_name(words: Iterable[str]) -> str:
    """The launcher that the words choose last."""
    names = [word.partition("=")[2].strip("'\"") for word in words if _key(word) == LAUNCHER]
    return names[-1] if names else "basic"


def refusal(word: str, place: str = "") -> InputError:
    """The error for a key of Hydra's that cannot work, at all or in a place such as a file."""
    key = _key(word)
    if _look_up(key, _FOR_LAUNCHER):
        remedy = f"Give it on the command line of a run, with {LAUNCHER}=NAME."
    else:
        remedy = _look_up(key, _INSTEAD) or "`python -m cvrp --help` lists the keys to use."
    return InputError(f"{key} has no effect in {place or 'cvrp'}. {remedy}")


def refuse_hydra_flags(words: Iterable[str]) -> None:
    for flag in (word.partition("=")[0] for word in words):
        for spellings, remedy in _FLAGS_INSTEAD.items():
            if flag in spellings:
                raise InputError(f"Hydra's {flag} has no effect in cvrp. {remedy}")


def _key(word: str) -> str:
    return word.lstrip("+~").partition("=")[0]


def _look_up(key: str, table: Mapping[str, str]) -> str:
    path = key.partition("@")[0].replace("/", ".") + "."
    return next((text for start, text in table.items() if path.startswith(f"{start}.")), "")

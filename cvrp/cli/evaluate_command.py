"""``evaluate``: score the operators of one file, and end with a line of JSON."""

import json
from contextlib import closing
from pathlib import Path

from cvrp.cli.arguments import parse_flags
from cvrp.config.sweep import compose_sweep
from cvrp.errors import InputError
from cvrp.formats.text import decode, read_bytes
from cvrp.scripting.evaluating import OUTPUT, Score, Scorer

_DEFAULTS = (f"output={OUTPUT}", "tracking.enabled=false", "seed=0")


def main(words: list[str]) -> int:
    try:
        score = _score(words)
    except InputError as error:
        print(json.dumps(Score(False, None, str(error))._asdict()))
        raise
    print(json.dumps(score._asdict()))
    return int(not score.valid)


def _score(words: list[str]) -> Score:
    flags = parse_flags(words)
    files = [word for word in flags.overrides if "=" not in word or Path(word).is_file()]
    if len(files) != 1:
        raise InputError("evaluate takes one file of operators: evaluate mine.py instance=sample")
    path = Path(files[0]).expanduser()
    source, keys = decode(read_bytes(path)), [own for own in flags.overrides if own != files[0]]
    sweep = compose_sweep([*_DEFAULTS, *keys], True, flags.config_dir)
    if sweep.execution.launcher:
        raise InputError("evaluate runs on this machine; for several runs at once, use workers=")
    with closing(Scorer(sweep)) as scorer:
        return scorer.score(path.name, source)

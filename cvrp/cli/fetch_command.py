"""``fetch``: download public instances ahead of time."""

from cvrp.errors import InputError, require_choice
from cvrp.instances.generated.built_in import SETS
from cvrp.instances.public.catalog import listings, named, public_sets
from cvrp.instances.public.download import fetch


def main(words: list[str]) -> int:
    sets = public_sets()
    names = [name for word in words for name in word.split(",")]
    if not names:
        raise InputError(f"fetch takes a set or an instance's name. Sets: {', '.join(sets)}.")
    for name in names:
        require_choice("set or instance", name, [*SETS, *sets, *listings()])
    for name in names:
        if name in SETS:
            print(f"{name} is built in, and needs no download")
            continue
        paths = [fetch(listing) for listing in named(name)]
        where = f"{len(paths)} instances in {paths[0].parent}" if name in sets else paths[0]
        print(f"{name}: {where}")
    return 0

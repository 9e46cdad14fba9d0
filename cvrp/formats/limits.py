"""The largest inputs that are read. Each limit is checked before the memory is taken."""

from cvrp.errors import InputError
from cvrp.memory import require_memory

MOST_NODES = 2_000_000
MOST_MATRIX_NODES = 20_000
MOST_UNPACKED_BYTES = 500_000_000
# While a file is parsed, at least this many copies of its content are in memory.
_COPIES = 4


def size_fault(nodes: int, with_matrix: bool) -> str | None:
    """The reason why an instance of this many nodes is too large to read, or None."""
    if with_matrix and nodes > MOST_MATRIX_NODES:
        return f"with a matrix, cvrp reads at most {MOST_MATRIX_NODES:,} nodes"
    return f"cvrp reads at most {MOST_NODES:,} nodes" if nodes > MOST_NODES else None


def require_file_memory(size: int, name: str) -> None:
    """Refuse a file of ``size`` bytes that cannot be parsed in the available memory."""
    remedy = "plan fewer orders at once, or use a computer with more memory"
    require_memory(_COPIES * size, f"reading {name} needs", remedy)


def require_unpacked_size(size: int, remedy: str) -> None:
    if size > MOST_UNPACKED_BYTES:
        raise InputError(
            f"it unpacks to more than the limit of {MOST_UNPACKED_BYTES // 10**6} MB; {remedy}"
        )
    require_file_memory(size, "it")

"""The extra columns of a customer table, which plans and maps show and no solver uses."""

from collections.abc import Sequence
from typing import NamedTuple


class Details(NamedTuple):
    """Each sequence has an entry for each node.

    Attributes
    ----------
    columns
        The table's other columns, such as an address, as text under their headers.
    degrees
        Latitudes and longitudes, where the distances do not come from them.
    load_unit
        The unit that the header of the demand states.
    """

    columns: Sequence[tuple[str, Sequence[str]]] = ()
    degrees: Sequence[Sequence[float]] = ()
    load_unit: str = ""

    def fits(self, nodes: int) -> bool:
        sizes = [len(cells) for _, cells in self.columns] + [len(self.degrees) or nodes]
        return set(sizes) == {nodes}

"""Recognising Solomon's layout, whose instances have time windows and are refused."""

import re

_NUMBER = r"[-+]?\d[\d.]*"
_SIGNS = re.compile(
    rf"""
    ^[ \t]*VEHICLES?\s+NUMBER\s+CAPACITY\b
    | ^[ ]*CUST[ ]NO\.?[ ]+XCOORD.*READY[ ]TIME[ ]+DUE[ ]DATE
    # Without headings: perhaps a name, the fleet, and the depot's row. Li and Lim add two columns.
    | \A\s*(?:\S.*\n\s*)?{_NUMBER}(?:[ \t]+{_NUMBER}){{1,2}}[ \t\r]*\n
      \s*0(?:[ \t]+{_NUMBER}){{6}}(?:[ \t]+0[ \t]+0)?[ \t\r]*$
    """,
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_HEAD = 2000


def is_solomon(text: str) -> bool:
    """Whether a text opens as the files of Solomon, or of Gehring and Homberger, do."""
    return bool(_SIGNS.search(text[:_HEAD]))

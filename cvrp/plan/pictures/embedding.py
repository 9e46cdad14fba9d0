"""One HTML file from a template, its style, its script and its data."""

import json
from collections.abc import Sequence
from pathlib import Path
from string import Template
from typing import Any

import numpy as np


def single_page(template: Path, data: Any, scripts: Sequence[str] = (), **parts: str) -> str:
    """Build one HTML file from a template and the ``.css`` and ``.js`` files of the same name.

    ``scripts`` names several files beside the template, in place of that one script. ``data`` is
    embedded as JSON. The keyword arguments fill the template, and must already be HTML.
    """

    def read(ending: str) -> str:
        return template.with_suffix(ending).read_text(encoding="utf-8")

    text = json.dumps(
        data, default=lambda values: np.asarray(values).tolist(), separators=(",", ":")
    )
    # With no "<" in it, no name can end the script element.
    parts |= {"data": text.replace("<", "\\u003c"), "style": read(".css")}
    files = [template.with_name(name) for name in scripts] or [template.with_suffix(".js")]
    parts["script"] = "\n".join(file.read_text(encoding="utf-8") for file in files)
    return Template(read(".html")).substitute(parts)

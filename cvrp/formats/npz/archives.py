"""Named arrays in numpy's ``.npz`` form. Pickled content is never loaded."""

import io
import zipfile
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from cvrp.errors import InputError
from cvrp.formats.limits import require_unpacked_size

Arrays = Mapping[str, np.ndarray]


def is_archive(content: bytes) -> bool:
    """Whether this is a zip file whose first entry is an array."""
    name = content[30 : 30 + int.from_bytes(content[26:28], "little")]
    return content.startswith(b"PK\x03\x04") and name.endswith(b".npy")


@lru_cache(maxsize=1)
def parse_archive(content: bytes) -> Arrays:
    """The instances of a batch are read one after another, so the last archive is cached."""
    if not is_archive(content):
        raise InputError("this is no .npz file; save the arrays with numpy.savez")
    try:
        with np.load(io.BytesIO(content), allow_pickle=False) as archive:
            size = sum(entry.file_size for entry in archive.zip.infolist())
            require_unpacked_size(size, "split it")
            return {name: np.asarray(archive[name]) for name in archive.files}
    except InputError:
        raise
    except Exception as error:  # Damage surfaces as almost any error of zipfile, zlib or numpy.
        if "pickle" in str(error) and not isinstance(error, zipfile.BadZipFile):
            raise InputError(
                "it holds pickled objects, which cvrp never loads; save plain arrays of numbers"
            ) from None
        raise InputError(f"this .npz file is damaged ({error})") from error


def format_archive(arrays: Arrays) -> bytes:
    file = io.BytesIO()
    np.savez(file, allow_pickle=False, **arrays)
    return file.getvalue()

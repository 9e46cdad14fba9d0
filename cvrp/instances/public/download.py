"""Getting a public instance's file: from ``CVRP_DATA``, from the cache, or from its URL."""

import hashlib
import os
from pathlib import Path

from cvrp.cache import cache_folder
from cvrp.errors import InputError
from cvrp.formats.text import read_bytes
from cvrp.instances.public.catalog import Listing

_TIMEOUT_SECONDS = 20


def fetch(listing: Listing) -> Path:
    """The path of a file whose hash is the catalog's, downloaded if there is none yet."""
    relative = Path(listing.set_name, f"{listing.name}.vrp")
    offline = os.environ.get("CVRP_DATA")
    if offline and (path := Path(offline) / relative).is_file():
        if not _intact(path, listing):
            raise InputError(
                f"{path} (from CVRP_DATA) is not the catalog's file: its sha256 differs. "
                f"Replace it with {listing.url}, or run it by its path."
            )
        return path
    path = cache_folder() / "instances" / relative
    if path.is_file() and _intact(path, listing):
        return path
    if offline:
        raise InputError(
            f"{Path(offline) / relative} is missing, and nothing is downloaded while CVRP_DATA "
            f"is set. Save {listing.url} there, or unset CVRP_DATA."
        )
    _download(listing, path, relative)
    return path


def local_copy(listing: Listing) -> Path | None:
    """The file, if it can be had without a download."""
    folders = [Path(os.environ.get("CVRP_DATA", ".")), cache_folder() / "instances"]
    paths = (folder / listing.set_name / f"{listing.name}.vrp" for folder in folders)
    return next((path for path in paths if path.is_file()), None)


def _intact(path: Path, listing: Listing) -> bool:
    return hashlib.sha256(read_bytes(path)).hexdigest() == listing.sha256


def _download(listing: Listing, path: Path, relative: Path) -> None:
    import pooch

    pooch.get_logger().setLevel("ERROR")
    downloader = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
    try:
        pooch.retrieve(listing.url, listing.sha256, path.name, path.parent, downloader=downloader)
    except (OSError, ValueError) as error:
        # pooch reports a wrong hash as a ValueError; errors of requests are OSErrors.
        cause = type(error).__name__ if isinstance(error, OSError) else "its sha256 is wrong"
        raise InputError(
            f"cannot download {listing.url} ({cause}). To work offline, "
            f"set CVRP_DATA to a folder that holds {relative.as_posix()}."
        ) from error

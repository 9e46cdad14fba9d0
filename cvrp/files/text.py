"""The one place where bytes become text, and where files are written whole or not at all."""

import codecs
import gzip
import io
import os
import uuid
import zlib
from pathlib import Path

from cvrp.errors import InputError
from cvrp.files.limits import require_unpacked_size

_REPLACEMENTS = [("\r\n", "\n"), ("\r", "\n"), ("\ufeff", ""), ("\u200b", "")]


def read_bytes(path: Path) -> bytes:
    """Read a user's file."""
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def unpack(content: bytes) -> bytes:
    """Undo gzip, if the content is packed. Its size is measured before any of it is kept."""
    if not content.startswith(b"\x1f\x8b"):
        return content
    try:
        with gzip.open(io.BytesIO(content)) as stream:
            while stream.read(1 << 20):
                require_unpacked_size(stream.tell(), "unpack it yourself")
        return gzip.decompress(content)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged ({error})") from error


def decode(content: bytes) -> str:
    """Decode UTF-8, UTF-16 or UTF-32, else Windows-1252, and end the lines with LF."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old .xls or an encrypted workbook; save it as xlsx or CSV")
    if wide := _wide_encoding(content):
        text = content.decode(wide, errors="replace")
    else:
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError:
            text = content.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    text = text.rstrip("\x1a\0")  # Old programs end or pad a file with these.
    if "\0" in text:
        raise InputError("this is not a text file; unpack it, or save it as UTF-8")
    for old, new in _REPLACEMENTS:
        text = text.replace(old, new)
    return text


def _wide_encoding(content: bytes) -> str | None:
    """Without a byte-order mark, the zero bytes of ASCII characters show width and order."""
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        if content.startswith("\ufeff".encode(encoding)):
            return encoding
    if b"\0" in (head := content[:4096]):
        for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
            sample = head.decode(encoding, errors="replace")
            if sum("\t" <= char <= "~" for char in sample) > len(sample) / 3:
                return encoding
    return None


def write_whole(path: Path, content: str | bytes) -> None:
    """Write through a temporary file, so that no reader ever sees a part of it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        draft.write_bytes(
            content if isinstance(content, bytes) else content.encode(errors="replace")
        )
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)

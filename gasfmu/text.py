"""The one place where the bytes of an input file become text."""

import codecs
import re
from os import PathLike
from pathlib import Path

from .errors import CaseError, warn

MAX_BYTES = 64 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # It starts with the UTF-16 mark, so it comes first.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTAINERS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"\x1f\x8b", b"%PDF-")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_NOT_WESTERN = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}")
_DOUBTFUL = re.compile(r"[^\x00-\x7f°²³µ·\xa0]")


def read_text(path: str | PathLike[str], encoding: str | None = None) -> str:
    """The text of a file, with "\\n" for every line end. Raises CaseError.

    A byte-order mark decides the encoding, then `encoding`, then the content. A legacy code
    page can only be guessed, so a warning says which one was taken.
    """
    return decode(path, read_bytes(path), encoding)


def decode(path: str | PathLike[str], data: bytes, encoding: str | None = None) -> str:
    """As `read_text`, for the `data` of that file."""
    binary = CaseError(f"{path}: this is not a text file; save it as text")
    if data.startswith(_CONTAINERS):
        raise binary
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_utf16(data)
    if not encoding and b"\0" in data:
        raise binary
    text = _decode(path, data, encoding) if encoding else _guess(path, data)
    if _CONTROL.search(text):
        raise binary
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: str | PathLike[str]) -> bytes:
    try:
        if Path(path).is_dir():
            raise IsADirectoryError
        with Path(path).open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise CaseError(f"{path}: there is no such file") from None
    except IsADirectoryError:
        raise CaseError(f"{path}: this is a folder; name a file in it") from None
    except (OSError, ValueError) as problem:
        reason = getattr(problem, "strerror", problem)
        raise CaseError(f"{path}: the file cannot be read: {reason}") from None
    if len(data) > MAX_BYTES:
        raise CaseError(f"{path}: the file is larger than the limit of {MAX_BYTES >> 20} MiB")
    return data


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and punctuation have a zero byte in UTF-16, always on the same side."""
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) / 8 + 4 * min(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _decode(path: str | PathLike[str], data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise CaseError(
            f'{path}: unknown encoding "{encoding}"; write one such as "utf-8" or "cp1250"'
        ) from None
    except UnicodeDecodeError as problem:
        line = data.count(b"\n", 0, problem.start) + 1
        raise CaseError(
            f"{path}: line {line}: the text is not valid {encoding}; save the file as UTF-8"
        ) from None


def _guess(path: str | PathLike[str], data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        encoding = _code_page(data)
    text = _decode(path, data, encoding)
    if _DOUBTFUL.search(text):
        warn(
            f"{path}: the file is not UTF-8 and is read as {encoding}; if names look wrong, "
            "save it as UTF-8 or give the table's encoding",
            UnicodeWarning,
            stacklevel=3,
        )
    return text


def _code_page(data: bytes) -> str:
    """Statistics tell Western code pages apart badly, so they only judge other scripts."""
    if not _NOT_WESTERN.search(data):
        return "cp1252"
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    pages = ["cp1252", "cp1250", "cp1251", "cp850", "cp932", "gb18030", "cp949", "cp950"]
    best = from_bytes(sample, cp_isolation=pages).best()
    return best.encoding if best else "latin-1"

"""Opens table files, each only once, and picks a workbook's sheet."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..errors import CaseError, warn
from ..text import decode, read_bytes
from ..values.fields import listing, pick
from .delimited import text_sheet
from .sheet import Sheet, fold
from .tags import by_tag
from .workbook import is_workbook, workbook_sheets


class TableFiles:
    def __init__(self) -> None:
        self._books: dict[tuple[Path, str | None], dict[str, Sheet]] = {}
        self._said: set[str] = set()
        self._tags: dict[Sheet, dict[str, Sheet]] = {}

    def tags(self, sheet: Sheet) -> dict[str, Sheet]:
        """The sheet of each tag, if this one has the long layout."""
        if sheet not in self._tags:
            self._tags[sheet] = by_tag(sheet)
        return self._tags[sheet]

    def sheet(
        self, file: Path, name: str | None, encoding: str | None, suits: Callable[[Sheet], bool]
    ) -> tuple[Sheet, str]:
        """The sheet called `name`, or else the only one that `suits`; and what to call it."""
        sheets = self._sheets(file, encoding)
        with naming(str(file)):
            if name is not None and "" in sheets:
                raise CaseError("this is no workbook, so it has no sheets; drop sheet")
            if name is not None:
                names = [pick(name, sheets, "sheet")]
            else:
                names = [key for key, sheet in sheets.items() if suits(sheet)] or list(sheets)[:1]
            if len(names) > 1:
                raise CaseError(
                    f'the sheets {listing(names)} all fit; choose one, as in sheet = "{names[0]}"'
                )
        return sheets[names[0]], f'{file}, sheet "{names[0]}"' if len(sheets) > 1 else str(file)

    def sheet_called(self, file: Path, encoding: str | None, name: str) -> str | None:
        """That sheet of a workbook as it is spelled there, if there is one."""
        return next((key for key in self._sheets(file, encoding) if fold(key) == fold(name)), None)

    def _sheets(self, file: Path, encoding: str | None) -> dict[str, Sheet]:
        if (file, encoding) not in self._books:
            data = read_bytes(file)
            text = None if is_workbook(data) else decode(file, data, encoding)
            with naming(str(file)):
                sheets = workbook_sheets(data) if text is None else {"": text_sheet(text)}
            self._books[file, encoding] = sheets
        return self._books[file, encoding]

    def say(self, source: str, notes: list[str]) -> None:
        """Warn of what was assumed in reading a table, once for all its columns."""
        for text in (f"{source}: {note}" for note in notes):
            if text not in self._said:
                self._said.add(text)
                warn(text, UserWarning)


@contextmanager
def naming(source: str) -> Iterator[None]:
    """Puts the name of a file before the message of what is wrong in it."""
    try:
        yield
    except (ValueError, OverflowError) as problem:
        raise CaseError(f"{source}: {problem}") from None

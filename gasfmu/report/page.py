"""The building blocks of an offline HTML page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, StrictUndefined
from matplotlib.figure import Figure

from .._version import __version__
from .svg import to_svg


@dataclass(frozen=True)
class HtmlTable:
    """Rows of text. The first `text_columns` are set left, and the rest right, as numbers."""

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    note: str = ""
    folded: Sequence[Sequence[str]] = ()
    """All rows of a table that is cut short, for the reader to unfold."""

    @property
    def listing(self) -> str:
        """The folded rows with tabs: lighter than a table, and fit to paste into a spreadsheet."""
        return "\n".join("\t".join(row) for row in (self.header, *self.folded))


@dataclass(frozen=True)
class Section:
    """A heading, a paragraph, figures and tables, in that order. Empty tables are left out."""

    title: str
    text: str = ""
    figures: Sequence[Figure] = ()
    tables: Sequence[HtmlTable] = ()


def write_page(
    path: Path,
    title: str,
    sections: Sequence[Section],
    *,
    facts: Mapping[str, str] | None = None,
    highlights: Mapping[str, tuple[str, str]] | None = None,
    failure: str | None = None,
    warnings: Sequence[str] = (),
) -> None:
    """Writes one file that needs no other. All strings are plain text.

    `highlights` are the headline figures: a value and a remark for each label.
    """
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["svg"] = to_svg
    template = files(__package__).joinpath("page.html.j2").read_text(encoding="utf-8")
    html = environment.from_string(template).render(
        title=title,
        sections=sections,
        facts=facts or {},
        highlights=highlights or {},
        failure=failure,
        warnings=warnings,
        version=__version__,
    )
    path.write_text(html, encoding="utf-8", errors="replace")

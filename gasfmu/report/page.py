"""The building blocks of an offline HTML page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import orjson
from jinja2 import Environment, StrictUndefined, Template
from markupsafe import Markup

from .._version import __version__
from ..files import replacing
from .charts import Chart

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WEB = Path(__file__).with_name("web")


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

    @classmethod
    def cut(
        cls, caption: str, header: Sequence[str], rows: Sequence[Sequence[str]], most: int
    ) -> "HtmlTable":
        """Shows the first rows, and folds the whole table if there are more."""
        return cls(caption, header, rows[:most], folded=rows if len(rows) > most else ())

    @property
    def listing(self) -> str:
        """The folded rows with tabs: lighter than a table, and fit to paste into a spreadsheet."""
        return "\n".join("\t".join(row) for row in (self.header, *self.folded))


@dataclass(frozen=True)
class Section:
    """A heading, a paragraph, charts or figures, and tables. Empty tables are left out."""

    title: str
    text: str = ""
    figures: Sequence["Figure"] = ()
    tables: Sequence[HtmlTable] = ()
    charts: Sequence[Chart] = ()


@dataclass(frozen=True)
class Findings:
    """What a study puts ahead of the report of its run."""

    sections: Sequence[Section] = ()
    highlights: Mapping[str, tuple[str, str]] | None = None
    warnings: Sequence[str] = ()


def write_page(
    path: Path,
    title: str,
    sections: Sequence[Section],
    *,
    facts: Mapping[str, str] | None = None,
    highlights: Mapping[str, tuple[str, str]] | None = None,
    map_at: int = 0,
    failure: str | None = None,
    warnings: Sequence[str] = (),
    run: Mapping[str, Any] | None = None,
) -> None:
    """Writes one file that needs no other. All strings are plain text.

    `highlights` are the headline figures: a value and a remark for each label. With the data of
    a `run`, the section `map_at` gets the map to explore it on, and sections may have charts.
    """
    html = page_template().render(
        asset=_asset,
        json=_json,
        svg=_svg,
        run=run,
        map_at=map_at,
        title=title,
        sections=sections,
        facts=facts or {},
        highlights=highlights or {},
        failure=failure,
        warnings=warnings,
        version=__version__,
    )
    with replacing(path) as draft:
        draft.write_text(html, encoding="utf-8", errors="replace")


@cache
def page_template() -> Template:
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(str(_asset("page.html.j2")))


def _asset(name: str) -> Markup:
    return Markup((_WEB / name).read_text(encoding="utf-8"))


def _json(data: object) -> str:
    """No name in it can end the script element that holds it."""
    return orjson.dumps(data, option=orjson.OPT_SERIALIZE_NUMPY).decode().replace("<", "\\u003c")


def _svg(figure: "Figure") -> Markup:
    from .svg import to_svg

    return Markup(to_svg(figure))

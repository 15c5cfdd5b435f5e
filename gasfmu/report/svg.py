"""A matplotlib figure as compact SVG for an HTML page, without touching global settings."""

import io
import re
from typing import Any

from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, get_font

POINTS_PER_INCH = 72
_ANCHORS = {"left": ("start", 0.0), "center": ("middle", 0.5), "right": ("end", 1.0)}


class _Renderer(RendererSVG):
    """Writes text as text, so that it can be searched and the browser finds a font for it."""

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> Any:
        """Matplotlib's font only measures the text, so a letter that it lacks counts as an M."""
        if not s.isascii():
            font = get_font(findfont(prop))
            s = "".join(letter if font.get_char_index(ord(letter)) else "M" for letter in s)
        return super().get_text_width_height_descent(s, prop, ismath)

    def draw_text(
        self,
        gc: Any,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        anchor, fraction = _ANCHORS[mtext.get_horizontalalignment() if mtext else "center"]
        width, _, _ = self.get_text_width_height_descent(s, prop, False)
        attributes = {
            "transform": f"translate({x:.1f} {y:.1f}) rotate({-angle:g})",
            "x": f"{fraction * width:.1f}",
            "text-anchor": anchor,
            "font-size": f"{prop.get_size_in_points():g}",
            "fill": to_hex(gc.get_rgb()),
        }
        self.writer.element("text", s, attrib=attributes)


class _Canvas(FigureCanvasBase):
    """Makes the layout of a figure measure with the renderer that draws it."""

    def __init__(self, figure: Figure, renderer: _Renderer) -> None:
        super().__init__(figure)
        self._renderer = renderer

    def get_renderer(self) -> _Renderer:
        return self._renderer


def to_svg(figure: Figure) -> str:
    """An `<svg>` element whose size is left to the page."""
    figure.set_dpi(POINTS_PER_INCH)
    width, height = figure.get_size_inches() * POINTS_PER_INCH
    out = io.StringIO()
    renderer = _Renderer(width, height, out, metadata=dict.fromkeys(["Creator", "Date", "Format"]))
    _Canvas(figure, renderer)
    figure.draw(renderer)
    renderer.finalize()
    body = out.getvalue().partition("</metadata>")[2]
    body = re.sub(r"\s*<[^>]*>", lambda tag: _shorten(tag[0]), body)
    return f'<svg viewBox="0 0 {width:g} {height:g}" role="img">{body}'


def _shorten(tag: str) -> str:
    """Drops spare digits and space, and group ids, which would repeat from figure to figure."""
    tag = re.sub(r'^<g id="[^"]*"', "<g", " ".join(tag.split()))
    return re.sub(r"(\.\d\d)\d+", r"\1", tag) if tag.startswith(("<path", "<use")) else tag

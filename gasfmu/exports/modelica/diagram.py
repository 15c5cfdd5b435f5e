"""Where the instances of a case go on a Modelica diagram. Points are complex numbers."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import median

from ...mesh.drawing import junction_points
from ...mesh.mesh import Mesh

SPACING = 100
"""The drawn length of a typical element."""
RADIUS = 10
"""Half the width of an icon."""
GAP = 30
"""From a node to what is attached to it, and between parallel elements."""
_DIRECTIONS = [cmath.rect(1, math.radians(a)) for a in (180, 0, 90, 270, 135, 45, 225, 315)]


@dataclass(frozen=True)
class Place:
    """The centre of an icon, and the direction in which its right-hand side faces."""

    centre: complex
    direction: complex = 1

    def at(self, side: float) -> complex:
        """A point on the icon's axis, from -1 at its left edge to 1 at its right."""
        return self.centre + side * RADIUS * self.direction

    @property
    def annotation(self) -> str:
        angle = round(math.degrees(cmath.phase(self.direction)))
        box = _points([-RADIUS * (1 + 1j), RADIUS * (1 + 1j)])
        turn = f", rotation={angle}" if angle else ""
        return f"Placement(transformation(origin={_point(self.centre)}, extent={box}{turn}))"


class Diagram:
    """The places of the nodes and elements, and of what is attached to the nodes later."""

    def __init__(self, mesh: Mesh) -> None:
        points = junction_points(mesh.case, mesh.wiring)
        elements = [x for x in mesh.elements.values() if x.a != x.b]
        lengths = [abs(points[e.a] - points[e.b]) for e in elements]
        scale = SPACING / median([length for length in lengths if length] or [1.0])
        middle = sum(points.values()) / len(points)
        self.places = {name: Place((z - middle) * scale) for name, z in points.items()}
        """Those of the junctions."""
        self.of_elements: dict[str, Place] = {}
        self._row: list[Place] = []
        self._busy: dict[str, list[complex]] = defaultdict(list)
        """The directions in which lines leave each node."""

        bundles = defaultdict(list)
        for element in elements:
            bundles[min(element.a, element.b), max(element.a, element.b)].append(element)
        for ends, bundle in bundles.items():
            a, b = (self.places[end].centre for end in ends)
            along = (b - a) / abs(b - a) if a != b else 1
            self._busy[ends[0]].append(along)
            self._busy[ends[1]].append(-along)
            for i, element in enumerate(bundle):
                centre = (a + b) / 2 + 1j * along * GAP * (i - (len(bundle) - 1) / 2)
                facing = along if element.a == ends[0] else -along
                self.of_elements[element.name] = Place(centre, facing)

    def beside(self, node: str) -> Place:
        """A new place that faces `node` from its emptiest side."""
        busy = self._busy[node]
        side = max(_DIRECTIONS, key=lambda z: min((abs(z - taken) for taken in busy), default=0))
        busy.append(side)
        return Place(self.places[node].centre + GAP * side, -side)

    def below(self) -> Place:
        """A new place in a row below the network."""
        centres = [place.centre for place in self.places.values()]
        corner = complex(min(z.real for z in centres), min(z.imag for z in centres))
        self._row.append(Place(corner + GAP * (len(self._row) - 2j)))
        return self._row[-1]

    @property
    def annotation(self) -> str:
        places = (*self.places.values(), *self.of_elements.values(), *self._row)
        centres = [place.centre for place in places]
        xs, ys = [z.real for z in centres], [z.imag for z in centres]
        margin = (GAP + 2 * RADIUS) * (1 + 1j)
        box = _points([complex(min(xs), min(ys)) - margin, complex(max(xs), max(ys)) + margin])
        return f"Diagram(coordinateSystem(extent={box}))"


def line(start: complex, end: complex) -> str:
    """The annotation of a connection."""
    return f"Line(points={_points([start, end])}, color={{0,114,178}})"


def _point(z: complex) -> str:
    return f"{{{round(z.real)},{round(z.imag)}}}"


def _points(points: Iterable[complex]) -> str:
    return "{" + ",".join(map(_point, points)) + "}"

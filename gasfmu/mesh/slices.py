"""Names for the parts of flat vectors, stated once for Python and for C."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

from ..values.profile import Array


class Slices:
    """The parts of a vector, in order. The size of each is 1, the name of one of a mesh's
    counts, such as "nodes", or other `Slices`."""

    def __init__(self, name: str, /, **parts: "int | str | Slices") -> None:
        self.name, self.parts = name, parts

    def size(self, counts: Mapping[str, int]) -> int:
        return sum(_size(part, counts) for part in self.parts.values())

    def places(self, counts: Mapping[str, int], first: int = 0) -> Any:
        """Where each part is if the vector begins at `first`: `places.p` is a slice."""
        places = SimpleNamespace()
        for name, part in self.parts.items():
            setattr(places, name, slice(first, first := first + _size(part, counts)))
        return places

    def views(self, vector: Array, counts: Mapping[str, int]) -> Any:
        """The parts of `vector`, which write through to it: `views.p` is an array."""
        places = vars(self.places(counts))
        return SimpleNamespace(**{name: vector[place] for name, place in places.items()})

    def c_source(self) -> str:
        """For the name "state": the struct `StateView` with a pointer to each part, and the
        functions `state_size(counts)` and `state_view(counts, vector)`."""
        struct, sizes = f"{self.name.capitalize()}View", list(map(_c_size, self.parts.values()))
        pointers = "".join(
            f"    view.{name} = vector, vector += {size};\n"
            for name, size in zip(self.parts, sizes, strict=True)
        )
        return (
            f"typedef struct {{ double *{', *'.join(self.parts)}; }} {struct};\n"
            f"static inline size_t {self.name}_size(const Counts *counts) {{\n"
            f"    return (size_t){' + '.join(sizes)};\n}}\n"
            f"static inline {struct} {self.name}_view(const Counts *counts, double *vector) {{\n"
            f"    {struct} view;\n{pointers}    return view;\n}}\n"
        )


def _size(part: int | str | Slices, counts: Mapping[str, int]) -> int:
    if isinstance(part, Slices):
        return part.size(counts)
    return counts[part] if isinstance(part, str) else part


def _c_size(part: int | str | Slices) -> str:
    if isinstance(part, Slices):
        return f"{part.name}_size(counts)"
    return f"counts->{part}" if isinstance(part, str) else str(part)


STATE = Slices("state", p="nodes", q="branches")
SIGNALS = Slices(
    "signals", demand="nodes", injection="nodes", pressure="nodes", set_points="set_points"
)
HEATING = Slices(
    "heating",  # The last of the set-points, where the energy equation is solved.
    temperature="heated_junctions",  # Of what is fed.
    ground_temperature="heated_walls",  # Those of the pipes, and then those of the junctions.
    heat_transfer="heated_walls",
    preheat_to="heated_elements",  # 0 where there is no preheater.
    cool_to="heated_elements",
)
LANES = 16
"""How many instances of a law are evaluated side by side."""
CELLS = 4
"""The energy equation cuts each segment of a pipe into this many cells."""

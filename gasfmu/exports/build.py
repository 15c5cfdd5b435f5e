"""Building FMUs."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..components import CATALOGUE, PiPipe
from ..components.carriers import Cells, Mixer
from ..errors import CaseError
from ..fmi.flavour import Flavour
from ..formats.sources import Location, Source, load

MAX_PI_SEGMENTS = 200


def build(
    out: Location = "fmus",
    *,
    runtime: str = "python",
    fmi: int = 2,
    platforms: str | Sequence[str] | None = None,
    segments: int = 1,
    gases: Source | None = None,
) -> list[Path]:
    """Package each component as an FMU in the folder `out`. PiPipe gets `segments` segments.

    The `native` runtime offers `fmi` 2 or 3, and binaries for the `platforms` "linux",
    "windows", "macos" or "all" instead of this machine alone. Raises BuildError without a compiler.

    With `gases`, a case that tracks some, the FMUs get inputs for the gas at hand, and Cells and
    Mixer are added, which carry that case's gases.
    """
    from ..fmi.archive import write_archive
    from ..fmi.build import fmu_files

    if not 1 <= segments <= MAX_PI_SEGMENTS:
        raise CaseError(f"a PiPipe has 1 to {MAX_PI_SEGMENTS} segments, not {segments}")
    flavour = Flavour.checked(runtime, fmi, platforms)
    components = [replace(c, segments=segments) if isinstance(c, PiPipe) else c for c in CATALOGUE]
    if gases is not None:
        case = load(gases)
        if not (blending := case.blending):
            raise CaseError(f"{case.source}: it tracks no gases; name some under [gases]")
        components = [replace(c, mixed=True) for c in components]
        components += [Cells(blending=blending), Mixer(blending=blending)]
    return [write_archive(Path(out, f"{c.name}.fmu"), fmu_files(c, flavour)) for c in components]

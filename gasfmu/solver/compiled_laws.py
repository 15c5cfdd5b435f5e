"""The laws of all components as compiled code, and those that a mesh needs."""

import ctypes
import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from ..cache import digest
from ..compiler import Target
from ..components import BRANCHES, FITTINGS, VARIANTS, Component, Node
from ..components.printing import is_long
from ..mesh.mesh import Mesh, Parameters
from ..physics.storage import Model
from ..prebuilt import Product
from .laws import Fixed, Law, specialisation_for, specialisations, tangent_law
from .library import best_version, compile_versions

_SOURCES = (
    *("physics", "components", "mesh/slices.py", "solver/c/lanes.c", "solver/c/processor.c"),
    *("solver/laws.py", "solver/compiled_laws.py", "solver/library.py", "solver/printing.py"),
)
_LAWS_IN_FILE = 12
"""The files are compiled side by side."""


class CompiledLaw(NamedTuple):
    """What the tables need to know of a `Law`."""

    parameters: Sequence[str]
    width: int
    """The number of its constants."""
    terms: int
    """The number of the results of its tangent."""
    has_inspection: bool
    varying_capacity: bool
    functions: Sequence[int] = ()
    """The addresses that make up its struct `Law` in c/lanes.c."""


class Part(NamedTuple):
    """The nodes, or one block of branches, with their law."""

    component: Component
    fixed: Fixed
    law: CompiledLaw
    parameters: Parameters
    first: int
    size: int
    signals: list[slice]


def own_components(mixed: bool = True) -> list[Component]:
    """The nodes and the branches, and with `mixed` also their versions for tracked gases."""
    plain = [Node(), *BRANCHES, *VARIANTS, *FITTINGS]
    tracking = [x for own in plain if mixed and (x := replace(own, mixed=True)).mix_inputs]
    return [*plain, *tracking]


class LawLibrary:
    """The laws that `derive` makes of some `components`, each in all its `versions`. The law
    of any other component is compiled when it is first needed."""

    def __init__(
        self,
        name: str,
        derive: Callable[[Component, Fixed], Law],
        components: Sequence[Component],
        sources: tuple[str, ...] = (),
        versions: Callable[[Component], list[Fixed]] = specialisations,
    ) -> None:
        self._versions = versions
        self.derive = cache(derive)
        self._components = components
        self.product = Product(name, (*_SOURCES, *sources), self._make_all)
        self._law = cache(self._find_law)

    def parts(self, mesh: Mesh, model: Model, *marks: tuple[str, float]) -> list[Part]:
        """The nodes come first, and then the blocks. Versions with those `marks` are preferred."""
        shared = mesh.shared_parameters(model) | dict(marks)
        members: list[tuple[Any, ...]] = [
            (mesh.node, {"volume": mesh.volume}, 0, mesh.n, mesh.node_inputs),
            *((x.component, x.parameters, x.rows.start, x.count, x.inputs) for x in mesh.blocks),
        ]
        found = []
        for component, own, first, size, inputs in members:
            values = shared | own
            fixed = specialisation_for(self._versions(component), values)
            law = self._law(component, fixed)
            found.append(Part(component, fixed, law, values, first, size, list(inputs.values())))
        return found

    def _find_law(self, component: Component, fixed: Fixed) -> CompiledLaw:
        product = self.product
        if component not in self._components:
            law = self.derive(component, fixed)
            text = "".join(x.serialize() for x in (law.constants, law.tangent, law.inspection) if x)
            special = digest(_symbol(component, fixed), text)
            product = product._replace(
                make=partial(self._make, [(component, fixed)]), special=special
            )
        index, library = _opened(product)
        symbol = _symbol(component, fixed)
        addresses = (ctypes.c_size_t * 3).in_dll(library, symbol)
        return CompiledLaw(*index[symbol])._replace(functions=list(addresses))

    def _make_all(self, folder: Path, target: Target) -> None:
        keys = [(x, fixed) for x in self._components for fixed in self._versions(x)]
        self._make(keys, folder, target)

    def _make(self, keys: Sequence[tuple[Component, Fixed]], folder: Path, target: Target) -> None:
        from .printing import head_source, law_source, processor_source

        laws = {_symbol(*key): self.derive(*key) for key in keys}
        texts: dict[bool, list[str]] = {False: [], True: []}
        for symbol, law in laws.items():
            text = f"{law_source(law, symbol)}EXPORTED const Law {symbol} = {symbol}_FUNCTIONS;\n"
            texts[any(is_long(x) for x in (law.tangent, law.inspection) if x)].append(text)
        fast, plain = ([head_source() + x for x in _in_files(own)] for own in texts.values())
        fast.append(head_source() + processor_source())
        compile_versions(fast, folder / "laws", target, plain_sources=plain)
        index = {symbol: _described(law) for symbol, law in laws.items()}
        (folder / "laws.json").write_text(json.dumps(index))


def _in_files(texts: Sequence[str]) -> list[str]:
    count = -(-len(texts) // _LAWS_IN_FILE)
    return ["".join(texts[i::count]) for i in range(count)]


def _symbol(component: Component, fixed: Fixed) -> str:
    return f"{component.name}_{digest(repr(component), repr(fixed))}"


def _described(law: Law) -> CompiledLaw:
    sizes = law.constants.nnz_out(0), law.tangent.nnz_out(0)
    return CompiledLaw(law.parameters, *sizes, law.inspection is not None, law.varying_capacity)


@cache
def _opened(product: Product) -> tuple[dict[str, Any], Any]:
    folder = product.folder()
    library = ctypes.CDLL(str(best_version(folder / "laws")))
    return json.loads((folder / "laws.json").read_bytes()), library


LAWS = LawLibrary("laws", tangent_law, own_components())

"""A class name means one thing in the whole package."""

import ast
from collections import defaultdict
from pathlib import Path

import gasfmu


def test_no_two_classes_share_a_name():
    package, places = Path(gasfmu.__file__).parent, defaultdict(list)
    for path in package.rglob("*.py"):
        file = path.relative_to(package)
        if file.parts[0] == "_built" or (
            file.parts[0] == "examples" and file.name != "__init__.py"
        ):
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef):
                places[node.name.lstrip("_")].append(f"{file}:{node.lineno}")
    assert "Case" in places
    assert not {name: found for name, found in places.items() if len(found) > 1}

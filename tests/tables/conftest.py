import pytest

import gasfmu


@pytest.fixture
def table(tmp_path):
    """Writes a table whose lines are separated by " | "."""

    def table(text, name="loads.csv"):
        (tmp_path / name).write_text(text.replace(" | ", "\n") + "\n", encoding="utf-8")
        return tmp_path / name

    return table


@pytest.fixture
def town():
    """A case with these demands, each at the end of its own pipe."""

    def town(simulation=(), **demands):
        return gasfmu.Case(
            simulation=dict(simulation),
            defaults={"length": 5e3, "diameter": 1.0, "roughness": 1e-5, "segments": 1},
            nodes={"s": {"pressure": 70e5}} | {x: {"demand": y} for x, y in demands.items()},
            pipes={f"to {name}": {"from": "s", "to": name} for name in demands},
        )

    return town

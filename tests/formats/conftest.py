import shutil
from pathlib import Path

import pytest


@pytest.fixture
def files(tmp_path):
    """A folder with copies of the sample networks."""
    return shutil.copytree(Path(__file__).with_name("files"), tmp_path / "files")


@pytest.fixture
def edit(files):
    def replace(name, old, new):
        text = (files / name).read_text(encoding="utf-8")
        assert old in text
        (files / name).write_text(text.replace(old, new), encoding="utf-8")

    return replace

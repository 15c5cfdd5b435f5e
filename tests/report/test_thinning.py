"""Thinned rows keep the extremes of every stretch between them."""

import numpy as np
import pytest

from gasfmu.report import thinning


@pytest.mark.parametrize("count", [1, 9, 10, 1000, 1023])
def test_each_stretch_has_the_extremes_of_its_rows(monkeypatch, count):
    monkeypatch.setattr(thinning, "MOST_ROWS", 8)
    rows = np.c_[np.arange(count), np.random.default_rng(1).normal(size=(count, 3))]
    thinned = thinning.ThinnedRows()
    for row in rows:
        thinned.add(row)
    stretches, first = thinned.stretches(), 0
    assert min(count, 5) <= len(stretches) <= 10
    for stretch in stretches:
        part = rows[first : (first := int(stretch.last[0]) + 1)]
        assert (stretch.low == part.min(0)).all() and (stretch.high == part.max(0)).all()
        assert (stretch.low_time == part[part.argmin(0), 0]).all()
        assert (stretch.high_time == part[part.argmax(0), 0]).all()
    assert first == count

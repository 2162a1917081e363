"""Cuts that are too long to be rows all at once, or to be held twice."""

import pytest

from support.needs import data_path
from twocut import read_model
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.separation import mapping
from twocut.separation.generators import adding


def test_they_enter_a_few_at_a_time_and_give_the_same_bound(monkeypatch):
    model = read_model(data_path("miplib3/p0201.mps.gz"))
    plain = cutting_step(Relaxation(model), "deepest")
    monkeypatch.setattr(adding, "_MOST_NONZEROS", 0)
    monkeypatch.setattr(adding, "_BATCH_NONZEROS", 200)
    monkeypatch.setattr(mapping, "_LONG_CUT", 0)
    lean = cutting_step(Relaxation(model), "deepest")
    assert list(map(str, lean.cuts)) == list(map(str, plain.cuts))
    assert [cut.origin for cut in lean.rejected] == [cut.origin for cut in plain.rejected]
    assert lean.after.value == pytest.approx(plain.after.value)
    assert lean.after.model.cut_count < plain.after.model.cut_count

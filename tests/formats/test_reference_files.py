"""The readers against the reference data and against HiGHS."""

import json
from itertools import product

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from support.model_files import assert_as_highs_reads
from twocut.errors import InputError
from twocut.formats.models import parse_model, read_model
from twocut.formats.solutions import read_solution
from twocut.formats.text.source import LineError

pytestmark = pytest.mark.slow

# Their meaning is not plain: the lost sign may be a minus, and 1,300 may be 1.3.
AMBIGUOUS = {"missing-plus-sign.lp", "thousands-comma.lp"}


def optimum(model, integer):
    sign = 1 if model.sense == "min" else -1
    result = milp(
        sign * model.cost,
        constraints=LinearConstraint(model.matrix, model.row_lower, model.row_upper),
        bounds=Bounds(model.lower, model.upper),
        integrality=model.integer & integer,
    )
    return sign * result.fun + model.offset


def test_files_as_people_save_them(data, subtests):
    cases = json.loads((data / "inputs/expected.json").read_text())
    assert len(cases) == 60
    for name, case in cases.items():
        with subtests.test(name):
            if case["expect"] == "refuse" or name in AMBIGUOUS:
                assert case["expect"] != "read"
                with pytest.raises(InputError) as refusal:
                    read_model(data / "inputs" / name)
                # The cause must be named by the message, not by the file's name.
                cause = str(refusal.value).removeprefix(name).lower()
                assert any(word in cause for word in case["message_mentions"])
                assert "empty" in cause or (", line " in cause and "the line reads: " in cause)
                continue
            model = read_model(data / "inputs" / name)
            assert (model.column_count, model.sense) == (case["columns"], case["sense"])
            assert model.row_count == case.get("rows", model.row_count)
            assert model.integer.sum() == case["integers"]
            assert optimum(model, False) == pytest.approx(case["lp_value"])
            assert optimum(model, True) == pytest.approx(case["mip_value"])


def test_models_as_people_type_them(data, subtests):
    cases = json.loads((data / "typed/expected.json").read_text(encoding="utf-8"))
    assert len(cases) == 68
    for (name, case), with_end in product(cases.items(), (True, False)):
        with subtests.test(name):
            text = (data / "typed" / name).read_text(encoding="utf-8")
            try:
                model = parse_model(text if with_end else text.removesuffix("end\n"))
            except LineError:
                assert case["expect"] == "either"
                continue
            if not any(word in " ".join(model.notes) for word in case.get("note_mentions", [])):
                assert model.integer.sum() == case["integers"]
                assert optimum(model, False) == pytest.approx(case["lp_value"])


def test_miplib_reads_as_through_highs(data, subtests):
    paths = sorted((data / "miplib3").iterdir())
    assert len(paths) == 65
    for path in paths:
        with subtests.test(path.name):
            assert_as_highs_reads(read_model(path), path)


@pytest.mark.parametrize("style", ["highs", "scip", "cbc", "gurobi", "miplib"])
def test_solution_styles(data, style):
    folder = data / "solution-formats"
    expected = json.loads((folder / "expected.json").read_text())
    model = read_model(folder / expected["model"])
    point = read_solution(folder / f"boatyard-{style}.sol", model)
    assert dict(zip(model.column_names, point, strict=True)) == pytest.approx(expected["values"])


def test_known_solutions_are_feasible_with_their_stated_value(data):
    paths = sorted((data / "solutions").iterdir())
    assert len(paths) == 30
    for path in paths:
        model = read_model(data / "miplib3" / f"{path.stem}.mps.gz")
        point = read_solution(path, model)
        activity = model.matrix @ point
        assert np.all((model.row_lower - 1e-5 <= activity) & (activity <= model.row_upper + 1e-5))
        assert model.objective_value(point) == pytest.approx(float(path.read_text().split()[1]))

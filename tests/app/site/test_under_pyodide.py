"""The engine's own tests of validity, run by Pyodide on the files that the site ships."""

import re

import pytest

from support.site import pytest_under_pyodide

TESTS = [
    "tests/separation/test_validity.py",
    "tests/diagnosis/proofs/test_check.py"
    "::test_verdicts_agree_with_enumeration_at_the_very_edge_of_validity",
    "tests/nodes/test_rounds.py"
    "::test_random_exercises_end_at_the_optimum_that_enumeration_finds[True-deepest-20]",
    "tests/lp/sparse",
    "tests/lp/solver/test_interface.py",
]
# They would take most of the time.
LEFT_OUT = "best or splits or known_solution or shortest or longest or 2rounds"


@pytest.mark.slow
def test_the_tests_of_validity_pass_under_pyodide():
    run = pytest_under_pyodide(*TESTS, "-k", f"not ({LEFT_OUT})")
    assert run.returncode == 0, run.stdout + run.stderr
    assert int(re.search(r"(\d+) passed", run.stdout)[1]) >= 20

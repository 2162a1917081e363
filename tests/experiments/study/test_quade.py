import math
import subprocess

import numpy as np
import pytest

from support.needs import program
from twocut.experiments.study.quade import quade_test


def tables():
    """Half of them are whole numbers, with ties inside blocks and between ranges."""
    random = np.random.default_rng(7)
    for number in range(24):
        blocks, treatments = random.integers(4, 30), random.integers(2, 6)
        table = random.normal(np.arange(treatments) * 0.6, 2, (blocks, treatments))
        yield table.round() if number % 2 else table


@pytest.mark.slow
def test_the_statistic_and_p_value_are_those_of_r():
    script = "\n".join(
        f"t <- quade.test(matrix(c({','.join(map(repr, table.ravel().tolist()))}), "
        f"nrow={len(table)}, byrow=TRUE)); cat(sprintf('%.17g %.17g\\n', t$statistic, t$p.value))"
        for table in tables()
    )
    answer = subprocess.run(
        [program("Rscript"), "-"], input=script, capture_output=True, text=True, check=True
    )
    for table, line in zip(tables(), answer.stdout.splitlines(), strict=True):
        test = quade_test(table)
        assert [test.statistic, test.p_value] == pytest.approx(list(map(float, line.split())))


@pytest.mark.slow
def test_the_pairwise_p_values_are_those_of_scikit_posthocs():
    from scikit_posthocs import posthoc_quade

    significant = 0
    for table in tables():
        test, expected = quade_test(table), posthoc_quade(table, dist="t").to_numpy()
        for first, second, p_value, higher in test.pairwise:
            assert p_value == pytest.approx(expected[first, second])
            assert (higher is not None) == (p_value < 0.05 and test.p_value < 0.05)
            significant += higher == second
    assert significant > 10


def test_tables_with_nothing_to_test():
    assert quade_test(np.ones((1, 3))) is None
    assert quade_test(np.ones((3, 1))) is None
    ties = quade_test(np.ones((9, 3)))
    assert (ties.statistic, ties.p_value) == (0, 1)
    assert all(pair.higher is None and pair.p_value == 1 for pair in ties.pairwise)


def test_blocks_that_all_agree_have_the_chance_of_agreeing():
    test = quade_test(np.tile([1.0, 1.0, 2.0], (4, 1)))
    assert (test.statistic, test.p_value) == (math.inf, pytest.approx(1 / 6**3))
    assert [pair.higher for pair in test.pairwise] == [None, 2, 2]

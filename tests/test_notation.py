from fractions import Fraction

import pytest

from twocut.notation import full_number_text, number_text, simple_fraction, sum_text, without_noise


@pytest.mark.slow
def test_every_small_fraction_is_recognised_through_rounding_error():
    for denominator in range(1, 101):
        for numerator in range(-150, 151):
            for error in (1, 1 + 3e-15, 1 - 3e-15):
                value = numerator / denominator * error
                assert simple_fraction(value) == Fraction(numerator, denominator)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.75, "3/4"),
        (-0.0, "0"),
        (1e-17, "1e-17"),
        (0.33333333, "0.333333"),
        (1 / 101, "0.00990099"),
        (123456789.0, "123456789"),
        (1234.5, "1234.5"),
        (float("inf"), "inf"),
        (Fraction(1, 101), "1/101"),
        (Fraction(1, 30000), "3.33333e-05"),
    ],
)
def test_a_number_is_a_fraction_only_if_it_is_one(value, text):
    assert number_text(value) == text


def test_a_sum_leaves_out_zeros_and_ones():
    assert sum_text([(-1.0, "x"), (0.0, "y"), (0.5, "z"), (-3.0, "w")]) == "-x + 1/2 z - 3 w"
    assert sum_text([]) == "0"


def test_a_fraction_of_any_length_is_written_in_full():
    assert [full_number_text(Fraction(n, 11)) for n in (-22, 1, 0)] == ["-2", "1/11", "0"]
    assert full_number_text(Fraction(10**5000, 3)) == "1" + "0" * 5000 + "/3"


@pytest.mark.parametrize("value", [Fraction(625000, 3), 625000 / 3])
def test_a_rounded_number_does_not_pass_for_an_integer(value):
    assert number_text(value) == "208333.33"


def test_only_rounding_error_is_dropped_from_a_point():
    assert without_noise([5.22425e-18, 2.0]) == [0, 2]
    assert without_noise([5e-18, 1e-17]) == [5e-18, 1e-17]
    assert without_noise([Fraction(1, 10**20), Fraction(2)])[0] > 0

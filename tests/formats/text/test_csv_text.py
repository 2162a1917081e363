import csv
import io
from fractions import Fraction

from twocut.formats.text.csv_text import csv_text


def test_csv_keeps_formulas_as_text_and_numbers_as_numbers():
    row = ["=SUM(A1)", " +x", "-1+1", "@a", 'a,"b"\n', "<b>x</b>", -1.5, "-2", None]
    [read] = csv.reader(io.StringIO(csv_text([row])))
    assert read == ["'=SUM(A1)", "' +x", "'-1+1", "'@a", 'a,"b"\n', "<b>x</b>", "-1.5", "-2", ""]


def test_no_fraction_or_name_looks_like_a_date_and_fractions_read_back():
    numbers = [Fraction(1, 3), Fraction(-4, 7), Fraction(12), Fraction(0)]
    [read] = csv.reader(io.StringIO(csv_text([[*numbers, "1/3", "2-1-20", "x1/3"]])))
    assert read == ["+1/3", "-4/7", "12", "0", "'1/3", "'2-1-20", "x1/3"]
    assert list(map(Fraction, read[:4])) == numbers

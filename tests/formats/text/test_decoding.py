import bz2
import gzip
import tracemalloc

import pytest

from support.model_files import BAKERY_LP, BAKERY_MPS, assert_same_model
from twocut.errors import LimitError
from twocut.formats.models import parse_model

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@pytest.mark.slow
@pytest.mark.parametrize("text", [BAKERY_LP, BAKERY_MPS], ids=["lp", "mps"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_any_encoding_line_end_and_compression(text, encoding):
    text = text.replace("oven", "fête")
    for line_end in ("\n", "\r\n", "\r"):
        for pack in (bytes, gzip.compress, bz2.compress):
            data = pack(text.replace("\n", line_end).encode(encoding))
            assert_same_model(parse_model(data), parse_model(text))


def test_a_file_that_two_editors_saved_has_one_name_for_a_variable():
    first, rest = BAKERY_LP.replace("oven", "fête").split("Bounds")
    model = parse_model(first.encode() + b"Bounds" + rest.encode("cp1252"))
    assert model.column_names == ("loaf", "bun", "fête")
    assert "Windows-1252" in model.notes[0]


def test_a_markdown_fence_is_skipped():
    assert_same_model(parse_model(f"\n```lp\n{BAKERY_LP}```\n"), parse_model(BAKERY_LP))


@pytest.mark.slow
@pytest.mark.parametrize("module", [gzip, bz2])
def test_a_small_archive_of_gigabytes_is_refused_within_500_mb(module):
    archive = module.compress(b" " * 2**22) * 1024
    tracemalloc.start()
    try:
        with pytest.raises(LimitError, match="unpacks to more than"):
            parse_model(archive)
        assert tracemalloc.get_traced_memory()[1] < 300 * 2**20
    finally:
        tracemalloc.stop()

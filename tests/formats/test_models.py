import bz2
import gzip
import lzma
import subprocess
import sys

import pytest

from support.model_files import BAKERY_LP
from twocut import limits
from twocut.errors import InputError, LimitError
from twocut.formats.models import parse_model, read_model


def test_the_name_of_a_file_names_the_model_but_not_its_format(tmp_path):
    (tmp_path / "week.3.MPS.gz").write_text(BAKERY_LP)
    assert read_model(tmp_path / "week.3.MPS.gz").name == "week.3"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \n", "empty"),
        (b"a,b\n1,2\n", "line 1: This holds no model"),
        (b"Minimize\nEnd", "no variables"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a text file"),
        (b"PK\x03\x04", "ZIP"),
        (lzma.compress(b""), "xz"),
        (gzip.compress(BAKERY_LP.encode(), mtime=0)[:-9], "truncated gzip"),
        (bz2.compress(BAKERY_LP.encode())[:-9], "truncated bz2"),
        (BAKERY_LP.encode("utf-16")[:-1], "truncated UTF-16"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_model_is_named(data, cause):
    with pytest.raises(InputError, match=cause):
        parse_model(data)


def test_a_refusal_shows_no_control_characters():
    with pytest.raises(InputError) as refusal:
        parse_model(BAKERY_LP.replace("6 loaf", "6 \x1b[2Jloaf"))
    assert str(refusal.value).isprintable()


@pytest.mark.parametrize(
    "limit", ["MAX_FILE_BYTES", "MAX_FILE_LINES", "MAX_LINE_CHARACTERS", "MAX_LP_CHARACTERS"]
)
def test_limits_on_size(tmp_path, monkeypatch, limit):
    (tmp_path / "model").write_text(BAKERY_LP)
    monkeypatch.setattr(limits, limit, 10)
    with pytest.raises(LimitError, match="limit"):
        read_model(tmp_path / "model")


def test_the_readers_start_without_the_heavy_libraries():
    code = (
        f"import sys, twocut.formats.models as m; m.parse_model({BAKERY_LP!r}); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"scipy", "shapely", "flint", "panel", "lark"} & set(loaded)


def test_an_accent_saved_in_two_ways_makes_one_variable():
    text = BAKERY_LP.replace("oven", "fe\u0302te", 1).replace("oven", "f\xeate")
    assert parse_model(text).column_names == ("loaf", "bun", "f\xeate")

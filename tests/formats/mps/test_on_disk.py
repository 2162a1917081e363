import bz2
import gc
import gzip
import os
import tracemalloc

import pytest

from support.model_files import BAKERY_LP, BAKERY_MPS, assert_as_highs_reads, assert_same_model
from twocut import limits
from twocut.errors import CancelledError, InputError, LimitError
from twocut.formats.models import parse_model, read_model, read_mps_or_bytes
from twocut.formats.mps import reader
from twocut.progress import Progress

PACKERS = [bytes, gzip.compress, bz2.compress]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "model.mps"


@pytest.fixture
def small_pieces(monkeypatch):
    monkeypatch.setattr("twocut.formats.text.decoding._PIECE_BYTES", 50)
    monkeypatch.setattr("twocut.formats.text.source._PIECE", 50)


@pytest.fixture
def low_limits(monkeypatch, small_pieces):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 120)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 120)
    monkeypatch.setattr(limits, "MAX_FILE_LINES", 5)


@pytest.mark.parametrize("pack", PACKERS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32-be", "cp1252"])
@pytest.mark.parametrize("start", ["", "\n* A remark\n"])
def test_a_file_past_the_lower_limits_is_read_whole(path, request, pack, encoding, start):
    text = start + BAKERY_MPS.replace("oven", "fête")
    path.write_bytes(data := pack(text.replace("\n", "\r\n").encode(encoding)))
    expected = parse_model(data)
    request.getfixturevalue("low_limits")
    assert_same_model(model := read_model(path), expected)
    assert model.notes == expected.notes


@pytest.mark.parametrize("pack", PACKERS)
@pytest.mark.parametrize("text", [BAKERY_LP, "{" + BAKERY_MPS, "name = 1\n" + BAKERY_MPS])
def test_other_files_keep_the_lower_limits(path, low_limits, pack, text):
    path.write_bytes(pack(text.encode()))
    with pytest.raises(LimitError, match=r"limit of 0 MB\. A larger model must be an MPS file"):
        read_model(path)


@pytest.mark.parametrize("limit", ["MAX_FILE_BYTES", "MAX_UNPACKED_BYTES", "MAX_FILE_LINES"])
def test_mps_that_is_not_a_file_keeps_the_lower_limits(monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 10)
    with pytest.raises(LimitError, match="opened by its path"):
        parse_model(gzip.compress(BAKERY_MPS.encode()))


def test_a_pipe_is_read_once():
    out, into = os.pipe()
    os.write(into, BAKERY_MPS.encode())
    os.close(into)
    try:
        assert_same_model(read_model(f"/dev/fd/{out}"), parse_model(BAKERY_MPS))
    finally:
        os.close(out)


@pytest.mark.parametrize("pack", PACKERS)
@pytest.mark.parametrize("line_end", ["\n", "\r"])
@pytest.mark.parametrize(
    ("limit", "size"),
    [("MAX_MPS_BYTES", len(BAKERY_MPS)), ("MAX_MPS_LINES", BAKERY_MPS.count("\n"))],
)
def test_the_higher_limits_hold_exactly(path, monkeypatch, pack, line_end, limit, size):
    path.write_bytes(pack(BAKERY_MPS.replace("\n", line_end).encode()))
    monkeypatch.setattr(limits, limit, size)
    assert read_model(path).row_count == 3
    monkeypatch.setattr(limits, limit, size - 1)
    with pytest.raises(LimitError, match=r"the limit of .* twocut\.model_from"):
        read_model(path)


def test_the_limit_on_a_line_holds(path, monkeypatch):
    path.write_text(BAKERY_MPS)
    monkeypatch.setattr(limits, "MAX_LINE_CHARACTERS", 50)
    with pytest.raises(LimitError, match="line 11: The line is longer"):
        read_model(path)


@pytest.mark.parametrize("module", [gzip, bz2])
def test_a_truncated_archive_is_refused(path, low_limits, module):
    path.write_bytes(module.compress(BAKERY_MPS.encode())[:-5])
    with pytest.raises(InputError, match="damaged or truncated"):
        read_model(path)


@pytest.mark.slow
@pytest.mark.parametrize("filling", [b" ", b"\n"])
def test_an_archive_past_the_higher_limits_is_not_kept(path, monkeypatch, filling):
    path.write_bytes(gzip.compress(b"NAME\n") + gzip.compress(filling * 2**20) * 100)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 2 * 2**20)
    monkeypatch.setattr(limits, "MAX_MPS_BYTES", 64 * 2**20)
    tracemalloc.start()
    try:
        with pytest.raises(LimitError):
            read_model(path)
        assert tracemalloc.get_traced_memory()[1] < 16 * 2**20
    finally:
        tracemalloc.stop()


def test_reading_reports_its_progress_and_can_be_cancelled(path, small_pieces):
    path.write_text(BAKERY_MPS)
    reports = []
    read_mps_or_bytes(path, Progress(lambda *report: reports.append(report)))
    shares = [share for task, share in reports if task == "Reading the model"]
    assert shares == sorted(shares)
    assert 0 < shares[0] < 0.5 < shares[-1] < 1

    progress = Progress(lambda task, _: task == "Reading the model" and progress.cancel())
    with pytest.raises(CancelledError):
        read_mps_or_bytes(path, progress)


def test_forgotten_coefficients_are_read_again(path, monkeypatch):
    path.write_text(BAKERY_MPS)
    monkeypatch.setattr(reader, "_MOST_REMEMBERED", 2)
    assert_as_highs_reads(read_model(path), path)


@pytest.mark.slow
def test_a_failed_first_layout_is_freed_before_the_second_and_both_at_the_end(path, small_pieces):
    def readers():
        return sum(type(thing) is reader._MpsReader for thing in gc.get_objects())

    path.write_text(BAKERY_MPS.replace("oven", "ov n"))
    counts = []
    gc.collect()
    gc.disable()
    try:
        before = readers()
        read_mps_or_bytes(path, Progress(lambda *_: counts.append(readers() - before)))
    finally:
        gc.enable()
    assert (max(counts), counts[-1]) == (1, 0)

"""`twocut check` with a file of several cuts, on Wolsey's example, whose bounds are known."""

import pytest

CUTS = "first: x1 <= 2\n\nx1 - x2 <= 1\nwrong: x1 <= 1\nidle: x1 + x2 <= 100\n"


@pytest.fixture
def file(tmp_path):
    (path := tmp_path / "cuts.txt").write_text(CUTS)
    return path


def test_each_cut_gets_its_verdict_depth_and_gain(command, file):
    done = command("check", "textbook", "--cut-file", file, "--json")
    cuts = done.json["cuts"]
    assert (done.status, done.json["verdict"]) == (1, "invalid")
    assert [(cut["line"], cut["label"], cut["verdict"]) for cut in cuts] == [
        (1, "first", "valid"),
        (3, None, "valid"),
        (4, "wrong", "invalid"),
        (5, "idle", "valid"),
    ]
    assert [cut["gain"] for cut in cuts] == pytest.approx([59 / 7 - 15 / 2, 0, 59 / 7 - 4, 0])
    assert cuts[0]["depth"] == pytest.approx(6 / 7)
    assert cuts[2]["witness"]["x1"] == 2
    assert done.json["gain"] == pytest.approx(59 / 7 - 7)


def test_the_table_names_the_point_that_an_invalid_cut_removes(command, file):
    out = command("check", "textbook", "--cut-file", file).out
    assert (
        "4 cuts: 3 valid and 1 invalid. With all the valid ones, the bound moves by 1.429." in out
    )
    assert "x1 = 2" in out.partition("wrong: ")[2]


def test_a_bad_line_is_named(command, file):
    file.write_text(CUTS + "x1 + x9 <= 3\n")
    done = command("check", "textbook", "--cut-file", file)
    assert done.status == 2
    assert all(part in done.err for part in ("cuts.txt", "line 6", "x9"))


def test_huge_numbers_and_an_lp_with_no_optimum_do_no_harm(command, tmp_path):
    found = command("check", "textbook", "--cut", "1e19 x1 <= 2e19\nx1 >= 50", "--json").json
    assert [cut["gain"] for cut in found["cuts"]] == [pytest.approx(13 / 14), None]
    (model := tmp_path / "m.lp").write_text("max x\nst\n c: x <= -1\ngeneral\n x\nend")
    found = command("check", model, "--cut", "x <= 2\nx >= 1", "--json").json
    assert [(cut["depth"], cut["gain"]) for cut in found["cuts"]] == [(None, None)] * 2

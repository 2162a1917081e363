def test_the_tableau_in_fractions(command):
    found = command("tableau", "textbook", "--exact", "--json").json
    assert [(row["basic"], row["value"]) for row in (found["objective"], *found["rows"])] == [
        ("z", "59/7"),
        ("x1", "20/7"),
        ("x2", "3"),
        ("s[c]", "23/7"),
    ]
    assert found["rows"][0]["coefficients"] == {"s[a]": "-1/7", "s[b]": "-2/7"}


def test_rows_are_chosen_by_names_that_may_hold_commas(command, tmp_path):
    model = tmp_path / "m.lp"
    model.write_text("max x(1,2) + y\nst\n a: x(1,2) <= 1\n b: y <= 2\n c: y <= 5\nend")
    found = command("tableau", model, "--rows", "s[c],x(1,2), y", "--json").json
    assert [(row["basic"], row["value"]) for row in found["rows"]] == [
        ("s[c]", 3),
        ("x(1,2)", 1),
        ("y", 2),
    ]
    for name, words in [("w", "named 'w'"), ("s[a]", "is not basic")]:
        done = command("tableau", model, "--rows", name)
        assert (done.status, words in done.err) == (2, True)


def test_the_tableau_is_written_as_csv_and_latex(command, tmp_path):
    for name in ("t.csv", "t.tex"):
        command("tableau", "textbook", "--exact", "--rows", "x2", "--out", tmp_path / name)
    lines = (tmp_path / "t.csv").read_text().splitlines()
    assert lines == ["basic,value,s[a],s[b]", "z,+59/7,-4/7,-1/7", "x2,3,0,-1"]
    assert r"x_{2} & 3 & & & - & s[b] \\" in (tmp_path / "t.tex").read_text()
    assert command("tableau", "textbook", "--out", tmp_path / "t.png").status == 2


def test_the_latex_of_a_basis_that_is_not_optimal_does_not_say_that_it_is(command, tmp_path):
    (slacks := tmp_path / "slacks.bas").write_text("NAME\nENDATA\n")
    done = command("tableau", "textbook", "--basis", slacks, "--json", "--out", tmp_path / "t.tex")
    assert done.json["status"] == "not-optimal"
    assert "optimal" not in (tmp_path / "t.tex").read_text()


def test_the_rounds_of_the_exercise(command):
    exact, floats = (command("rounds", "textbook", "--json", *x).json for x in (["--exact"], []))
    assert exact["status"] == floats["status"] == "integral"
    assert [one["lp_value"] for one in exact["rounds"]] == ["59/7", "15/2", "7"]
    assert [one["lp_value"] for one in floats["rounds"]] == [59 / 7, 7.5, 7]
    [cut] = exact["rounds"][1]["cuts"]
    assert (cut["coefficients"], cut["rhs"], cut["proved"]) == ({"x1": "-1", "x2": "1"}, "-1", True)
    assert exact["rounds"][2] == {"lp_value": "7", "point": {"x1": "2", "x2": "1"}, "cuts": []}


def test_the_limit_counts_rounds_of_cuts(command):
    for limit, status in enumerate(["round-limit", "round-limit", "integral"]):
        found = command("rounds", "textbook", "--max-rounds", limit, "--json").json
        assert (found["status"], len(found["rounds"])) == (status, limit + 1)
    assert command("rounds", "textbook", "--max-rounds", -1).status == 2


def test_a_large_models_first_round_is_that_of_twocut_cuts(command):
    rounds = command("rounds", "lot-sizing", "--generator", "deepest", "--max-rounds", 1, "--json")
    assert rounds.json["rounds"][0]["cuts"] == command("cuts", "lot-sizing", "--json").json["cuts"]

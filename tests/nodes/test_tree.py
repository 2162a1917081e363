from fractions import Fraction
from itertools import islice

import numpy as np
import pytest

import twocut
from support.exercises import lp_model
from support.random_milps import extreme_solutions, random_milp
from support.stored_nodes import stored_and_read
from twocut.errors import CancelledError, InputError
from twocut.experiments.dive.diver import run_dive
from twocut.nodes.node import Node
from twocut.nodes.search import grown
from twocut.nodes.tree import Tree
from twocut.progress import Progress
from twocut.separation.generators.registry import GENERATORS

ORDERS = ("depth", "best", "breadth")
# Winston's Operations Research, section 9.3.
TELFA = "max 8 x1 + 5 x2\nst\n x1 + x2 <= 6\n 9 x1 + 5 x2 <= 45\ngeneral\n x1 x2\nend"


def fractional_milps(count):
    """Random models whose LP optimum is no solution, each with every extreme solution."""
    models = (random_milp(seed) for seed in range(1000))
    found = (m for m in models if (lp := Node.root(m, exact=False)).basis and not lp.integral)
    return [(model, extreme_solutions(model)) for model in islice(found, count)]


@pytest.fixture(scope="module")
def milps():
    return fractional_milps(12)


def test_the_tree_is_the_one_worked_out_by_hand():
    tree = twocut.branch_and_bound(lp_model(TELFA), order="best", exact=True)
    assert [(n.parent, n.branch, n.lp_value, n.outcome) for n in tree.nodes] == [
        (None, None, Fraction(165, 4), "branched"),
        (0, "x1 <= 3", 39, "integral"),
        (0, "x1 >= 4", 41, "branched"),
        (2, "x2 <= 1", Fraction(365, 9), "branched"),
        (2, "x2 >= 2", None, "infeasible"),
        (3, "x1 <= 4", 37, "integral"),
        (3, "x1 >= 5", 40, "integral"),
    ]
    assert (tree.status, tree.value, tree.point) == ("optimal", 40, {"x1": 5, "x2": 0})


@pytest.mark.slow
@pytest.mark.parametrize("generator", [None, *dict.fromkeys(["gomory", *GENERATORS])])
@pytest.mark.parametrize("exact", [False, True])
def test_every_order_and_generator_ends_at_the_optimum_of_enumeration(milps, generator, exact):
    for model, solutions in milps:
        values = solutions @ model.cost + model.offset
        for order in ORDERS:
            tree = grown(Tree.of([Node.root(model, exact=exact)]), order, generator)
            if not len(values):
                assert tree.status == "infeasible"
                continue
            best = values.max() if model.sense == "max" else values.min()
            assert tree.status == "optimal"
            assert tree[tree.incumbent].lp.bound == pytest.approx(best, abs=1e-6)
            again = Tree.of(tree.ends)
            assert (again.children, again.incumbent) == (tree.children, tree.incumbent)
            assert again.open == ()


@pytest.mark.slow
def test_a_cut_stays_in_its_subtree_and_keeps_that_subtrees_solutions(milps):
    below_branchings = 0
    for model, solutions in milps:
        tree = Tree.of([Node.root(model)])
        tree = grown(grown(tree, max_nodes=3), "breadth", "deepest")
        for one in tree.subproblems:
            lp, own = one.lp.model, sum(len(node.added or ()) for node in one.lps)
            inherited = 0 if one.parent is None else tree[one.parent].lp.model.cut_count
            assert lp.cut_count == inherited + own
            inside = solutions[((solutions >= lp.lower) & (solutions <= lp.upper)).all(axis=1)]
            rows = lp.matrix.toarray()
            assert np.all(inside @ rows.T >= lp.row_lower - 1e-7 * (1 + np.abs(rows).sum(axis=1)))
            below_branchings += own * (one.parent is not None)
    assert below_branchings > 5


def test_a_nearly_integral_optimum_is_branched_on():
    text = "min 1000 y + x\nst\n x - 1000000 y <= 0\n x >= 5\nbinary\n y\nend"
    tree = grown(Tree.of([Node.root(lp_model(text), exact=False)]))
    assert tree[tree.incumbent].lp.bound == pytest.approx(1005)


def test_a_tree_that_went_on_in_fractions_comes_back_from_storage_as_it_was():
    model = lp_model("max x + y\nst\n c: x + y <= 1.999999999\nbinary\n x y\nend")
    tree = grown(Tree.of([Node.root(model, exact=False)]))
    again = Tree.of(stored_and_read(model, tree.nodes))
    assert [lp.exact for lp in again.nodes[:2]] == [False, True]
    assert [lp.value for lp in again.nodes] == [lp.value for lp in tree.nodes]
    assert again.status == tree.status == "optimal"


def test_the_limit_leaves_open_nodes_and_the_tree_can_go_on():
    small = grown(Tree.of([Node.root(lp_model(TELFA))]), max_nodes=4)
    assert (small.status, len(small), small.open) == ("node-limit", 3, (2,))
    assert len(grown(small)) == 7
    with pytest.raises(InputError, match="branched on already"):
        small.branched(0, "x2", Progress())
    cancelled = Progress()
    cancelled.cancel()
    with pytest.raises(CancelledError):
        grown(small, progress=cancelled)


def test_a_dive_is_one_path_of_a_tree_and_proves_nothing():
    dive = run_dive(twocut.load_example("lot-sizing"))
    tree = Tree.of([dive.last])
    assert [one.lp for one in tree.subproblems] == [node.end for node in dive.nodes]
    assert len(tree) > 1 and tree.status == "node-limit"


def test_the_command_prints_the_tree_and_its_json(command, tmp_path):
    (path := tmp_path / "telfa.lp").write_text(TELFA)
    printed = command("tree", path).out
    assert "  Node 1 (x1 <= 3): 39 at x1 = 3, x2 = 3; integral\n" in printed
    assert "the optimum is 40" in printed
    found = command("tree", path, "--exact", "--json", "--max-nodes", 3).json
    assert (found["status"], found["value"]) == ("node-limit", "39")
    assert [node["outcome"] for node in found["nodes"]] == ["branched", "integral", "open"]
    path.write_text("max x\nst\n x >= 1\ngeneral\n x\nend")
    assert command("tree", path, "--json").json["status"] == "unbounded"
    assert command("tree", path, "--generator", "nothing").status == 2


def test_among_several_ways_on_the_tree_takes_the_way_to_a_node_or_else_the_latest():
    start = Tree.of([Node.root(lp_model(TELFA))])
    by_x1, by_x2 = (start.branched(0, name, Progress()) for name in ("x1", "x2"))
    nodes = (*by_x1.nodes, *by_x2.nodes[1:])
    assert Tree.through(start[0].lp, nodes).ends == by_x2.ends
    assert Tree.through(by_x1[1].lp, nodes).ends == by_x1.ends
    deeper = by_x1.branched(2, "x2", Progress())
    assert Tree.through(start[0].lp, (*nodes, *deeper.nodes[3:])).ends == deeper.ends
    cut = grown(start, generator="gmi")
    assert Tree.through(cut[0].lps[0], (*nodes, *cut.nodes[1:])).ends == cut.ends

"""One dive, node by node and cut by cut, with the ways from there into Explore."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from twocut.cut import Cut
from twocut.diagnosis.bug_report import BugReport, report_text
from twocut.experiments.dive.as_tree import dive_tree
from twocut.experiments.dive.records import CutRecord, Dive, Failure
from twocut.experiments.dive.round_cuts import kept_cuts
from twocut.notation import sum_text
from twocut.origin import Origin
from twocut.outcomes import Reason
from twocut_app.report.wording import ending, fixing_text, remarks
from twocut_app.state.lps import solves_at_once
from twocut_app.state.work import KnownSolution
from twocut_app.state.workspace import SOLVING, Workspace
from twocut_app.views.numbers import bound_text, figure_text
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.dialog import Dialog
from twocut_app.widgets.files import Download
from twocut_app.widgets.markup import Content, cancelled, grid, heading, notice, tag, term
from twocut_app.widgets.table import Column, Table

_FAILURES_SHOWN = 2
_TERMS_SHOWN = 15


class Inspector:
    def __init__(self, workspace: Workspace, on_select: Callable[[], object]) -> None:
        self._workspace, self._on_select = workspace, on_select
        self.dive: Dive | None = None
        self.depth: int | None = None
        self._links: dict[int, Button] = {}
        self.dialog = Dialog()
        self.notices, self.detail = Text(), Text()
        self.nodes = Table(
            "Nodes",
            _node_columns(),
            self.select,
            empty="Run or Step begins a dive.",
            styles={"max-height": "34%"},
        )
        cut_columns = [
            Column("Cut", width="7.2em"),
            Column("Rows"),
            Column(term("depth", "Cut depth"), True, "6.9em"),
        ]
        self.cuts = Table("Cuts", cut_columns, empty="No cuts to list.")

    def show(self, dive: Dive | None) -> None:
        """Show a dive. One that has only grown keeps its selected node."""
        before, self.dive = self.dive, dive
        if dive is before:
            return
        grown = before is not None and dive is not None and dive.settings is before.settings
        if not grown:
            self._links = {}
        nodes = dive.nodes if dive else ()
        if not grown or self.depth is None:
            self.depth = (len(nodes) - 1 if dive and dive.failures else 0) if nodes else None
            self._show_node()
            self.nodes.show(len(nodes), self._node_row, self.depth)
        else:
            self.nodes.extend(len(nodes))
        self.notices.show(self._notices(dive) if dive else None)

    def select(self, depth: int) -> None:
        self.depth = self.nodes.selected = depth
        self._show_node()
        self._on_select()

    def open_node(self, depth: int) -> None:
        """Open in Explore the tableau of the node's cuts, on the pair of its deepest one."""
        if self.dive is not None and 0 <= depth < len(self.dive.nodes):
            self.select(depth)
            failure = next((one for one in self.dive.failures if one.depth == depth), None)
            if failure is not None and failure.cut is not None:
                self.open_failure(self.dive, failure)
            elif rounds := self.dive.nodes[depth].rounds:
                self._open(self.dive, depth, 0, rounds[0].deepest_two_row_cut())

    def _open(self, dive: Dive, depth: int, round: int, origin: Origin | None = None) -> None:
        self._take_safeguards(dive)
        self._workspace.show_lp(
            *dive.lp_at(depth, round),
            dive.node_label(depth, round),
            pair=dive.pair_for(depth, round, origin) if origin else None,
            cut=origin.choice if origin else None,
            known=KnownSolution.of(dive.target.point),
        )

    def open_failure(self, dive: Dive, failure: Failure, view: str = "explore") -> None:
        """Open the LP at which the dive failed, with x* and the cut that removed it."""
        workspace = self._workspace

        def arrive(report: BugReport) -> None:
            self._take_safeguards(dive)
            known = KnownSolution.of(report.solution, report.invalid_cut)
            lp = report.model, report.basis, report.label
            workspace.show_lp(*lp, report.pair, report.cut, known, view)

        work, quick = partial(BugReport.of_failure, dive, failure), solves_at_once(dive.with_cuts)
        workspace.jobs.run("Opening the node", work, arrive, key=SOLVING, quick=quick)

    def open_as_tree(self) -> None:
        """Open the whole dive in Model, at the selected node."""
        if (dive := self.dive) is None or dive.last is None:
            return
        tree, known = dive_tree(dive), KnownSolution.of(dive.target.point)
        shown = tree[min(self.depth or 0, len(tree) - 1)].lp
        self._take_safeguards(dive)
        self._workspace.add_nodes("Open a dive", *tree.nodes, shown, view="model", known=known)

    def _take_safeguards(self, dive: Dive) -> None:
        if self._workspace.safeguards != dive.settings.safeguards:
            self._workspace.safeguards = dive.settings.safeguards
            self._workspace.notify("The safeguards are now those that this dive was run with.")

    def _node_row(self, depth: int) -> Sequence[Content]:
        dive = self.dive
        assert dive is not None
        node = dive.nodes[depth]
        first, end = next(iter(node.rounds), None), node.end
        if depth not in self._links:  # Kept, so that a click during a run still finds its button.
            self._links[depth] = Button(
                fixing_text(node),
                partial(self.open_node, depth),
                link=True,
                tip="Open this node in Explore",
                enabled=first is not None,
            )
        return (
            depth,
            self._links[depth],
            first.integer_rows if first else None,
            first.fractional_rows if first else None,
            node.cut_counts(rejected=False).total(),
            bound_text(end.bound) if end else tag("span", "failed", class_="invalid"),
            f"{dive.gap_closed_by(end.bound):z.2f}" if end else None,
        )

    def _show_node(self) -> None:
        dive, depth = self.dive, self.depth
        self._workspace.jobs.cancel(self)
        if dive is None or depth is None:
            self.detail.show()
            self.cuts.show_rows([])
            return
        node = dive.nodes[depth]
        cuts = [(round, cut) for round, made in enumerate(node.rounds) for cut in made.cuts]
        added, rejected = node.cut_counts(rejected=False), node.cut_counts(rejected=True)
        counts = {"Added" if node.end else "Made": added, "Rejected": rejected}
        if repeats := [cut.origin.kind for _, cut in cuts if cut.rejection is Reason.DUPLICATE]:
            counts["… as duplicates"] = Counter(repeats)
        after = partial(self._open, dive, depth, len(node.rounds))
        self.detail.show(
            heading(f"Node {depth}: {fixing_text(node)}"),
            _kinds(counts),
            Button("Open the LP after these cuts", after, link=True)
            if node.end and added
            else None,
        )
        self._list_cuts(dive, depth, [None] * len(cuts))
        has_own = any(cut.origin.choice.kind is None for _, cut in cuts)
        if has_own or any(failure.depth == depth for failure in dive.failures):
            rounds = range(len(node.rounds))
            again = Button("Try again", self._show_node, link=True)
            self._workspace.jobs.run(
                "Looking up the cuts",
                lambda job: [one for k in rounds for one in kept_cuts(dive, depth, k, job)],
                partial(self._list_cuts, dive, depth),
                on_cancel=partial(self.detail.show, cancelled("Looking up the cuts", again)),
                key=self,
                quick=solves_at_once(dive.model),
            )

    def _list_cuts(self, dive: Dive, depth: int, kept: Sequence[Failure | Cut | None]) -> None:
        """`kept` is what `kept_cuts` gives, for all rounds. Those that remove x* come first."""
        rounds = enumerate(dive.nodes[depth].rounds)
        records = [(round, cut) for round, made in rounds for cut in made.cuts]
        cuts = [(*record, one) for record, one in zip(records, kept, strict=True)]
        cuts.sort(
            key=lambda c: (
                not isinstance(c[2], Failure),
                c[0],
                c[1].rejection is not None,
                -c[1].depth,
            )
        )
        self.cuts.show(len(cuts), lambda position: self._cut_row(dive, depth, *cuts[position]))

    def _open_own(self, dive: Dive, depth: int, round: int, cut: Cut) -> None:
        from twocut_app.views.dive.own_cut import own_cut_content

        self._workspace.jobs.run(
            "Drawing the cut",
            partial(own_cut_content, dive, depth, round, cut),
            lambda content: self.dialog.open(f"A cut at {dive.node_label(depth, round)}", content),
            key=self.dialog,
            quick=solves_at_once(dive.model),
        )

    def _cut_row(
        self, dive: Dive, depth: int, round: int, cut: CutRecord, kept: Failure | Cut | None
    ) -> Sequence[Content]:
        link = Button(cut.origin.kind, link=True, tip="Open this cut in Explore")
        if isinstance(kept, Failure):
            link.on_click = partial(self.open_failure, dive, kept)
        elif cut.origin.choice.kind is not None:
            link.on_click = partial(self._open, dive, depth, round, cut.origin)
        elif kept is not None:
            link.on_click, link.tip = (
                partial(self._open_own, dive, depth, round, kept),
                "Show this cut",
            )
        else:
            link.enabled, link.tip = False, "It never entered the LP, so its numbers were not kept."
        stage = None
        if len(dive.nodes[depth].rounds) > 1:
            stage = tag("span", f"{round + 1}. ", class_="muted", data_tip="The round")
        rows = ", ".join(cut.origin.row_names(dive.with_cuts))
        rows = rows or cut.origin.describe(()).removeprefix(f"{cut.origin.kind} cut")
        fate: Content = figure_text(cut.depth)
        if isinstance(kept, Failure):
            fate = tag("abbr", "removes x*", class_="invalid", data_tip=kept.message)
        elif cut.rejection is not None:
            why = f"Rejected. {cut.rejection.explanation}"
            fate = tag("abbr", str(cut.rejection), class_="muted", data_tip=why)
        return (stage, link), tag("span", rows, data_tip=rows), fate

    def _notices(self, dive: Dive) -> Content:
        if not dive.failures:
            return [notice(remark) for remark in remarks(dive)]
        lines = [self._failure_line(dive, failure) for failure in dive.failures[:_FAILURES_SHOWN]]
        more = len(dive.failures) - len(lines)
        rest = f"{more} more are in the saved dive." if more else None
        return notice(tag("strong", ending(dive)), lines, rest, kind="error")

    def _failure_line(self, dive: Dive, failure: Failure) -> Content:
        if (cut := failure.cut) is None:
            return tag("div", failure.message)
        opening = partial(self.open_failure, dive, failure)
        report = Download(
            "Bug report",
            f"{dive.model.name}-report.json",
            lambda: report_text(BugReport.of_failure(dive, failure)),
            tip="This node with the cut and x*, in one file",
        )
        terms = [(value, name) for name, value in cut.coefficients.items()]
        rest = f" + {len(terms) - _TERMS_SHOWN} more" if len(terms) > _TERMS_SHOWN else ""
        text = f"{sum_text(terms[:_TERMS_SHOWN])}{rest} ≥ {cut.rhs:.10g}"
        recorded = tag("details", tag("summary", "The cut as it was made"), text)
        in_plane = Button("Show it with x*", opening, link=True)
        in_model = Button("Open in Model", partial(opening, "model"), link=True)
        ways = tag("div", in_plane, in_model, report, class_="bar")
        return tag("div", failure.message, ways, recorded)


def _node_columns() -> list[Column]:
    def explained(title: str, tip: str, width: str) -> Column:
        return Column(tag("abbr", title, data_tip=tip), True, width)

    return [
        Column(term("node", "Node"), True, "3.9em"),
        Column("Fixed"),
        explained("Int.", "Rows at an integer, before the cuts. A triangle needs one.", "3.4em"),
        explained("Frac.", "Rows far enough from an integer to cut on, before the cuts.", "3.8em"),
        explained("Cuts", "Cuts added at this node, over all its rounds.", "4em"),
        Column(term("new-bound", "New bound"), True, "8.2em"),
        Column(term("gap-closed", "Closed, %"), True, "6.4em"),
    ]


def _kinds(rows: dict[str, Counter[str]]) -> Content:
    kinds = list(sum(rows.values(), Counter()))
    cells: list[list[Content]] = [
        [name, *(counts[kind] for kind in kinds)] for name, counts in rows.items()
    ]
    return tag("div", grid(["", *kinds], cells), class_="small") if kinds else None

"""The Explore view, put together: it follows the workspace's node, pair and choice of cut."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from twocut.diagnosis.gains import ranked_by_gain
from twocut.diagnosis.gap.families import Families
from twocut.errors import InputError
from twocut.examples import EXAMPLES
from twocut.lp.tableau import Tableau
from twocut.nodes.node import Node
from twocut.progress import Progress
from twocut.separation.all_pairs.pair_map import PairMap, has_few_pairs, pair_map_of, sample_map
from twocut.separation.no_pair import NoPairKind, NoPairReason, no_pair_reason
from twocut.separation.opening import Opening, opening_pair
from twocut_app.state.jobs import Job
from twocut_app.state.lps import OUTGROWN, solves_at_once
from twocut_app.state.work import PairRows
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.advice import TITLES, advice
from twocut_app.views.explore.any_pair import any_pair_form
from twocut_app.views.explore.pair_display import PairDisplay
from twocut_app.views.explore.pair_picker import PairPicker
from twocut_app.views.explore.strength import value_text
from twocut_app.views.invalid_cut import invalid_cut_notice
from twocut_app.widgets.block import Text
from twocut_app.widgets.dialog import Dialog
from twocut_app.widgets.files import Download
from twocut_app.widgets.layout import centre, columns, later, side
from twocut_app.widgets.markup import Content, heading, tag, term

Result = TypeVar("Result")

_MAP_JOB, _GAINS_JOB, _FAMILIES_JOB = "the pairs", "the cuts' gains", "the families"
_SOLVING_WORK = 3_000_000  # For the ranking by bound: 600 cuts of a tiny model, 20 of a large one.


class ExploreView:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._node: Node | None = None
        self._tableau: Tableau | None = None
        self._no_pair: NoPairReason | None = None
        self._dialog = Dialog()
        self._picker = PairPicker(
            workspace.show_pair,
            self._ask_for_pair,
            self._test_all_cuts,
            self._start_again,
            self._solve_cuts,
        )
        downloads = heading("Model with its cuts", level=3), self._downloads()
        self._display = display = PairDisplay(workspace, self._dialog, downloads)
        self._about = Text()
        self.layout = columns(
            later(side(self._about, *self._picker.blocks, self._dialog, share=0.225)),
            centre(*display.centre),
            side(*display.beside, share=0.305),
        )
        workspace.follow("explore", self._redraw, "node", "tableau", "known", "pair", "cut_choice")
        workspace.follow("explore", self._picker.paint, "dark")

    def _redraw(self) -> None:
        workspace, node = self._workspace, self._workspace.node
        if node is None:
            self._display.show_message(tag("p", "Solving the LP relaxation…", class_="muted"))
            return
        if (node, tableau := workspace.tableau) != (self._node, self._tableau):
            safeguards = tableau.safeguards if tableau else workspace.safeguards
            self._tableau = tableau
            self._node, self._no_pair = node, no_pair_reason(node.vertex, safeguards)
            self._list_pairs(node)
        self._describe(node)
        self._picker.select(workspace.pair)
        if workspace.pair is not None and tableau is not None:
            self._display.show(tableau, workspace.pair, workspace.cut_choice)
            self._picker.show_axes(swapped=self._display.swapped)
        elif tableau is None and node.basis is not None:
            self._display.show_message(tag("p", OUTGROWN))
        elif self._no_pair is not None:
            reason = self._no_pair
            self._display.show_message(
                heading(TITLES[reason.kind]), advice(workspace, node, reason), node=node
            )
        else:
            is_awaited = workspace.jobs.is_running(_MAP_JOB)
            text = "Choosing a first pair…" if is_awaited else "No pair is chosen yet."
            self._display.show_message(tag("p", text, class_="muted"))

    def _list_pairs(self, node: Node) -> None:
        workspace, tableau = self._workspace, self._tableau
        for job in (_MAP_JOB, _GAINS_JOB, _FAMILIES_JOB):
            workspace.jobs.cancel(job)
        self._picker.start()
        self._display.show_families(None)
        self._picker.hide(tableau is None or not node.vertex.fractional_columns().size)
        if tableau is None or not tableau.fractional_rows.size:
            self._picker.clear("No pairs.")
            return

        if not (quick := solves_at_once(node.model)):
            self._picker.clear("Going through the pairs…")
        workspace.jobs.run(
            "Finding the families",
            lambda _: Families.of(node.model),
            self._show_families,
            key=_FAMILIES_JOB,
            quick=quick,
        )
        wanted = workspace.pair is None
        if has_few_pairs(tableau):
            work = partial(_map_and_opening, tableau, wanted=wanted)
            self._run("Going through the pairs", work, lambda found: self._show_map(node, *found))
        elif wanted:
            # The whole map takes long, so the first pair comes from a sample of the rows.
            def go_on(found: tuple[PairMap, Opening | None]) -> None:
                self._open(node, *found)
                self._fill_map(node, tableau)

            self._run("Choosing a first pair", partial(_sample_and_opening, tableau), go_on)
        else:
            self._fill_map(node, tableau)

    def _show_families(self, families: Families) -> None:
        self._picker.show_families(families)
        self._display.show_families(families)

    def _solve_cuts(self) -> None:
        """Solve the LP with each promising cut, for the ranking by bound."""
        jobs = self._workspace.jobs
        if self._tableau is None or jobs.is_running(_GAINS_JOB):
            return

        def fail(why: str) -> None:
            self._workspace.notify(why, error=True)
            self._picker.show_gains(None)

        jobs.run(
            "Ranking by bound",
            partial(ranked_by_gain, self._tableau, _SOLVING_WORK),
            self._picker.show_gains,
            on_error=fail,
            on_cancel=lambda: self._picker.show_gains(None),
            key=_GAINS_JOB,
        )

    def _fill_map(self, node: Node, tableau: Tableau) -> None:
        def work(job: Job) -> PairMap:
            show = partial(self._show_map, node)
            return pair_map_of(tableau, job, on_partial=lambda part: job.post(partial(show, part)))

        self._run("The map", work, partial(self._show_map, node))

    def _run(
        self, label: str, work: Callable[[Job], Result], on_done: Callable[[Result], object]
    ) -> None:
        """Run a job on the map, in place of any other. The picker says if it is cancelled."""

        def stop() -> None:
            self._picker.show_stopped()
            self._redraw()

        self._workspace.jobs.run(
            label,
            work,
            on_done,
            on_error=self._picker.clear,
            on_cancel=stop,
            key=_MAP_JOB,
            quick=self._node is not None and solves_at_once(self._node.model),
        )

    def _start_again(self) -> None:
        if self._node is not None:
            self._list_pairs(self._node)

    def _test_all_cuts(self) -> None:
        """Put every cut through the safeguards, while the map and the chosen pair stay on show."""
        if (node := self._node) is None or self._tableau is None:
            return
        work = partial(pair_map_of, self._tableau, test_all=True)
        self._workspace.jobs.run(
            "Testing the cuts", work, partial(self._show_map, node), key=_MAP_JOB
        )

    def _show_map(self, node: Node, pair_map: PairMap, opening: Opening | None = None) -> None:
        self._picker.show(pair_map, node.model.column_names)
        self._open(node, pair_map, opening)

    def _open(self, node: Node, pair_map: PairMap, opening: Opening | None) -> None:
        """Show the opening pair, unless the user has chosen one meanwhile."""
        workspace = self._workspace
        if workspace.tableau is self._tableau and workspace.pair is None and opening is not None:
            rows, choice = opening.rows, workspace.cut_choice
            if pair_map.position_of(rows[::-1]) is not None:  # Either order will do.
                rows = self._display.axes.kept(rows, workspace.model)
            if opening.kind and rows == opening.rows and choice.kind is None:
                choice = choice.with_cut(kind=opening.kind)
            workspace.param.update(pair=rows, cut_choice=choice)
        self._picker.select(workspace.pair)

    def _describe(self, node: Node) -> None:
        workspace, vertex = self._workspace, node.vertex
        sense = "Maximise" if node.model.sense == "max" else "Minimise"
        remark: Content = None
        has_pairs = self._tableau is not None and len(self._tableau.fractional_rows) > 1
        if self._no_pair and self._no_pair.kind is NoPairKind.NO_INTEGER_ROW and has_pairs:
            remark = tag("div", advice(workspace, node, self._no_pair), class_="notice small")
        elif workspace.example and not workspace.switched_sense and workspace.at_root:
            remark = tag("p", EXAMPLES[workspace.example].claim, class_="small muted")
        self._about.show(
            heading(workspace.label),
            tag(
                "div",
                f"{sense}; ",
                (term("bound"), " ") if vertex.optimal else None,
                tag("b", value_text(vertex), data_fact="lp-value"),
            ),
            invalid_cut_notice(workspace) or remark,
        )

    def _ask_for_pair(self) -> None:
        def pick(pair: PairRows) -> None:
            self._dialog.close()
            self._workspace.show_pair(pair)

        if self._tableau is not None:
            form = any_pair_form(self._tableau, self._workspace.pair, pick)
            self._dialog.open("Choose a pair", form)

    def _downloads(self) -> list[Download]:
        def text(form: str) -> str:
            from twocut.formats.writers import lp_text, mps_text

            if self._node is None:
                raise InputError("No model is open.")
            return (lp_text if form == "lp" else mps_text)(self._node.model)

        def name(form: str) -> Callable[[], str]:
            return lambda: f"{self._node.model.name if self._node else 'model'}-cuts.{form}"

        return [
            Download(f"Model as {form.upper()}", name(form), partial(text, form))
            for form in ("lp", "mps")
        ]


def _map_and_opening(
    tableau: Tableau, progress: Progress, *, wanted: bool
) -> tuple[PairMap, Opening | None]:
    """The map of the pairs, and the pair to open on if one is `wanted`."""
    pair_map = pair_map_of(tableau, progress)
    return pair_map, opening_pair(tableau, pair_map, progress) if wanted else None


def _sample_and_opening(tableau: Tableau, progress: Progress) -> tuple[PairMap, Opening | None]:
    sample = sample_map(tableau, progress)
    return sample, opening_pair(tableau, sample, progress)

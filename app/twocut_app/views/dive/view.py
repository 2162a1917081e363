"""The Dive view: settings on the left, curves and nodes in the middle, results on the right."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

import panel as pn

from twocut.errors import InputError
from twocut.experiments.dive.bases import BASES, DEFAULT_BASE
from twocut.experiments.dive.records import Dive
from twocut.experiments.dive.saved import dive_text, parse_dive
from twocut.experiments.dive.target import Target, given_target
from twocut.formats.solutions import parse_solution
from twocut.lp.model import Model
from twocut.notation import counted
from twocut.progress import Progress
from twocut_app.report.wording import ending
from twocut_app.state.digests import model_digest
from twocut_app.state.reading import read_upload
from twocut_app.state.work import DiveRun, Version
from twocut_app.state.workspace import Workspace
from twocut_app.views.dive.curves import Curves
from twocut_app.views.dive.form import Form
from twocut_app.views.dive.inspector import Inspector
from twocut_app.views.dive.introduction import introduction
from twocut_app.views.dive.runner import Runner
from twocut_app.views.dive.summary import setting_note, summary
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.controls import Button, Select
from twocut_app.widgets.files import Download, Upload
from twocut_app.widgets.layout import centre, columns, later, side
from twocut_app.widgets.markup import spacer, tag

_LONGER_EXAMPLE = "lot-sizing"


class DiveView:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._runner = Runner(workspace.jobs, self._redraw)
        self._targets: dict[str, Target] = {}  # x*, by the digest of its model.
        # Whose dives are on show: the work by name, its version, and the run among its runs.
        self._subject: tuple[str, Version | None] = "", None
        self._run_number = 0
        self._drawn: tuple[Dive, ...] | None = None
        self._paused_at: tuple[Dive, ...] | None = None
        self._tabled: tuple[Dive, ...] | None = None
        self._form = Form(workspace.generators)
        self._inspector = Inspector(workspace, self._mark_node)
        self._curves = Curves(workspace, self._inspector.open_node)
        self._run = Button("Run", self._run_or_pause, primary=True, icon="play", key="r")
        self._step = Button(
            "Step", lambda: self._go(True), icon="step", key="s", tip="Go one LP further down"
        )
        self._cancel = Button("Cancel", self._runner.cancel, icon="stop")
        self._which = Select[int]("Dive", {}, 0, self._choose_dive)
        self._which_run = Select[int]("Results of run", {}, 0, self._choose_run)
        self._save = Download(
            "Save", self._file_name, lambda: dive_text(self._shown_dive()), tip="This dive, as JSON"
        )
        tip = "Open this dive in Model, as one path of a branch-and-cut tree"
        self._as_tree = Button("As a tree", self._inspector.open_as_tree, tip=tip)
        self._solution = Upload("Solution", self._use_solution, tip="Give x* as a solution file")
        opener = Upload(
            "Saved dive", lambda _, data: self.open_document(data), tip="Open one, with its model"
        )
        self._controls, self._dive_bar, self._target, self._summary = (Text() for _ in range(4))
        self._introduction = Text()
        self._settings, inspector = Text(self._form.content()), self._inspector
        self.layout = columns(
            later(side(self._settings, self._target, Bar(self._solution, opener), share=0.2)),
            centre(
                self._controls,
                self._introduction,
                self._curves.layout,
                self._dive_bar,
                inspector.notices,
                inspector.nodes,
            ),
            side(self._summary, inspector.detail, inspector.cuts, inspector.dialog, share=0.29),
        )
        self._follow_model()
        workspace.param.watch(self._follow_model, "history")
        workspace.param.watch(lambda _: self._redraw(), "view")

    def open_document(self, data: bytes) -> None:
        def arrive(read: tuple[Dive, Target | None]) -> None:
            dive, target = read
            if target is not None:
                self._targets[model_digest(dive.model)] = target
            self._workspace.open_model(dive.model, view="dive", dives=(dive,))

        self._workspace.jobs.run("Reading the dive", partial(_read_saved, data), arrive)

    def _runs(self) -> dict[int, tuple[Dive, ...]]:
        """The dives of the model on show, by the number of their run."""
        runs, version = enumerate(self._workspace.runs), self._workspace.version
        return {number: run.dives for number, run in runs if run.version is version}

    def _follow_model(self, *_: object) -> None:
        workspace = self._workspace
        if (subject := (workspace.history.name, workspace.version)) != self._subject:
            self._subject = subject
            digest = model_digest(workspace.model) if workspace.model and self._targets else ""
            self._runner.target = self._targets.get(digest)
            self._choose_run(max(self._runs(), default=len(workspace.runs)))

    def _choose_run(self, number: int) -> None:
        self._run_number, dives = number, self._runs().get(number, ())
        self._runner.reset(self._runner.target, *dives)
        if dives:
            self._form.show(dives)
        self._redraw()

    def _keep_finished_dives(self) -> None:
        """A new run joins the earlier ones with its first finished dives, and replaces none."""
        workspace, number, finished = self._workspace, self._run_number, self._runner.finished_dives
        if self._runner.series is not None and finished and finished != self._runs().get(number):
            assert workspace.version is not None
            workspace.runs = (*workspace.runs[:number], DiveRun(workspace.version, finished))

    def _model(self) -> Model:
        if self._workspace.model is None:
            raise InputError("Open a model first.")
        return self._workspace.model

    def _run_or_pause(self) -> None:
        if self._runner.state == "running":
            self._runner.pause()
        else:
            self._go(single_step=False)

    def _go(self, single_step: bool) -> None:
        if self._runner.state == "paused":
            self._runner.resume(single_step)
        else:
            plan = self._form.plan(self._model(), self._workspace.safeguards)
            self._which.value = len(plan.generators) - 1
            self._run_number = len(self._workspace.runs)
            self._runner.start(plan, single_step)

    def _use_solution(self, name: str, data: bytes) -> None:
        model = self._model()

        def arrive(target: Target) -> None:
            self._targets[model_digest(model)] = target
            if self._workspace.model is model and not self._runner.under_way:
                self._runner.target = target
                self._workspace.notify(
                    f"The next dives go towards this x*, of value {target.value:.9g}."
                )
                self._redraw()

        self._workspace.jobs.run(
            "Checking x*",
            lambda progress: given_target(
                model, parse_solution(data, model, name, progress), progress
            ),
            arrive,
        )

    def _shown_dive(self) -> Dive:
        if self._inspector.dive is None:
            raise InputError("There is no dive yet.")
        return self._inspector.dive

    def _file_name(self) -> str:
        dive = self._shown_dive()
        generator = dive.settings.generator.rpartition(":")[2]
        return f"{dive.model.name}-{generator}-{dive.settings.seed}.json"

    def _redraw(self) -> None:
        workspace = self._workspace
        if (workspace.history.name, workspace.version) != self._subject:
            return  # Another model is being shown, and `_follow_model` comes next.
        self._keep_finished_dives()
        if self._workspace.view != "dive":
            return
        with pn.io.hold():
            self._show_controls()
            if (dives := self._runner.dives) is not self._drawn:
                self._show_dives(dives)
            self._introduce()
            self._follow_pause()

    def _introduce(self) -> None:
        """Until there is a dive, say what one is, in place of the empty chart and tables."""
        workspace, is_empty = self._workspace, not self._runner.dives
        for part in (self._curves.layout, self._inspector.nodes, self._inspector.cuts):
            part.visible = not is_empty
        other = partial(workspace.open_example, _LONGER_EXAMPLE)
        offer = None if workspace.example == _LONGER_EXAMPLE else other
        self._introduction.show(introduction(offer) if is_empty else None)

    def _follow_pause(self) -> None:
        """On coming to rest, as after a step, turn to the newest node."""
        dive, dives = self._inspector.dive, self._runner.dives
        if self._runner.state == "paused" and dives is not self._paused_at and dive and dive.nodes:
            self._paused_at = dives
            self._inspector.select(len(dive.nodes) - 1)

    def _show_controls(self) -> None:
        runner = self._runner
        running, busy = runner.state == "running", runner.state in ("running", "pausing")
        with self._controls.changing(), self._settings.changing():
            self._run.label = "Pause" if busy else "Resume" if runner.under_way else "Run"
            self._run.icon = "pause" if busy else "play"
            self._run.enabled, self._step.enabled = running or not busy, not busy
            self._cancel.enabled, self._solution.enabled = runner.under_way, not runner.under_way
            self._form.enable(not runner.under_way)
            status = tag("span", self._status(), role="status", class_="muted")
            self._show_runs()
            buttons = self._run, self._step, self._cancel
            self._controls.show(
                tag("div", buttons, status, spacer(), self._which_run, class_="bar")
            )
        first = next(iter(runner.dives), None)
        self._target.show(setting_note(first, runner.target, self._workspace.safeguards))

    def _show_runs(self) -> None:
        runs, number = self._runs(), self._run_number
        titles = {
            number: f"{position}: {counted(len(dives), 'dive')} from seed {dives[0].settings.seed}"
            for position, (number, dives) in enumerate(runs.items(), 1)
        }
        self._which_run.options = titles if number in runs else titles | {number: "The new one"}
        self._which_run.value, self._which_run.visible = number, len(self._which_run.options) > 1
        self._which_run.enabled = self._runner.state not in ("running", "pausing")

    def _status(self) -> str:
        state, series = self._runner.state, self._runner.series
        if series is None:
            return {"idle": "", "cancelled": "Cancelled."}.get(state, "Looking for x*…")
        progress = f"{series.seeds_done} of {counted(series.plan.dives, 'dive')} done"
        rest = " A curve may stop short. Run starts again." * (state == "cancelled")
        return f"{state.capitalize()}: {progress}.{rest}"

    def _show_dives(self, dives: tuple[Dive, ...]) -> None:
        failed_before = any(dive.failures for dive in self._drawn or ())
        self._drawn = dives
        self._curves.show_spreads(dives)
        self._which.options = {k: _dive_title(dive) for k, dive in enumerate(dives)}
        failed = [k for k, dive in enumerate(dives) if dive.failures]
        chosen = failed[0] if failed and not failed_before else self._which.value
        self._choose_dive(min(chosen, len(dives) - 1) if dives else chosen)
        if (finished := self._runner.finished_dives) != self._tabled:
            self._tabled = finished
            self._summary.show(summary(self._runner.comparison()))

    def _choose_dive(self, position: int) -> None:
        dive = self._drawn[position] if self._drawn else None
        self._which.value = position
        self._inspector.show(dive)
        self._mark_node()
        if dive is None:
            self._dive_bar.show()
            return
        note = tag("span", None if dive.failures else ending(dive), class_="muted")
        self._dive_bar.show(
            tag("div", self._which, note, spacer(), self._as_tree, self._save, class_="bar")
        )

    def _mark_node(self) -> None:
        self._curves.show_dive(self._inspector.dive, self._inspector.depth)


def _read_saved(data: bytes, progress: Progress) -> tuple[Dive, Target | None]:
    """A saved dive, whose x* is checked like any other before new cuts are judged by it."""
    dive = read_upload(parse_dive, data, progress)
    if dive.target.point is not None:
        with suppress(InputError):
            return dive, given_target(dive.model, dive.target.point, progress)
    return dive, None


def _dive_title(dive: Dive) -> str:
    name = dive.settings.base
    base = "" if name == DEFAULT_BASE else f" on {BASES[name].description}"
    mark = ", failed" if dive.failures else ""
    return f"{dive.settings.generator}{base}, seed {dive.settings.seed}{mark}"

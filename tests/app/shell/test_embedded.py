import asyncio
import doctest
import subprocess
import sys
import threading

import panel as pn
import pytest
from panel.io.state import set_curdoc

import twocut
import twocut_app
from support.documents import served_document
from support.needs import PROJECT
from twocut_app.shell.embedded import embedded_page


def test_a_model_opens_on_the_pair_asked_for():
    page = embedded_page(twocut.load_example("workshop"), ("chairs", "tables"), 500, False)
    assert (list(page.views), page.workspace.pair) == (["explore"], (1, 0))
    assert page.layout.get_root().height == 500


@pytest.mark.slow
def test_a_scene_file_opens_in_the_sandbox():
    path = PROJECT / "tests/samples/scene-1.json"
    page = embedded_page(path, None, 500, True)
    assert list(page.views) == ["sandbox"]
    assert page.workspace.scene.names == twocut.read_scene(path).names


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["nowhere.mps"], "no such file"),
        (["workshop", ("tables", "stools")], "no variable named 'stools'"),
        (["workshop", ("tables", "benches")], "'benches' is not basic"),
        (["workshop", "xy"], "two variables"),
        ([[1, 2]], "Cannot show a list"),
    ],
)
def test_what_cannot_be_shown_raises_in_the_cell(arguments, cause):
    with pytest.raises(twocut.InputError, match=cause):
        twocut_app.show(*arguments)


def test_under_panel_serve_the_end_of_the_session_cancels_the_jobs():
    async def close_during_a_job():
        document, ended = served_document(), threading.Event()
        with set_curdoc(document):
            jobs = embedded_page(None, None, 500, False).workspace.jobs
        job = jobs.run("Waiting", lambda _: ended.wait(60), print)
        assert not job.cancelled
        for callback in document.session_destroyed_callbacks:
            callback(document.session_context)
        ended.set()
        return job.cancelled

    assert asyncio.run(close_during_a_job())


@pytest.mark.slow
@pytest.mark.parametrize("shown_in_the_script", [True, False])
def test_a_first_call_after_the_page_has_loaded_is_warned_of(shown_in_the_script, caplog):
    async def show_in_a_callback():
        with set_curdoc(document := served_document()):
            if shown_in_the_script:
                twocut_app.show()
            pn.state._on_load(document)
            twocut_app.show()

    asyncio.run(show_in_a_callback())
    assert ("not in a callback" in caplog.text) != shown_in_the_script


def test_the_example_in_the_docstring_runs():
    assert doctest.testmod(twocut_app) == (0, 3)


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, twocut_app; sys.exit(bool({'panel', 'numpy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0

"""Jobs on the page's own thread, as in a browser's worker."""

import pytest

from twocut_app.state import one_thread_queue
from twocut_app.state.one_thread_queue import OneThreadQueue


@pytest.fixture
def queue(monkeypatch):
    monkeypatch.setattr(one_thread_queue, "_SLICE_SECONDS", 0)
    return OneThreadQueue(2)


def job(queue, log, name, is_cancelled=False):
    def work():
        log.append(f"{name} begins")
        queue.pause_for_others(lambda: is_cancelled)
        log.append(f"{name} ends")

    queue.start(work, lambda: is_cancelled)


def test_later_jobs_run_within_an_earlier_one_as_far_as_there_are_slots(queue):
    log = []
    for name in "abc":
        job(queue, log, name)
    queue.run_waiting()
    assert log == ["a begins", "b begins", "b ends", "c begins", "c ends", "a ends"]
    assert not queue.has_waiting


def test_a_cancelled_job_ends_before_the_next_begins(queue):
    log = []
    job(queue, log, "a", is_cancelled=True)
    job(queue, log, "b")
    queue.run_waiting()
    assert log == ["a begins", "a ends"] and queue.has_waiting


def test_the_page_is_served_from_a_job_but_never_from_within_itself(queue):
    log = []

    def serve_page():
        log.append("page")
        queue.pause_for_others(lambda: False)  # As when the page asks whether a job is cancelled.

    queue.serve_page = serve_page
    queue.pause_for_others(lambda: False)
    job(queue, log, "a")
    queue.run_waiting()
    queue.pause_for_others(lambda: False)
    assert log == ["a begins", "page", "a ends"]

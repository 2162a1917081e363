import queue
import threading
import time
from types import SimpleNamespace

import pytest

from support.waiting import wait_until
from twocut.errors import InputError, LimitError
from twocut.limits import MAX_JOBS_PER_TAB, MAX_RUNNING_JOBS
from twocut.progress import Progress
from twocut_app.state import job_queue, jobs
from twocut_app.state.jobs import Jobs


class Tab:
    """Jobs whose callbacks wait until the test, standing in for the page's thread, runs them."""

    def __init__(self):
        self.errors, self.posted = [], queue.SimpleQueue()
        self.jobs = Jobs(self.errors.append, self.schedule)

    def schedule(self, callback, delay):
        if not delay:
            self.posted.put(callback)

    def drain(self):
        while self.jobs.running:
            self.posted.get(timeout=60)()


@pytest.fixture
def new_tab():
    tabs = []
    yield lambda: tabs.append(Tab()) or tabs[-1]
    for tab in tabs:
        tab.jobs.close()


def endless(progress):
    while True:
        progress.check()
        time.sleep(0.001)


def test_quick_work_that_takes_long_is_moved_to_a_thread(new_tab, monkeypatch):
    monkeypatch.setattr(jobs, "_QUICK_SECONDS", 0.01)
    tab, page, done = new_tab(), threading.current_thread(), []

    def work(progress):
        while threading.current_thread() is page:
            progress.check()
        return "finished"

    tab.jobs.run("Work", work, done.append, quick=True)
    assert not done
    tab.drain()
    assert (done, tab.errors) == (["finished"], [])


def test_nothing_runs_on_the_pages_thread_without_a_bound(new_tab, monkeypatch):
    monkeypatch.setattr(job_queue, "MAX_PAGE_SECONDS", 0.001)
    tab = new_tab()
    tab.jobs.post(lambda: endless(Progress()))
    tab.posted.get()()
    assert "so as not to hold up the server" in tab.errors[0]
    Progress().check()


def test_work_runs_on_a_thread_and_its_result_on_the_pages(new_tab):
    tab, threads = new_tab(), []
    tab.jobs.run(
        "",
        lambda _: threading.get_ident(),
        lambda worker: threads.extend([worker, threading.get_ident()]),
    )
    tab.drain()
    assert threads[0] != threads[1] == threading.get_ident()


def test_errors_become_text_and_an_unexpected_one_keeps_its_details_for_the_log(new_tab, caplog):
    def fail(error):
        raise error

    tab, ended = new_tab(), []
    for error in (InputError("No such row."), KeyError("/a/secret/path")):
        tab.jobs.run("", lambda _, e=error: fail(e), pytest.fail, on_end=lambda: ended.append(1))
        tab.drain()
    assert tab.errors[0] == "No such row."
    assert "KeyError" in tab.errors[1] and "secret" not in tab.errors[1]
    assert "secret" in caplog.text
    assert len(ended) == 2


def test_a_job_replaces_those_with_its_key_even_if_they_have_their_result(new_tab):
    tab, results = new_tab(), []
    tab.jobs.run("", endless, results.append, key="k")
    tab.jobs.run("", lambda _: "stale", results.append, key="k")
    wait_until(lambda: tab.posted.qsize() == 2)
    tab.jobs.run("", lambda _: "fresh", results.append, key="k")
    tab.drain()
    assert (results, tab.errors) == (["fresh"], [])


def test_few_jobs_run_at_once_yet_endless_ones_starve_no_other_tab(new_tab):
    inside, crowds = set(), []

    def counted(progress):
        while True:
            inside.add(progress)
            crowds.append(len(inside))
            time.sleep(0.002)
            inside.discard(progress)
            progress.check()

    greedy, other, results = new_tab(), new_tab(), []
    for _ in range(MAX_JOBS_PER_TAB):
        greedy.jobs.run("", counted, pytest.fail)
    with pytest.raises(LimitError, match="Cancel one"):
        greedy.jobs.run("", counted, pytest.fail)
    other.jobs.run("", lambda _: "through", results.append)
    other.drain()
    assert results == ["through"]
    assert 1 < max(crowds) <= MAX_RUNNING_JOBS


def test_closing_ends_the_work_and_silences_it(new_tab):
    tab, before = new_tab(), set(threading.enumerate())
    tab.jobs.run("", endless, pytest.fail, on_end=pytest.fail)
    tab.jobs.close()
    wait_until(lambda: set(threading.enumerate()) <= before)
    assert tab.posted.empty()


@pytest.mark.parametrize(("page_share", "job_share"), [(0.1, 1.0), (0.5, 0.25), (0.9, 0.1)])
def test_a_job_takes_only_the_time_that_pages_leave(monkeypatch, page_share, job_share):
    clock = SimpleNamespace(now=100.0, used=0.0, slept=[])
    fake = SimpleNamespace(
        monotonic=lambda: clock.now, thread_time=lambda: clock.used, sleep=clock.slept.append
    )
    monkeypatch.setattr(job_queue, "time", fake)
    queue = job_queue.JobQueue(1)
    for _ in range(1000):
        clock.now += 0.01 * (1 - page_share)
        with queue.page_has_priority():
            clock.now += 0.01 * page_share
    queue.acquire(lambda: False)
    for clock.used in (0.04, 0.06):  # A short job never rests.
        queue.pause_for_others(lambda: False)
    assert 0.01 / (0.01 + sum(clock.slept)) == pytest.approx(job_share, abs=0.01)


def test_a_stale_job_is_never_heard_of_and_one_that_the_user_cancels_says_so(new_tab):
    tab, heard = new_tab(), []

    def run(name, work):
        return tab.jobs.run(name, work, heard.append, on_cancel=lambda: heard.append(name), key=1)

    done = run("done too late", lambda job: job.post(lambda: heard.append("part")))
    wait_until(lambda: tab.posted.qsize() == 2)
    run("replaced", endless)
    run("cancelled", endless).cancel()
    tab.drain()
    assert done.is_stale and heard == ["cancelled"]

import json
import os
from dataclasses import dataclass

import pytest
from hypothesis import settings

from support.needs import DATA, HAS_DATA, NO_DATA, data_path
from twocut_app.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure():
    if HAS_DATA and not DATA.is_dir():
        raise pytest.UsageError(f"TWOCUT_DATA names {DATA}, which is not a folder.")


def pytest_collection_modifyitems(items):
    """Marks the tests that drive a browser, which are all slow."""
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker(pytest.mark.browser)
            item.add_marker(pytest.mark.slow)


def pytest_sessionfinish(session):
    """Says how many tests had no data. In CI, a skip for any other reason fails the run."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if reporter is None or hasattr(session.config, "workerinput"):
        return
    skipped = reporter.stats.get("skipped", [])
    left_out = sum(NO_DATA in str(report.longrepr) for report in skipped)
    if left_out:
        reporter.write_line(f"\nLeft out {left_out} of {session.testscollected} tests: {NO_DATA}.")
    if os.environ.get("CI") and len(skipped) > left_out:
        reporter.write_line(f"\nCI must skip no test, but skipped {len(skipped) - left_out}.")
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def data():
    """The folder of reference data, which is not part of the project."""
    return data_path()


@dataclass
class Finished:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def command(capsys):
    """Runs `twocut` with these arguments in this process."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Finished(status, *capsys.readouterr())

    return run

"""The wheel, installed away from the checkout, serves the app with its examples."""

import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from support.browser import Server, chromium, go_to, new_page, visit
from support.needs import PROJECT

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder]
    subprocess.run([*command, PROJECT], check=True, capture_output=True)
    [built] = folder.glob("*.whl")
    return built


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    """A new environment with the wheel, which borrows the libraries but not the checkout."""
    home = tmp_path_factory.mktemp("environment")
    venv.create(home)
    scripts = Path(sysconfig.get_path("scripts", "venv", {"base": home}))
    python = shutil.which("python", path=scripts)
    install = [sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", wheel]
    subprocess.run(install, check=True, capture_output=True)
    # A folder named in a .pth file is searched, but its own .pth files are not read.
    libraries = Path(sysconfig.get_path("purelib", "venv", {"base": home})) / "libraries.pth"
    libraries.write_text(sysconfig.get_path("purelib"))
    where = [python, "-c", "import twocut; print(twocut.__file__)"]
    assert str(home) in subprocess.check_output(where, cwd=home, text=True)
    return shutil.which("twocut", path=scripts)


def test_the_wheel_holds_two_packages_and_nothing_else(wheel):
    assert wheel.name.endswith("py3-none-any.whl")
    tops = {name.split("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert {top for top in tops if not top.endswith(".dist-info")} == {"twocut", "twocut_app"}


def test_the_installed_command_serves_every_view(installed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problems = []
    with Server(command=[installed]) as server, chromium() as browser:
        page = visit(new_page(browser, problems), server.url)
        expect(page.get_by_role("heading", name="triangle's cut")).to_be_visible(timeout=60_000)
        for view in ("Sandbox", "Dive", "Diagnose", "Learn"):
            go_to(page, view)
        assert "Traceback" not in server.log
    assert not problems

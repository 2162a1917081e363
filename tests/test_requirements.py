"""What pyproject.toml lets pip install."""

import tomllib

import pytest
from packaging.requirements import Requirement

from support.needs import PROJECT

PROJECT_TABLE = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]


@pytest.mark.parametrize(("name", "faulty"), [("highspy", "1.16.0"), ("panel", "1.9.3")])
def test_a_version_with_a_known_fault_is_not_allowed(name, faulty):
    [wanted] = [one for one in map(Requirement, PROJECT_TABLE["dependencies"]) if one.name == name]
    assert faulty not in wanted.specifier


@pytest.mark.parametrize(
    ("system", "machine", "release", "has_wheel"),
    [
        ("linux", "x86_64", "6.23.0-18-amd64", True),
        ("linux", "aarch64", "5.15.167.4-microsoft-standard-WSL2", True),
        ("linux", "ppc64le", "6.1.0", False),
        ("win32", "AMD64", "11", True),
        ("win32", "ARM64", "11", False),
        ("darwin", "x86_64", "22.6.0", False),
        ("darwin", "arm64", "23.6.0", False),
        ("darwin", "arm64", "24.0.0", True),
        ("darwin", "x86_64", "25.1.0", True),
    ],
)
def test_the_tests_ask_for_python_mip_only_where_it_installs(system, machine, release, has_wheel):
    place = {"sys_platform": system, "platform_machine": machine, "platform_release": release}
    extras = PROJECT_TABLE["optional-dependencies"]
    wanted = list(map(Requirement, extras["test"] + extras["test-libraries"]))
    assert not any("cgl" in one.extras for one in wanted)
    assert any(one.name == "mip" and one.marker.evaluate(place) for one in wanted) == has_wheel

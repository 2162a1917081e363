"""Writes the reference in commands.md and api.md from the code, below each page's marker.

A command gets its help, the help of its options, and its module's docstring after the first
paragraph, which is where its JSON keys are declared. A public function gets its signature, the
first paragraph of its docstring, its parameters but for `COMMON`, and the type that it returns. The
attributes of results are declared under `###` headings in the docstrings of `twocut.api`'s modules.
"""

import inspect
import pkgutil
import re
from collections import Counter
from importlib import import_module
from pathlib import Path
from typing import Any

from typer.main import get_command

import twocut
import twocut.api
import twocut_app
from twocut_app.cli.main import command_line

HERE = Path(__file__).resolve().parent
MARKER = "<!-- docs/make_reference.py writes the rest of this page from the code. -->\n"
# The top of api.md describes these arguments once for all functions.
COMMON = {"model", "tableau", "scene", "generator", "solution", "safeguards"}


def flags(option: Any) -> str:
    return ", ".join(f"`{flag}`" for flag in [*option.opts, *option.secondary_opts])


def option_line(option: Any) -> str:
    value = option.metavar or "|".join(getattr(option.type, "choices", ()))
    label = f"`{option.opts[0]} {value}`" if value else flags(option)
    default = option.default
    if option.required:
        label += " (required)"
    elif default not in (None, "") and default is not False:
        label += f" ({default:g})" if isinstance(default, float) else f" ({default})"
    variable = f" Or set `{option.envvar}`." if option.envvar else ""
    return f"- {label}: {option.help}{variable}"


def commands_reference() -> list[str]:
    group: Any = get_command(command_line(""))
    options = {
        name: [one for one in command.params if one.param_type_name == "option"]
        for name, command in group.commands.items()
    }
    # A flag that several commands describe alike is listed once, with its commonest description.
    uses = Counter((flags(one), option_line(one)) for own in options.values() for one in own)
    shared: dict[str, str] = {}
    for (flag, line), count in uses.most_common():
        if count > 1:
            shared.setdefault(flag, line)
    blocks = ["## Shared options", "Defaults are in brackets.", "\n".join(shared.values())]
    for name, command in group.commands.items():
        arguments = [one.metavar for one in command.params if one not in options[name]]
        common = [one for one in options[name] if option_line(one) in shared.values()]
        details = inspect.getdoc(inspect.getmodule(inspect.unwrap(command.callback))) or ""
        blocks += [
            f"## `{' '.join(['twocut', name, *arguments])}`",
            command.help + (f" Takes {', '.join(map(flags, common))}." if common else ""),
            "\n".join(option_line(one) for one in options[name] if one not in common),
            details.partition("\n\n")[2],
        ]
    return blocks


def summary(public: Any) -> str:
    return " ".join((inspect.getdoc(public) or "").partition("\n\n")[0].split())


def section(public: Any, heading: str) -> str:
    found = re.search(rf"^{heading}\n-+\n(.*?)(\n\n|\Z)", inspect.getdoc(public) or "", re.M | re.S)
    return found[1] if found else ""


def call_blocks(name: str, public: Any) -> list[str]:
    signature = inspect.signature(public)
    parameters = [one.replace(annotation=one.empty) for one in signature.parameters.values()]
    listed = str(inspect.Signature(parameters)).replace("'", '"')
    listed = listed.replace(repr(twocut.Safeguards()), "Safeguards()")
    listed = re.sub(r"(?<==)\d+\.0\b", lambda number: f"{float(number[0]):g}", listed)
    result = section(public, "Returns").partition("\n")[0]
    gives = f" → {result}" if result not in ("", "None") else ""
    described = re.findall(r"^(\w.*)((?:\n .*)+)", section(public, "Parameters"), re.M)
    lines = [
        f"- `{names}`: {' '.join(text.split())}" for names, text in described if names not in COMMON
    ]
    return [f"**`{name}{listed}`**{gives}", summary(public), "\n".join(lines)]


def api_reference() -> list[str]:
    modules = pkgutil.iter_modules(twocut.api.__path__, "twocut.api.")
    docstrings = (inspect.getdoc(import_module(module.name)) or "" for module in modules)
    results = [text[text.index("### ") :] for text in docstrings if "### " in text]
    publics = {name: getattr(twocut, name) for name in sorted(twocut.__all__, key=str.lower)}
    publics |= {f"twocut_app.{name}": getattr(twocut_app, name) for name in twocut_app.__all__}
    calls, classes, errors = [], [], []
    for name, public in publics.items():
        if inspect.isclass(public) and issubclass(public, Exception):
            bases = ", ".join(base.__name__ for base in public.__bases__)
            errors.append(f"- `{name}` ({bases}): {summary(public)}")
        elif any(f"### {name}\n" in text for text in results):
            classes.append(f"`twocut.{name}`")
        else:
            calls += call_blocks(name, public)
    return [
        "## Functions",
        *calls,
        "## Results",
        f"{', '.join(classes)} serve for annotations and `isinstance`." if classes else "",
        *results,
        "## Errors",
        "\n".join(errors),
    ]


def pages() -> dict[Path, str]:
    """Each page's text as it should be."""
    texts = {}
    for name, blocks in {"commands.md": commands_reference(), "api.md": api_reference()}.items():
        head = (HERE / name).read_text("utf-8").partition(MARKER)[0]
        body = re.sub(r"\bx\*", r"x\\*", "\n\n".join(filter(None, blocks)))
        texts[HERE / name] = f"{head}{MARKER}\n{body}\n"
    return texts


if __name__ == "__main__":
    for page, text in pages().items():
        page.write_text(text, "utf-8", newline="\n")

"""The `twocut` entry point: finds the command, and turns errors into one line and a status."""

import io
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import nullcontext
from importlib import import_module

import typer

from twocut.errors import TwocutError
from twocut_app.cli.output import Status
from twocut_app.cli.progress import progress_shown

# Each is a function of that name in the module of that name.
COMMANDS = (
    "serve",
    "info",
    "cut",
    "cuts",
    "tableau",
    "rounds",
    "exercises",
    "tree",
    "plot",
    "dive",
    "study",
    "gap",
    "diagnose",
    "verify",
    "check",
    "course",
    "site",
    "shrink",
    "closure",
)


def main(arguments: Sequence[str] | None = None) -> int:
    # The products are small, and one thread makes them come out the same in a study's workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Its encoding may lack ≥ or a name.
    try:
        status = _run(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _fail("Interrupted.", Status.INTERRUPTED)
    except TwocutError as error:
        return _fail(str(error), Status.UNUSABLE_INPUT)
    except BrokenPipeError:
        # The reader has gone; keep the interpreter's last flush from complaining too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Status.OUTPUT_CLOSED
    except Exception:  # Python's own status would be 1, which here means an invalid cut.
        traceback.print_exc()
        return _fail(
            "twocut met an unexpected error. That does not mean that a cut is invalid.",
            Status.FAULT,
        )
    return status


def _run(words: list[str]) -> int:
    if words == ["--version"]:
        print("twocut", import_module("importlib.metadata").version("twocut"))
        return Status.DONE
    if not words or (words[0].startswith("-") and words[0] not in ("--help", "-h")):
        words.insert(0, "serve")
    try:
        with nullcontext() if words[0] == "serve" else progress_shown():
            command_line(words[0])(words, prog_name="twocut")
    except SystemExit as stop:
        # Typer and Rich turn these two into exits of their own, a closed pipe into status 1.
        if isinstance(stop.__context__, BrokenPipeError):
            raise stop.__context__ from None
        if stop.code == Status.INTERRUPTED:
            raise KeyboardInterrupt from None
        return int(stop.code or Status.DONE)
    return Status.DONE


def command_line(first_word: str) -> typer.Typer:
    """The Typer application. It imports only the command that was asked for, to start quickly."""
    line = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    line.callback(help="Two-row cutting planes. With no command, opens the app.")(lambda: None)
    for name in [first_word] if first_word in COMMANDS else COMMANDS:
        line.command(name)(getattr(import_module(f"twocut_app.cli.commands.{name}"), name))
    return line


def _fail(message: str, status: Status) -> int:
    print(f"twocut: {message}", file=sys.stderr)
    return status

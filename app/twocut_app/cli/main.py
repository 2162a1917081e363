"""The `twocut` entry point: finds the command, and turns errors into one line and a status."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

import typer

from twocut.errors import TwocutError

# Each is a function of that name in the module of that name.
COMMANDS = ("serve", "info", "cut", "cuts", "plot", "dive", "study", "diagnose", "verify", "check")
UNUSABLE_INPUT = 2
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    # The products are small, and one thread makes them come out the same in a study's workers.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    words = list(sys.argv[1:] if arguments is None else arguments)
    if words == ["--version"]:
        print("twocut", import_module("importlib.metadata").version("twocut"))
        return 0
    if not words or (words[0].startswith("-") and words[0] not in ("--help", "-h")):
        words.insert(0, "serve")
    try:
        _command_line(words[0])(words, prog_name="twocut")
    except SystemExit as stop:
        status = stop.code if isinstance(stop.code, int) else int(stop.code is not None)
        return _fail("Interrupted.", status) if status == INTERRUPTED else status
    except KeyboardInterrupt:
        return _fail("Interrupted.", INTERRUPTED)
    except TwocutError as error:
        return _fail(str(error), UNUSABLE_INPUT)
    except BrokenPipeError:
        # The reader has gone; keep the interpreter's last flush from complaining too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _command_line(first_word: str) -> typer.Typer:
    """Only the command that was asked for is imported, which keeps the quick ones quick."""
    line = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    line.callback(help="Two-row cutting planes. With no command, opens the app.")(lambda: None)
    for name in [first_word] if first_word in COMMANDS else COMMANDS:
        line.command(name)(getattr(import_module(f"twocut_app.cli.{name}"), name))
    return line


def _fail(message: str, status: int) -> int:
    print(f"twocut: {message}", file=sys.stderr)
    return status

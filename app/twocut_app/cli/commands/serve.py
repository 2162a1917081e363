"""`twocut serve`: the app."""

from __future__ import annotations

import gc
import os
import signal
import socket
import sys
import threading
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from twocut.errors import InputError
from twocut.limits import MAX_TABS
from twocut_app.cli.arguments import LessonsOption, PresolveFlag, SenseOption
from twocut_app.cli.progress import command_progress, progress_shown

if TYPE_CHECKING:
    from twocut.lp.model import Sense
    from twocut_app.shell.sources import Source

_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def serve(
    model: Annotated[
        str | None,
        typer.Argument(
            metavar="[MODEL]",
            help="A model, scene, dive or bug report file, or a built-in example's name.",
        ),
    ] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 5006,
    address: Annotated[
        str, typer.Option(help="Where to listen. 0.0.0.0 lets a class connect.")
    ] = "127.0.0.1",
    password: Annotated[
        str | None, typer.Option(envvar="TWOCUT_PASSWORD", help="Ask every visitor for this.")
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Answer under this host name too. May be repeated."),
    ] = None,
    prefix: Annotated[
        str, typer.Option(metavar="PATH", help="Serve under this path, such as /maths/twocut.")
    ] = "",
    class_url: Annotated[
        str | None,
        typer.Option(metavar="URL", help="The address that visitors use, if a proxy has one."),
    ] = None,
    max_tabs: Annotated[int, typer.Option(min=1, help="Serve at most so many tabs.")] = MAX_TABS,
    max_memory: Annotated[
        int | None,
        typer.Option(min=1, metavar="MB", help="Take no new work past this. Default: half of all."),
    ] = None,
    lessons: LessonsOption = None,
    generator: Annotated[
        list[str] | None,
        typer.Option(metavar="FILE.py:FUNCTION", help="Offer your own generator. May be repeated."),
    ] = None,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Open no browser.")] = False,
) -> None:
    """Serve the app, and open it in a browser."""
    from twocut_app.transport.addresses import checked_url, page_url, path_prefix
    from twocut_app.transport.hosts import host_name, is_loopback

    for option, value in {"--address": address, "--password": password}.items():
        if value is not None and not value.strip():
            raise InputError(f"{option} must not be empty.")
    if model is None and (sense is not None or presolve):
        option = "--sense" if sense else "--presolve"
        raise InputError(f"{option} belongs to a model, so it needs MODEL.")
    names = {host_name(name) for name in allow_host or ()}
    prefix = path_prefix(prefix)
    if class_url is not None:
        class_url, name = checked_url(class_url, prefix)
        if names or is_loopback(address):  # Otherwise every name is allowed.
            names.add(name)
    with progress_shown():
        source = None if model is None else _source(model, sense, presolve=presolve)
    generators = {}
    if generator:
        from twocut.custom.generator import output_to_stderr
        from twocut.custom.loading import load_generators

        with output_to_stderr():  # The address must be the first line of the output.
            generators = load_generators(generator)
    if lessons is not None:
        from twocut_app.lessons.library import read_lessons

        if refusals := read_lessons(lessons).refusals:
            raise InputError("\n".join(refusals))

    # What is imported stays for good: the collector need not search it, now or as each tab closes.
    gc.disable()
    from twocut_app.shell.server import make_server
    from twocut_app.shell.tab import TabSettings

    gc.freeze()
    gc.enable()
    # Each NumPy call of the page lets a job take the interpreter's lock, by default for 5 ms.
    sys.setswitchinterval(0.0005)
    settings = TabSettings(source, lessons, generators=generators)
    server = make_server(settings, address, port, password and password.strip(), names, prefix)
    caps = _set_caps(max_tabs, max_memory)
    signal.signal(signal.SIGTERM, signal.getsignal(signal.SIGINT))
    server.start()
    port = server.port or port
    url = page_url(_EVERY_ADDRESS.get(address, address), port, prefix)
    print(f"twocut is at {url} (Ctrl-C stops it)", flush=True)
    others = (
        [class_url] if class_url else [page_url(h, port, prefix) for h in _class_hosts(address)]
    )
    if others:
        settings.class_url = others[0]
        _tell_class(others, caps)
    if not no_browser:
        import webbrowser

        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    server.io_loop.start()
    print("twocut: Stopped.", file=sys.stderr, flush=True)
    # There is nothing to save, and Python's orderly exit aborts on a thread that is inside HiGHS.
    os._exit(0)


def _set_caps(max_tabs: int, max_memory: int | None) -> str:
    """Set the server's caps, and give them in words."""
    from twocut_app.state.capacity import CAPACITY, used_megabytes, usual_memory_cap

    if max_memory is not None and max_memory <= (used := used_megabytes()):
        raise InputError(
            f"--max-memory must be above the {used:.0f} MB that the server starts with."
        )
    CAPACITY.max_tabs, CAPACITY.max_megabytes = max_tabs, max_memory or usual_memory_cap()
    return f"It takes up to {max_tabs:,} tabs and {CAPACITY.max_megabytes:,} MB of memory."


def _class_hosts(address: str) -> list[str]:
    """The hosts at which others reach a server that listens on `address`, the likeliest first."""
    from twocut_app.transport.addresses import own_addresses
    from twocut_app.transport.hosts import is_loopback

    if address in _EVERY_ADDRESS:
        return own_addresses(6 if ":" in address else 4) or [socket.gethostname()]
    return [] if is_loopback(address) else [address]


def _tell_class(urls: list[str], caps: str) -> None:
    import segno

    also = f" (or, on other networks, {', '.join(urls[1:])})" if urls[1:] else ""
    print(f"Others reach it at {urls[0]}{also}")
    try:
        segno.make_qr(urls[0]).terminal(sys.stdout, compact=True)
    except UnicodeEncodeError:  # The terminal has no block characters.
        segno.make_qr(urls[0]).terminal(sys.stdout)
    print(caps, flush=True)


def _source(file_or_name: str, sense: Sense | None, *, presolve: bool = False) -> Source:
    """What every tab starts with. An example, a dive or a report in the other sense is a model."""
    from twocut_app.shell.sources import read_source

    if sense is None and not presolve:
        return read_source(file_or_name, command_progress())
    from twocut.formats.sense import with_sense
    from twocut_app.cli.inputs import open_model_argument

    if presolve:
        return open_model_argument(file_or_name, sense, presolve=True, print_notes=False).model
    opened = open_model_argument(file_or_name, print_notes=False)
    is_model_file = Path(file_or_name).exists() and not (opened.dive or opened.report)
    if is_model_file or sense != opened.model.sense:
        return with_sense(opened.model, sense)
    return read_source(file_or_name)

"""Sending a user's function to another process, which may be on another machine."""

from __future__ import annotations

import inspect
import pickle
from contextlib import suppress
from typing import Any

import cloudpickle  # type: ignore[import-untyped]

from twocut.errors import InputError


def packed(function: object, name: str) -> tuple[bytes, bytes | None]:
    """The function as `unpacked` takes it. Raises `InputError` if it cannot be sent.

    A function of a notebook or a script is sent by value. One of a module is sent by its name, and
    then also by value, for a worker that cannot import the module.
    """
    try:
        plain: bytes = cloudpickle.dumps(function)
    except Exception as error:
        raise InputError(
            f"The generator {name} cannot be sent to a worker ({error}). "
            "Create what it needs inside the function, or put the function in a file."
        ) from error
    module = inspect.getmodule(function)
    name = "__main__" if module is None else module.__name__
    skipped = {"__main__", *cloudpickle.list_registry_pickle_by_value()}
    if name in skipped or name.partition(".")[0] == "twocut":
        return plain, None
    with suppress(Exception):
        cloudpickle.register_pickle_by_value(module)
        try:
            return plain, cloudpickle.dumps(function)
        finally:
            cloudpickle.unregister_pickle_by_value(module)
    return plain, None


def unpacked(plain: bytes, by_value: bytes | None) -> Any:
    """The function that `packed` was given."""
    try:
        return pickle.loads(plain)
    except ImportError:
        if by_value is None:
            raise
        return pickle.loads(by_value)

"""Declaring the keys and types of a document, and checking a parsed one against them.

msgspec decides what fits. Its messages speak of Python's types, so this module words the refusal.
"""

from bisect import bisect_left
from collections.abc import Iterator
from enum import Enum
from types import NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    NoReturn,
    TypeAlias,
    TypeVar,
    Union,
    get_args,
    get_origin,
)

import msgspec
from msgspec import Meta

from twocut.errors import InputError
from twocut.formats.stored.json_values import json_object, wrong

T = TypeVar("T")

# JSON can spell half of a surrogate pair, which nothing can print.
Text: TypeAlias = Annotated[str, Meta(pattern=r"\A[^\ud800-\udfff]*\Z", description="text")]
Finite: TypeAlias = Annotated[float, Meta(gt=-1e308, lt=1e308, description="a finite number")]
Count: TypeAlias = Annotated[int, Meta(ge=0, le=2**63 - 1, description="a whole number from 0 up")]


class StoredRecord(msgspec.Struct, forbid_unknown_fields=True):
    """The base of a declared JSON object or TOML table. Each field is a key, and no other is taken.

    A key with a default may be left out. A key of type `Any` is checked by the format's own code.
    In a refusal, `Meta(description=...)` says what was expected, and `Meta(title=...)` names the
    place: the entries of `list[Annotated[Ray, Meta(title="ray")]]` are ray 1, ray 2, and so on.
    A key's title stands in place of the key, with `{}` for the table that holds it.
    """


def read_as(value: Any, shape: type[T], where: str) -> T:
    """The parsed JSON or TOML `value` as a `shape`, such as a `StoredRecord`. `where` names it.

    Raises an `InputError` that names the first key or entry that does not fit, and the cause.
    """
    try:
        return msgspec.convert(value, shape)
    except (msgspec.ValidationError, UnicodeEncodeError) as error:
        if isinstance(cause := error.__cause__, InputError):  # From a record's `__post_init__`.
            raise InputError(f"In {where}, {cause}.") from None
        _refuse(value, shape, where, "")


def _fits(value: Any, shape: Any) -> bool:
    try:
        msgspec.convert(value, shape)
    except (msgspec.ValidationError, UnicodeEncodeError):
        return False
    return True


def _refuse(value: Any, shape: Any, where: str, numbered: str) -> NoReturn:
    """Raise the error for the innermost part of `value` that does not fit.

    `numbered` names the entries with a title that lie around it, as in " of round 1 of node 3".
    """
    bare, _, description = _unwrap(shape)
    for key, part, part_shape in _parts(value, bare, where):
        if _fits(part, part_shape):
            continue
        _, title, _ = _unwrap(part_shape)
        if isinstance(key, str):
            place = title.format(where) or f'"{key}" in {where}'
        elif title:
            place = f"{title} {key + 1}{numbered}"
            numbered = f" of {place}"
        else:
            place = f"entry {key + 1} of {where}"
        _refuse(part, part_shape, place, numbered)
    raise wrong(value, where, description or _description(bare))


def _unwrap(shape: Any) -> tuple[Any, str, str]:
    """The type without its annotations and its `| None`, its title, and its description."""
    if get_origin(shape) in (Union, UnionType):
        [shape] = (one for one in get_args(shape) if one not in (NoneType, msgspec.UnsetType))
    bare, *metas = get_args(shape) if get_origin(shape) is Annotated else (shape,)
    title = next((meta.title for meta in metas if meta.title), "")
    return bare, title, next((meta.description for meta in metas if meta.description), "")


def _parts(value: Any, shape: Any, where: str) -> Iterator[tuple[str | int, Any, Any]]:
    """The key or index, the value and the declared type of each part that may be at fault."""
    origin, inner = get_origin(shape), get_args(shape)
    if isinstance(shape, type) and issubclass(shape, msgspec.Struct):
        fields = {field.encode_name: field for field in msgspec.structs.fields(shape)}
        json_object(value, where, [key for key in fields if fields[key].required], fields)
        yield from ((key, part, fields[key].type) for key, part in value.items())
    elif (origin is list or inner[1:] == (...,)) and isinstance(value, list):
        # By halving, since a model's arrays have millions of entries.
        first = bisect_left(range(len(value)), True, key=lambda k: not _fits(value[: k + 1], shape))
        yield from ((first, part, inner[0]) for part in value[first : first + 1])
    elif origin is tuple and isinstance(value, list) and len(value) == len(inner):
        yield from zip(range(len(inner)), value, inner, strict=True)


def _description(shape: Any) -> str:
    origin, inner = get_origin(shape), get_args(shape)
    if origin is Literal or (isinstance(shape, type) and issubclass(shape, Enum)):
        return f"one of {', '.join(inner or shape)}"
    words = {bool: "true or false", list: "a list", int: "a whole number", str: "text"}
    words[tuple] = "a list" if ... in inner else f"a list of {len(inner)}"
    return words.get(origin or shape, "an object in braces")

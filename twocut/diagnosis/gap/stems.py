"""The stem and the indices in a name, as modelling languages write them.

`link(3)`, `link[a,b]`, `link_(1,_2)`, `link_1_2_`, `link#3`, `link12` and Pyomo's `c_u_link(1_2)_`
all have the stem `link`. Without brackets a word can be an index too, as in `link_Boston`, which
only the model's other names can tell.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from itertools import takewhile
from typing import NamedTuple

_PYOMO_ROW = re.compile(r"[cr]_[elu]_(.+)_")
_BRACKETS = re.compile(r"_?[\[({](.*?)[\])}]+")
_TOKEN = re.compile(r"[^_#$.,@\s'\"]+")
_NUMBERED = re.compile(r"(\D*)(\d.*)")
_DIGIT = re.compile(r"\d")
_MOST_NUMBERED_STEMS = 20


class Name(NamedTuple):
    """A name as its stem and its indices."""

    stem: str
    indices: tuple[str, ...]


class _Parts(NamedTuple):
    text: str  # What stands outside any brackets.
    tokens: list[str]  # Of that text; at least one.
    bracketed: list[str]

    @classmethod
    def of(cls, name: str) -> _Parts:
        if wrapped := _PYOMO_ROW.fullmatch(name):
            name = wrapped[1]
        text, inside = _BRACKETS.sub("", name), ",".join(_BRACKETS.findall(name))
        return cls(text, _TOKEN.findall(text) or [""], _TOKEN.findall(inside))

    def up_to(self, count: int) -> str:
        """The text as far as the end of so many tokens."""
        end = 0
        for token in self.tokens[:count]:
            end = self.text.index(token, end) + len(token)
        return self.text[:end]


def split_names(
    rows: Sequence[str],
    columns: Sequence[str],
    row_shapes: Sequence[Hashable],
    column_shapes: Sequence[Hashable],
) -> tuple[list[Name], list[Name]]:
    """The names of a model's rows and of its columns, split. Their shapes settle doubtful cases."""
    row_parts, column_parts = list(map(_Parts.of, rows)), list(map(_Parts.of, columns))
    words = _index_words(row_parts, column_parts)
    return _split(row_parts, row_shapes, words), _split(column_parts, column_shapes, words)


def _index_words(rows: list[_Parts], columns: list[_Parts]) -> set[str]:
    """The words that follow two different first words, of which one is a column's."""
    heads: dict[str, set[tuple[bool, str]]] = defaultdict(set)
    for is_column, names in enumerate((rows, columns)):
        for name in names:
            for word in (*name.tokens[1:], *name.bracketed):
                heads[word].add((bool(is_column), name.tokens[0]))
    return {word for word, after in heads.items() if len(after) > 1 and max(after)[0]}


def _split(names: list[_Parts], shapes: Sequence[Hashable], words: set[str]) -> list[Name]:
    lengths = [_stem_length(name, words) for name in names]
    # Names that differ only in their last word are one family if they have one shape.
    keys = [
        (tuple(name.tokens[:length]), length == len(name.tokens) and not name.bracketed)
        for name, length in zip(names, lengths, strict=True)
    ]
    alike = Counter(
        (tokens[:-1], shape) for (tokens, bare), shape in zip(keys, shapes, strict=True) if bare
    )
    groups: dict[tuple[str, ...], list[int]] = defaultdict(list)
    for position, ((tokens, bare), shape) in enumerate(zip(keys, shapes, strict=True)):
        merged = bare and len(tokens) > 1 and alike[tokens[:-1], shape] > 2
        groups[tokens[:-1] if merged else tokens].append(position)
    split = [Name("", ())] * len(names)
    kept = _numbered_stems(names, shapes)
    for tokens, members in groups.items():
        # A word that every member has next is no index, as `flow` in `max_flow_1`.
        following = zip(*(names[at].tokens[len(tokens) :] for at in members), strict=False)
        shared = takewhile(lambda by: len(set(by)) == 1 and not _DIGIT.search(by[0]), following)
        length = len(tokens) + len(list(shared))
        for at in members:
            name = names[at]
            stem, indices = name.up_to(length), (*name.tokens[length:], *name.bracketed)
            numbered = length == 1 and not name.bracketed and _NUMBERED.fullmatch(stem)
            if numbered and numbered[1] not in kept:
                stem, indices = numbered[1].rstrip("-"), (numbered[2], *indices)
            split[at] = Name(stem, indices)
    return split


def _stem_length(name: _Parts, words: set[str]) -> int:
    """How many tokens come before the first index."""
    for count, token in enumerate(name.tokens[1:], 1):
        if _DIGIT.search(token) or (token in words and not name.bracketed):
            return count
    return len(name.tokens)


def _numbered_stems(names: list[_Parts], shapes: Sequence[Hashable]) -> set[str]:
    """The words whose number belongs to the stem, as in `order1_3_4` and `order2_3_4`."""
    variants: dict[str, dict[str, set[Hashable]]] = defaultdict(lambda: defaultdict(set))
    bare = set()
    for name, shape in zip(names, shapes, strict=True):
        if not name.bracketed and (numbered := _NUMBERED.fullmatch(name.up_to(1))):
            variants[numbered[1]][numbered[2]].add(shape)
            if len(name.tokens) == 1 or not numbered[1]:
                bare.add(numbered[1])
    return {
        word
        for word, by_number in variants.items()
        if word not in bare
        and len(by_number) <= _MOST_NUMBERED_STEMS
        and (len(by_number) <= 2 or len(set(map(frozenset, by_number.values()))) > 1)
    }

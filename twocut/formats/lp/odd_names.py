"""Names that LP text would take for arithmetic, such as `ship-a`, `well->tank` and `2nd`.

Some programs write whatever name their user chose, and put spaces around every term. In their
files a *word*, the text between two spaces, is a name. In any other file it is arithmetic.
"""

import re
from collections import Counter

from twocut.errors import InputError
from twocut.formats.authors import Author
from twocut.formats.draft import Draft
from twocut.formats.lp.tokens import TOKEN
from twocut.formats.text.source import quoted, split_lines

_KEEP_ANY_NAME = (Author.GUROBI, Author.HIGHS, Author.OR_TOOLS, Author.SCIP)
# These do too, but people type such a header themselves, so it is not evidence enough.
_COMMON_HEADERS = (Author.COIN, Author.PULP)

_NUMBER = r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:e[+-]?[0-9]++)?"
_NO_NAME = re.compile(
    rf"{_NUMBER}|[+-]?inf(?:inity)?|\W++|semi-(?:continuous|integer)|multi-objectives"
    r"|[\[\]<>=].*|.*[,;]|[*].*|.*[*]|.*(?:[\^:]|[<>]=|=[<>]|[<>=][+-]?[0-9.]++$).*",
    re.IGNORECASE,
)
_LABEL = re.compile(r"[^:]++:")
_DIVISION = re.compile(r"(.+)/[0-9.]++")
_JOINED = re.compile(r"[A-Za-z_]\w*+(?:[+-][A-Za-z_]\w*+)++")
_AFTER_NUMBER = re.compile(rf"(?<!\S){_NUMBER}[ \t]++(?=([0-9.]\S*+))")
_DECLARATIONS = re.compile(r"(?im)^(?:bounds|gen(?:erals?)?|bin(?:ary|aries)?|integers) *+$")


def find_odd_names(text: str, draft: Draft) -> set[str]:
    """The words of `text` that are names although they look like arithmetic.

    `text` is the draft's source without comments. A word that could be either is refused.
    The name of a row comes with its colon.
    """
    words: Counter[str] = Counter()
    for line in split_lines(text):
        words.update(line.split())
    compound = {word: parts for word in words if (parts := _variables_inside(word)) is not None}
    if not compound:
        return set()
    odd = {word for word in compound if not _NO_NAME.fullmatch(word)}
    if "[ " in text:  # Between such brackets, a star is a product.
        odd = {word for word in odd if "*" not in word}
    certain = odd & _placed_as_names(text) if odd else set()
    if not (draft.author in _KEEP_ANY_NAME or (draft.author in _COMMON_HEADERS and certain)):
        _refuse_joined_names(text, draft, compound, words)
        return set()
    for word in sorted(odd):
        is_arithmetic = "->" not in word and all(name in words for name in compound[word])
        if is_arithmetic and word not in certain:
            raise _ambiguous(text, draft, word)
        draft.note(f"{draft.author} wrote this file, so {{}} was read as one name.", word)
    return odd | {word for word in compound if _LABEL.fullmatch(word)}


def _placed_as_names(text: str) -> set[str]:
    """The words that are used and then declared, or start with a digit after a coefficient."""
    split = heading.start() if (heading := _DECLARATIONS.search(text)) else len(text)
    declared = set(text[split:].split())
    used = (word for line in split_lines(text[:split]) for word in line.split())
    return declared.intersection(used).union(_AFTER_NUMBER.findall(text))


def _variables_inside(word: str) -> list[str] | None:
    """The variables in `word` if it were arithmetic, or None if it is a single token anyway."""
    if division := _DIVISION.fullmatch(word):
        return [] if division[1].isdigit() else [division[1]]
    tokens = list(TOKEN.finditer(word))
    return None if len(tokens) == 1 else [one[0] for one in tokens if one.lastgroup == "name"]


def _refuse_joined_names(
    text: str, draft: Draft, compound: dict[str, list[str]], words: Counter[str]
) -> None:
    """Refuse `ship-a` if it recurs among spaced terms, and `a` stands nowhere else."""
    joined = sorted(word for word in compound if _JOINED.fullmatch(word.strip("+-;")))
    if not joined or not re.search(r" [+-] | \+[0-9]", text):
        return
    contexts: dict[str, set[str]] = {}
    uses: Counter[str] = Counter()
    for word, names in compound.items():
        uses[bare := word.strip("+-;")] += words[word]
        for name in names:
            contexts.setdefault(name, set()).add(bare)
    for word in joined:
        alone = any(len(contexts[name]) == 1 and name not in words for name in compound[word])
        if alone and uses[bare := word.strip("+-;")] > 1:
            raise _ambiguous(text, draft, bare)


def _ambiguous(text: str, draft: Draft, word: str) -> InputError:
    found = re.search(rf"(?<![^\s+-]){re.escape(word)}(?![^\s;])", text)
    return draft.source.refusal(
        text.count("\n", 0, found.start() if found else 0) + 1,
        f"{quoted(word)} could be one name or arithmetic. If it is arithmetic, put spaces between "
        "its parts. If it is a name, rename it or save the model as MPS.",
    )

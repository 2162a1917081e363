"""Names that a file format cannot hold: their stand-ins, and the way back."""

import json
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from difflib import get_close_matches
from itertools import islice

from twocut.errors import InputError
from twocut.formats.text.characters import plain_text
from twocut.formats.text.source import quoted

# Words that some reader takes for a keyword wherever they stand.
_LP_WORDS = re.compile(
    r"(?:max|min)(?:imi[sz]e|imum)?|subj|subject|subjectto|such|st\.?|s\.|s\.t\.?|constraints"
    r"|bounds?|free|unrestricted|gen|generals?|int|integers?|bin|binary|binaries|semis?"
    r"|semicontinuous|sos[12]?|gencons|genconstrs|pwl|pwlobj|lazy|user|end"
    r"|(?:abs|sqrt|exp|log|ln|sin|cos|min|max)\(.*"
    r"|e(?:[0-9e.].*)?"  # CPLEX joins `2 e1` into one number.
    r"|(?:inf|nan).*",  # HiGHS reads `inflow` as a number and a name.
    re.IGNORECASE,
)
_MPS_WORDS = re.compile(
    r"name|objsense?|objname|rows|columns|rhs|ranges|bounds|endata|sos|sets|quadobj|qc?matrix"
    r"|[qc]section|indicators|gencons|pwl(?:obj|nam|con)|(?:delayed|model)(?:rows|cuts)|usercuts"
    r"|lazycons|scenarios|['\"`]*marker['\"`]*",
    re.IGNORECASE,
)
_LP_NAME = re.compile(r"[A-Za-z_](?:[\w.#$%&@!?~]|\([\w.#$%&@!?~,']*+\))*+", re.ASCII)
_LONGEST = 99  # In bytes of UTF-8. It is COIN-OR's limit, the lowest.
_JSON_TEXT = r'"(?:[^"\\\n]|\\.)*+"'
_RENAMING = re.compile(
    rf"^[*\\] twocut: (column|row|constant) (\S++) stands for ({_JSON_TEXT})", re.MULTILINE
)
_MOST_COMPARED = 5000
# Subscripts, and the Cyrillic and Greek letters that are drawn like Latin ones.
_SPOKEN = str.maketrans("₀₁₂₃₄₅₆₇₈₉хусаеорХУСАЕОРΧΥΖ", "0123456789xycaeopXYCAEOPXYZ")
_SUBSCRIPT = re.compile(r"(?<=[^\W\d_])_(?=[0-9]++$)")
_LETTER_WITH_INDEX = re.compile(r"([a-z])([0-9]{0,9})")
_NUMBERED = re.compile(r"(\D+?)_?[\[(]?([0-9]{1,9}(?:[,_] ?[0-9]{1,9})*+)[\])]?")


def lp_spelling(name: str) -> str:
    """`name` if every LP reader takes it, and otherwise something like it that they do."""
    if not _LP_NAME.fullmatch(name) or len(name) > _LONGEST:
        letters = unicodedata.normalize("NFKD", name[: _LONGEST - 10])
        name = "".join(letter for letter in letters if not unicodedata.combining(letter))
        name = name[: _LONGEST - 10].replace("[", "(").replace("]", ")")
        if not _LP_NAME.fullmatch(name):
            name = re.sub(r"\W", "_", name, flags=re.ASCII)
    return name if _LP_NAME.fullmatch(name) and not _LP_WORDS.fullmatch(name) else f"_{name}"


def mps_spelling(name: str) -> str:
    """`name` if every MPS reader takes it, and otherwise something like it that they do."""
    if not name.isascii() or not name.isprintable() or " " in name:
        name = "".join(c if c.isprintable() and plain_text(c) == c != " " else "_" for c in name)
    if name[:1] in ("", "$", "*") or _MPS_WORDS.fullmatch(name):
        name = f"_{name}"
    spelt = name.encode()
    return name if len(spelt) <= _LONGEST else spelt[: _LONGEST - 10].decode(errors="ignore")


class FreshNames:
    """Hands out names that differ from each other and from those already taken."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)
        self._tries: dict[str, int] = {}

    def like(self, wish: str) -> str:
        """`wish` if it is free, and otherwise `wish` with a number after it."""
        name = wish
        while name in self._taken:
            self._tries[wish] = self._tries.get(wish, 1) + 1
            name = f"{wish}_{self._tries[wish]}"
        self._taken.add(name)
        return name


def stand_ins(names: Sequence[str], spelling: Callable[[str], str]) -> list[str]:
    """Distinct names for a file. A name that the format can hold is kept."""
    fresh, kept, result = FreshNames(names), set(), []
    for name in names:
        wish = spelling(name)
        if wish != name or name in kept:
            wish = fresh.like(wish)
            if len(wish.encode()) > _LONGEST:  # The number that sets it apart needs room too.
                wish = fresh.like(spelling(wish))
        result.append(wish)
        kept.add(name)
    return result


def renaming_comments(kind: str, pairs: Iterable[tuple[str, str]]) -> Iterator[str]:
    """For each `(stand-in, name)` that differ, the comment that `renamings` reads."""
    for stand_in, name in pairs:
        if stand_in != name:
            yield f"twocut: {kind} {stand_in} stands for {json.dumps(name)}"


def renamings(text: str, kind: str) -> dict[str, str]:
    """The name behind each stand-in of this kind, from the comments in a file's text."""
    found = {}
    for match in _RENAMING.finditer(text) if "twocut: " in text else ():
        try:
            name = json.loads(match[3])
            name.encode()
        except ValueError:
            continue  # After all it is only a comment.
        if match[1] == kind:
            found[match[2]] = name
    return found


class NameIndex:
    """Finds a name as it is, or as a solver or one of our writers would have spelt it."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self._exact = {name: index for index, name in enumerate(names)}
        self._respelt: dict[str, int] | None = None

    def find(self, name: str) -> int | None:
        """The position of `name`, or None if no name or several are spelt that way."""
        if name in self._exact:
            return self._exact[name]
        if self._respelt is None:
            spellings = (
                [" ".join(_typed(known).split()) for known in self.names],
                stand_ins(self.names, lp_spelling),
                stand_ins(self.names, mps_spelling),
            )
            self._respelt = {}
            for spelt in spellings:
                for index, other in enumerate(spelt):
                    # -1 marks a spelling that two names share.
                    if self._respelt.setdefault(other, index) != index:
                        self._respelt[other] = -1
        found = self._respelt.get(_typed(name), -1)
        return found if found >= 0 else None

    def require(self, name: str, kind: str = "variable") -> int:
        """The position of `name`, or a refusal that suggests the nearest one."""
        if (found := self.find(name)) is None:
            hint = suggestion(name, self.names)
            raise InputError(f"The model has no {kind} named {quoted(name)}.{hint}")
        return found


def _typed(name: str) -> str:
    """The name as a keyboard gives it: ê is one character, where some programs save two."""
    return unicodedata.normalize("NFC", plain_text(name))


def spoken(name: str) -> str:
    """One spelling for the names that a reader takes for the same: `x1`, `x_1` and `x₁`."""
    return _SUBSCRIPT.sub("", name if name.isascii() else name.translate(_SPOKEN))


def numbered(name: str) -> tuple[str, str] | None:
    """The stem and the index of a name such as `x12` or `x[1,2]`."""
    found = _NUMBERED.fullmatch(spoken(name)[:100])
    return (found[1], found[2]) if found else None


def by_name(names: Sequence[str]) -> list[int]:
    """The positions in the order x, y, z or x1, x2, if all are such names; else as they came."""
    keys = []
    for name in names:
        if not (found := _LETTER_WITH_INDEX.fullmatch(spoken(name).lower())):
            return list(range(len(names)))
        keys.append((found[1] not in "xyz", found[1], int(found[2] or 0)))
    return sorted(range(len(names)), key=keys.__getitem__)


def suggestion(name: str, known: Iterable[str], likeness: float = 0.66) -> str:
    """A sentence, with a space before it, that offers the nearest known name; or nothing."""
    folded = {other[:40].casefold(): other for other in islice(known, _MOST_COMPARED)}
    near = get_close_matches(name[:40].casefold(), folded, n=1, cutoff=likeness)
    return f" Did you mean {quoted(folded[near[0]])}?" if near else ""

"""The words of typed text, and its tokens."""

import re
from collections.abc import Container, Iterator
from typing import NamedTuple

from lark import Token

from twocut.arrays import Number
from twocut.errors import InputError
from twocut.formats.text.names import numbered
from twocut.formats.text.numbers import read_number

KNOWN = "\ue000"  # Stands in for a name that is known already, whatever its characters.
SENSE = r"(?:max|min)(?:imi[sz](?:e|ar|er|ing)|imi[sz]ation of|imum|imiere|\.)?(?![\w(])"
SUCH_THAT = (
    r"(?:subj?(?:ect(?:ed)?|\.)? ?+to|such that|so that|sujet[oa] a|sujeito a|s\. ?[tac]\.?|s/[tc]"
    r"|st\.?|s\.? ?to|u\. ?d\. ?n\.|sous(?: les contraintes)?|(?:under|with)(?= (?:the )?con)"
    r"|constraints)(?!\w)(?:[ ,]++(?:the|following|constraints?|conditions?|restrictions?)\b)*+"
)
_KINDS = {
    "integer": r"(?:general )?integers?|integral|ints?|gin|gen(?:erals?)?|whole|enter[oa]s?"
    r"|enti[eè]re?s?|inteir[oa]s?|inter[ie]|ganzzahlig",
    "binary": r"binary(?: integers?)?|binaries|bin|boolean|binari[oa]s?|binaires?|binär",
    "nonnegative": r"non[- ]?neg(?:ative)?",
    "nonpositive": r"non[- ]?positive",
    "free": r"free|urs|u\.r\.s\.?|unrestricted|unconstrained|unbounded|libres?|frei",
    "real": r"reals?|continuous",
    "positive": r"positive",
}
KIND = "|".join(_KINDS.values())
_NOUN = r"(?:[ -](?:valued|variables?|vars|numbers?|values?|in sign|only)\b)*+"
_VERB = r"(?:(?:are|is|must|should|be|also|an?|either)\s++){0,4}"
_NUMBER = r"(?:[0-9]++|\.[0-9])(?:\.(?!\.)[0-9]*+|[0-9]++|,[0-9]++)*+(?:[eE][+-]?[0-9]++)?"
_SIGNED = r"[+-]?(?:[0-9]++(?:\.[0-9]++)?|inf)"
_POWER = r"\^ ?(?:\{ ?\w++ ?\}|[0-9]++|[a-z]\b)"
_PLUS = r"[_^]? ?(?:\{ ?(?:\+|>= ?0) ?\}|\+|>= ?0)"
_SET = (
    rf"(?P<set>(?-i:[ZNRBI]))(?:{_POWER}|{_PLUS}|[0-9]\b|_0\b){{0,3}}+(?!\w)"
    rf"|\{{(?P<members>[-0-9,. ]++)\}}(?:{_POWER})?"
    rf"|[\[(](?P<low>{_SIGNED}) ?[,;] ?(?P<high> ?{_SIGNED})(?:\]|(?<=inf)\))(?:{_POWER})?"
)
_DOMAIN = (
    rf"(?:=\s*+|{_VERB})(?:(?P<word>{KIND})(?!\w){_NOUN}"
    r"|(?P<bit>0 ++or ++1|0 ?[-/] ?1(?= var)|(?<=\w )0[-/]1(?= *+$)|(?<==)0/1"
    r"|(?<== )0/1|(?<=[= ])0, 1(?= *+$))"
    rf"(?![\w.]\w){_NOUN})|(?:∈|=(?= *+\{{)|{_VERB}in\b)\s*+(?:{_SET})"
)
_FOR = r"(?:for\s++(?:(?:all|each|every)\s++)?|∀\s*+)"
INDEX = (
    rf"(?:[,(]\s*+{_FOR}?|{_FOR}|\b(?=.{{3,6}}[0-9] ?[,.]))"
    r"(?P<letter>[ijk])\s*+(?:=|∈|in\b)\s*+\{?"
    r"(?P<values>[0-9]++(?:(?:[, ]*+(?:\.{2,}|to|and)[, ]*+|\s*+,\s*+)(?:[0-9]++|[mn]\b))*+)\}?\)?"
    rf"|[,(]?\s*+{_FOR}[ijk](?:(?:, ?| and )[ijk])*+\b\)?"
)
_LETTER = r"[^\W¼-¾⅐-⅞Σ]|[\u0300-\u036f]"
_NAME = (
    rf"(?![\d₀-₉])(?:{_LETTER})(?:{_LETTER}|'|\.(?={_LETTER})"
    r"|\[[\w,-]++(?:(?<=,) [\w,-]++)*+\]|\(\w++(?:, ?\w++)*+\))*+"
)
_TERMINALS = {
    "INDEX": INDEX,
    "DOMAIN": _DOMAIN,
    "_AND": r"[,&]|(?:and|with|where|und|et)(?!\w)|(?<=[0-9] )y(?= enter)",
    "ALL": r"(?:all|both)(?: (?:of )?(?:the )?(?:decision )?(?:variables|vars))?\b",
    "NUMBER": rf"(?:[0-9]++ ?)?[¼-¾⅐-⅞]|{_NUMBER}|(?:inf(?:inity)?|nan)(?!\w)",
    "NAME": _NAME,
    "ELLIPSIS": r"\.{2,}+|\. \. \.",
    "OTHER": r"<?->|<>|!=|--++",
    "RELATION": r"[<>]\s?=|=\s?[<>]|==|[<>=]|(?:(?:is|are) )?(?:at (?:least|most))\b",
    "SIGN": r"[+-]",
    "TIMES": r"\*",
    "OVER": r"/",
    "OPEN": r"[(\[{]",
    "CLOSE": r"[)\]}]",
    "KNOWN": KNOWN,
    "STRAY": r"\\[a-z]++|\S",
}
_TOKEN = re.compile(
    r"(?=\S)(?:" + "|".join(f"(?P<{kind}>{form})" for kind, form in _TERMINALS.items()) + ")",
    re.IGNORECASE,
)
# A keyword is a variable where it is added to something.
_IN_SUM = re.compile(
    r"(?<![\w-])([^\W\d]++)(?=[ \t]*+(?:\+|- ))|(?<![ZRN_^])\+[0-9. *\t]*+([^\W\d]++)"
)
_PLAIN_NAME = re.compile(_NAME)
_MOST_LISTED = 1000


class Domain(NamedTuple):
    """What a phrase such as `integer` or `∈ Z²₊` says. `size` is the exponent of a set."""

    kind: str  # A key of `_KINDS`.
    lower: Number | None = None
    upper: Number | None = None
    size: int | None = None
    is_set: bool = False


def words_in_sums(text: str) -> set[str]:
    """The words that the text adds to something, and that are therefore no keywords."""
    return {found[1] or found[2] for found in _IN_SUM.finditer(text)} - {"and", "with", "inf"}


def scan(text: str, start: int, end: int, variables: Container[str]) -> Iterator[Token]:
    """The tokens of `text[start:end]`. A word among `variables` is never a keyword."""
    while found := _TOKEN.search(text, start, end):
        kind = found.lastgroup or ""
        word = _PLAIN_NAME.match(text, found.start(), end)
        if word and kind != "NAME" and word[0] in variables:
            kind, found = "NAME", word
        start = found.end()
        yield Token(kind, found[0], found.start(), end_pos=start)


def listed_between(first: str, last: str) -> list[str]:
    """The names that `x1, ..., x4` leaves out."""
    low, high = numbered(first), numbered(last)
    if low and high and low[0] == high[0] and (low[1] + high[1]).isdecimal():
        between = range(int(low[1]) + 1, int(high[1]))
        if 0 <= between.stop - between.start <= _MOST_LISTED:
            return [f"{low[0]}{number}" for number in between]
    raise InputError("The dots leave out terms or names. Write out every one.")


def index_of(phrase: str) -> dict[str, set[int]]:
    """The letter of `j = 1, ..., 4` with its values. Nothing, if it runs over all of them."""
    found = re.fullmatch(INDEX, phrase, re.IGNORECASE)
    if not found or not found["values"] or re.fullmatch(r"1\b.*[mn]", found["values"]):
        return {}
    return {found["letter"]: set(_run(found["values"].replace("to", "..")))}


def _run(listing: str) -> list[int]:
    """The integers of `1, 2, 5` or `1, ..., 4`."""
    numbers: list[int] = []
    for gap, number in re.findall(r"([., ]*+)(-?[0-9]{1,9}|[mn]\b)", listing):
        last = int(number) if number not in "mn" else _MOST_LISTED
        if ".." in gap and numbers and last - numbers[-1] <= _MOST_LISTED:
            numbers += range(numbers[-1] + 1, last)
        numbers.append(last)
    return numbers


def domain_of(phrase: str) -> Domain:
    """The meaning of a DOMAIN token."""
    found = re.fullmatch(_DOMAIN, phrase, re.IGNORECASE)
    if not found or found["bit"]:  # Only `0 or 1` needs its context to match.
        return Domain("binary")
    if word := found["word"]:
        kind = next(kind for kind, words in _KINDS.items() if re.fullmatch(words, word, re.I))
        if kind == "positive":
            raise InputError("'Positive' may or may not allow 0. Write >= 0, or >= 1.")
        lower, upper = {"nonnegative": (0.0, None), "nonpositive": (None, 0.0)}.get(
            kind, (None, None)
        )
        return Domain(kind, lower, upper)
    power = re.search(r"(?:\^ ?\{? ?|[ZNRBI])([1-9][0-9]{0,8})", phrase)
    size = int(power[1]) if power else None
    if letter := found["set"]:
        lower = 0.0 if letter == "N" or re.search(r"\+|>=", phrase) else None
        return Domain({"R": "real", "B": "binary"}.get(letter, "integer"), lower, None, size, True)
    if not found["members"]:
        return Domain("real", read_number(found["low"]), read_number(found["high"]), size)
    members, endless = _run(found["members"]), found["members"].rstrip().endswith("..")
    if (
        re.search(r"[0-9]\.[0-9]|^ *+\.", found["members"])
        or not members
        or members != list(range(members[0], members[0] + len(members)))
    ):
        raise InputError("A set of values must be a run of integers, such as {0, 1, ..., 5}.")
    if members == [0, 1] and not endless:
        return Domain("binary", size=size)
    return Domain("integer", float(members[0]), None if endless else float(members[-1]), size)

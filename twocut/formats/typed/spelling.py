"""Typed text in one plain spelling: without comments, LaTeX, Markdown and typeset signs."""

import re
import unicodedata
from array import array
from bisect import bisect_right
from collections.abc import Callable, Iterable
from typing import TypeAlias

from twocut.errors import InputError
from twocut.formats.text.characters import is_latex, plain_text
from twocut.formats.text.source import Source

Rule: TypeAlias = tuple[str, str | Callable[[re.Match[str]], str]]

_COMMANDS = {
    "<=": "le leq leqslant leqq",
    ">=": "ge geq geqslant geqq",
    "<": "lt",
    ">": "gt",
    "!=": "ne neq",
    "*": "cdot times",
    "->": "to rightarrow longrightarrow Rightarrow implies",
    "...": "dots ldots cdots dotsc",
    " ∈ ": "in",
    " ∀": "forall",
    " and ": "land wedge",
    "|": "mid",
    "∑": "sum",
    "inf": "infty",
    " max ": "max",
    " min ": "min",
    " s.t. ": "st",
    " Z": "Z",
    " R": "R",
    " N": "N",
    "\t": "quad qquad enspace hfill",
    "\n": "item newline cr",
    "": "left right big Big bigl bigr displaystyle limits nonumber notag noindent rm bf hline",
}
_MEANING = {command: plain for plain, words in _COMMANDS.items() for command in words.split()}
_GROUP = r"\{((?:[^{}]|\{[^{}]*+\})*+)\}"


def _command(found: re.Match[str]) -> str:
    try:
        return _MEANING.get(found[1]) or unicodedata.lookup(f"GREEK SMALL LETTER {found[1]}")
    except KeyError:
        return _MEANING.get(found[1], found[0].replace("\\lambda", "λ"))


def _blank(found: re.Match[str]) -> str:
    return "\n" * found[0].count("\n") or " "


_COMMENT = r"(?s:/\*.*?\*/)|//.*|(?<!\S)#.*|(?:^|(?<=[\s;]))!(?!=).*|^[ \t]*+%.*"
_PLAIN: tuple[Rule, ...] = ((rf"\\\*[^\\]*+(?<=\*)\\|\\.*|{_COMMENT}", _blank),)
_LATEX: tuple[Rule, ...] = (
    (rf"^[ \t]*+\\[ *][^\n<>=\\]*+$|(?<![\\0-9])%.*|{_COMMENT}", _blank),
    (r"\\\\(?:\[[^\]\n]{1,9}\])?", "\n"),
    (rf"\\begin\{{(?:array|alignat|alignedat|tabular)\*?\}}(?:\[\w\])?{_GROUP}", " "),
    (rf"\\(?:begin|end|label|tag|[hv]space|[hv]?phantom)\*?{_GROUP}|\\[\[\]()]", " "),
    (r"\\left\s*+\\\{(?=\s*+\n)|\\right\s*+\.|(?<=[0-9])\\[,;](?=[0-9]{3}\b)|\\!", ""),
    (rf"\\underset{_GROUP}{_GROUP}", r" \2 "),
    (rf"\\(?:math(?:bb|bf|it|cal)|boldsymbol|bm|vec|Bbb)(?: ?{_GROUP}| (\w))", r" \1\2"),
    (rf"_\{{\\(?:text|mathrm){_GROUP}\}}", r"_\1"),
    *[(rf"\\(?:text(?:rm|bf|it|normal)?|mbox|mathrm|operatorname\*?) ?{_GROUP}", r" \1 ")] * 2,
    (rf"\\[tdc]?frac ?(?:{_GROUP}|([0-9])) ?(?:{_GROUP}|([0-9]))", r"((\1\2)/(\3\4))"),
    (r"\\([A-Za-z]++)", _command),
    (r"\\[,;: \n]|\\?\$|~|(?<!\\)&", _blank),
    (r"\\([{}_%&])|\{([,=+-]|[<>]=)?\}", r"\1\2"),
)
_TYPESET: tuple[Rule, ...] = (
    (r"(?<=[^\W\d_])\xad(?=[^\W\d_]{2})", ""),
    (r"[—―](?=[ \t]*+\(\w{1,4}\)[ \t]*+$)|[─━]", "---"),
    (r"(?<=[\w)] )[£³](?= )", lambda found: "<=" if found[0] == "£" else ">="),  # The Symbol font.
    (r"[①-⑳⑴-⒇]", lambda found: f" ({unicodedata.digit(found[0], 0)}) "),
    (r"[⎧-⎭⎰⎱〖〗█┤]", ""),
    (r"[…⋯]", "..."),
    (r"[⁰¹⁴-⁹ⁿ]", lambda found: "^" + unicodedata.normalize("NFKC", found[0])),
    (r"(?<=[ℕN])₀|(?<=[+₊⁺]) ?∪ ?\{0\}", ""),
    (r"[ℤℝℕ₊⁺ᵢⱼₖₙ]", lambda found: unicodedata.normalize("NFKC", found[0])),
    (r"[∊\uf0ce]|(?<=\s)[ϵεЄє€Î](?=\s*+[{ZRN])", "∈"),
    (r"[^\x00-\x7f\xad]", lambda found: plain_text(found[0])),
    (r"\*\*(?![0-9 ]*+[0-9][ \t]*+[-+<>=])|`|^[ \t]*+[•◦▪▫‣●○■□➢►✓*>\uf0a7\uf0b7]++(?!=)", " "),
    (r"(?:[$€£₹¥]|\bRs\.?) ?(?=[0-9])|(?<=[0-9]) ?[€$](?!\w)", ""),
    (r"\$|^[ \t]*+&|&(?=[ \t]*+[-+<>=&])|(?<=[<>=+-])[ \t]*+&", " "),
    (r"(?i:(?<=max)|(?<=min)|(?<=i[sz]e)) *+_(?:\{[\w, ]*+\}|\w)", " "),
    (r"_ ?\{ ?(\w++(?:, ?\w++)*+) ?\}", lambda found: "_" + re.sub(", ?", "_", found[1])),
    (r"(?i)@(gin|bin|free) ?\( ?(\w++) ?\)", r"\2 \1"),  # LINGO.
)


class Spelling:
    """A text in plain spelling. It knows where each of its characters came from.

    `at` is the place in `text` that is being read, to which a refusal points.
    """

    def __init__(self, source: Source, first: Iterable[tuple[int, int, str]] = ()) -> None:
        """Each `(start, end, text)` of `first` replaces a part before any rule sees it."""
        self.source, self.text, self.at = source, source.text, 0
        self._starts = array("i", range(len(self.text) + 1))
        self._lines = [0, *(found.end() for found in re.finditer("\n", self.text))]
        self._splice(first)
        self.replace(*(_LATEX if is_latex(self.text) else _PLAIN), *_TYPESET)

    def replace(self, *rules: Rule) -> None:
        """Apply each rule in turn: a pattern, and what `re.sub` would take for its matches."""
        for pattern, plain in rules:
            self._splice(
                (*found.span(), found.expand(plain) if isinstance(plain, str) else plain(found))
                for found in re.finditer(pattern, self.text, re.MULTILINE)
            )

    def _splice(self, changes: Iterable[tuple[int, int, str]]) -> None:
        pieces, starts, done = [], array("i"), 0
        for start, end, new in changes:
            pieces += [self.text[done:start], new]
            # A line of the new text starts where the same line of the old one did.
            old = [start, *(k + 1 for k in range(start, end) if self.text[k] == "\n")]
            starts += self._starts[done:start]
            for line, part in enumerate(re.findall(r".*\n|.+", new)):
                starts.extend([self._starts[old[min(line, len(old) - 1)]]] * len(part))
            done = end
        if pieces:
            self.text, self._starts = (
                "".join(pieces) + self.text[done:],
                starts + self._starts[done:],
            )

    @property
    def origin(self) -> int:
        """The place in the typed text from which `at` came."""
        return self._starts[self.at]

    @property
    def line(self) -> int:
        """The typed line that holds `at`, counted from 1."""
        return bisect_right(self._lines, self.origin)

    def refusal(self, problem: InputError) -> InputError:
        """The error for `problem`, with the line that holds `at`."""
        column = self.origin - self._lines[self.line - 1]
        return self.source.refusal(self.line, problem, column)

"""Characters pasted from slides, web pages and word processors, and what they stand for."""

import re
import unicodedata
from functools import cache

_SPACES = "\xa0\u1680\u202f\u205f\u3000\f" + "".join(map(chr, range(0x2000, 0x200B)))
_INVISIBLE = (
    "\xad\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2061\u2062\u2063\u2066\u2067\u2068\u2069\ufeff"
)
_BLANKS = str.maketrans(_SPACES, " " * len(_SPACES), _INVISIBLE)
_BLANK = re.compile(f"[{_SPACES}{_INVISIBLE}]+")
# The private-use characters are those of Office's Symbol font.
_SIGNS = {
    "-": "−‐‑‒–—―﹣➖˗\uf02d",
    "+": "﹢➕\uf02b",
    "<=": "≤≦⩽\uf0a3",
    ">=": "≥≧⩾\uf0b3",
    "=": "\uf03d",
    "!=": "≠",
    "*": "×·⋅∙∗",
    "/": "⁄∕÷",
    ":": "∶",
    "'": "‘’‚′´",
    '"': "“”„",
    "->": "→⇒⟶⟹",
    "^2": "²",
    "^3": "³",
    "inf": "∞",
}
_FULL_WIDTH = range(0xFF01, 0xFF5F)
_MATHEMATICAL_LETTERS = (*range(0x1D400, 0x1D800), ord("ℎ"))
# A command of the second kind can begin a true comment, so it counts only after other text.
_LATEX = re.compile(
    r"^[^\\\n]*+\\(?:(?:[td]?frac|text\w*+|mbox|math\w++|begin|operatorname)\{|sum_|q?quad\b|\()"
    r"|^[ \t$]*+\\(?:\[|max\b|min\b)|^[ \t]*+[^\s\\][^\\\n]*+\\"
    r"(?:[,;\\]|(?:max|min|[lgn]eq?|[lg]eqslant|in|cdot|times|[lc]?dots|left|land)(?![a-z]))",
    re.MULTILINE,
)


def is_latex(text: str) -> bool:
    """Whether the backslashes of a text start LaTeX's commands, and not an LP file's comments."""
    return "\\" in text and bool(_LATEX.search(text))


def plain_blanks(text: str) -> str:
    """The text with every kind of space made a plain one, and without invisible marks."""
    # On a long text this is several times as fast as `translate`.
    return text if text.isascii() else _BLANK.sub(lambda mark: mark[0].translate(_BLANKS), text)


def plain_text(text: str) -> str:
    """The text with plain blanks, and with keyboard characters for typeset signs and letters."""
    return text if text.isascii() else text.translate(_table())


@cache
def _table() -> dict[int, str | int | None]:
    styled = (*_FULL_WIDTH, *_MATHEMATICAL_LETTERS)
    return {
        **_BLANKS,
        **{code: unicodedata.normalize("NFKC", chr(code)) for code in styled},
        **{ord(sign): plain for plain, signs in _SIGNS.items() for sign in signs},
    }

"""Text, names and terms as LaTeX."""

from __future__ import annotations

import re

_ESCAPES = str.maketrans(
    {sign: "\\" + sign for sign in "#$%&_{}"}
    | dict.fromkeys(range(32), " ")
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "-": "{-}",  # Two in a row would become a dash.
    }
)
_LETTER_WITH_INDEX = re.compile(r"([A-Za-z])([0-9]*|[₀-₉]*)")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_SLACK = re.compile(r"s([\[(])(.+)([\])])")
_NUMBER = re.compile(r"[0-9][0-9,./]*(?:e[+−-]?[0-9]+)?")
_OPERATORS = {"−": "-", "≤": r"\le", "≥": r"\ge", "→": r"\rightarrow", "↑": r"\uparrow"}
_OPERATORS |= {sign: sign for sign in "+=<>"}
_RAISED = {"¹": "^1", "²": "^2", "³": "^3", "*": "^*"}
# A word of a label, between the signs and brackets that may cling to it.
_WORD = re.compile(r"(\(?[−×]?)(.*?)([¹²³*]?\)?[,:]?)")


def text_tex(text: str) -> str:
    """Any text, safe in text mode."""
    return text.translate(_ESCAPES)


def name_tex(name: str) -> str:
    """`s12` as s₁₂, also inside `s[…]` and `s(…)`; any other name upright, letter for letter."""
    if (slack := _SLACK.fullmatch(name)) and not _SLACK.fullmatch(slack[2]):
        return f"s{slack[1]}{name_tex(slack[2])}{slack[3]}"
    found = _LETTER_WITH_INDEX.fullmatch(name)
    if found is None:
        return rf"\textrm{{{text_tex(name)}}}"
    return f"{found[1]}_{{{found[2].translate(_LOWERED)}}}" if found[2] else name


def number_tex(text: str) -> str:
    """A number as `number_text` or `str` writes it."""
    sign, size = ("-", text[1:]) if text.startswith("-") else ("", text)
    if "/" in size:
        return sign + r"\frac{{{}}}{{{}}}".format(*size.split("/"))
    digits, _, power = size.partition("e")
    return sign + (rf"{digits} \cdot 10^{{{int(power)}}}" if power else digits)


def term_tex(coefficient: str, name: str) -> str:
    """One term with its sign in front, such as `- \\frac{1}{2}\\,s_{1}`."""
    sign, size = ("-", coefficient[1:]) if coefficient.startswith("-") else ("+", coefficient)
    times = r" \cdot " if name[:1] in tuple("0123456789.") else r"\,"  # Or it reads as more digits.
    factor = "" if size == "1" else number_tex(size) + times
    return f"{sign} {factor}{name_tex(name)}"


def label_tex(text: str) -> str:
    """A picture's label, such as `p¹ (−1, 3/2)` or `2 x1 ≤ 3`, in math mode. Words stay upright."""
    parts: list[str] = []
    after_operand = False
    for word in text.split():
        is_operand = word not in _OPERATORS
        if is_operand and after_operand:
            parts.append(r"\," if _NUMBER.fullmatch(parts[-1].lstrip("-")) else r"\;")
        parts.append(_word_tex(word) if is_operand else _OPERATORS[word])
        after_operand = is_operand and not word.endswith(",")
    return f"${' '.join(parts) or '{}'}$"


def _word_tex(word: str) -> str:
    found = _WORD.fullmatch(word)
    assert found is not None
    before, core, after = found.groups()
    if core.count("(") > core.count(")") and ")" in after:
        core, after = core + after[: after.index(")") + 1], after[after.index(")") + 1 :]
    if _NUMBER.fullmatch(core):
        digits, _, power = core.replace("−", "-").replace(",", "{,}").partition("e")
        core = rf"{digits} \cdot {{10^{{{int(power)}}}}}" if power else digits
    else:
        core = name_tex(core)
    before = before.replace("−", "-").replace("×", r"{\times}")
    return before + core + "".join(_RAISED.get(sign, sign) for sign in after).replace(":", "{:}")

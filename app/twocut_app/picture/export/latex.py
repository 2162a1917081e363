"""A cut as LaTeX, and any text in the characters that pdfLaTeX has by default."""

from __future__ import annotations

import re
import unicodedata

from twocut.arrays import Number
from twocut.geometry.paper.cuts import SceneCut
from twocut.geometry.scene import Scene
from twocut.notation import simple_fractions
from twocut.separation.pairs import clean_coefficients
from twocut_app.picture.export.tex import term_tex
from twocut_app.picture.panel.explain import title

LINE_WIDTH = 60  # Printed characters that fit across a page.
_SYMBOLS = {
    "−": "-",
    "≤": r"\le",
    "≥": r"\ge",
    "×": r"\times",
    "→": r"\rightarrow",
    "↑": r"\uparrow",
    "°": r"^\circ",
    "¹": "^1",
    "²": "^2",
    "³": "^3",
    "…": r"\ldots",
}
_PLACES = {"<sub>": "_", "<super>": "^"}
_CAPITALS = "gamma delta theta lambda xi pi sigma upsilon phi psi omega"  # Others look Latin.
_GREEK = {
    "CAPITAL": _CAPITALS.split(),
    "SMALL": f"{_CAPITALS} alpha beta epsilon zeta eta iota kappa mu nu rho tau chi".split(),
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030a\u030c\u0327", "`'^~\"rvc", strict=True))


def cut_latex(scene: Scene, cut: SceneCut, *, lifted: bool = True) -> str:
    """A cut as LaTeX, with every term and digit: a rounded cut need not be valid."""
    values = clean_coefficients(scene, cut, lifted=lifted).tolist()
    guessed = None if cut.proved else simple_fractions(values)
    named = zip(guessed or values, scene.names, strict=True)
    lines = wrapped_terms([(full_text(value), name) for value, name in named if value != 0]) or [
        "0"
    ]
    body = " \\\\\n  & ".join(lines).removeprefix("+ ") + r" \ge 1"
    if len(lines) == 1:
        formula = f"\\[\n  {body}\n\\]"
    else:
        formula = f"{{\\allowdisplaybreaks\n\\begin{{align*}}\n  & {body}\n\\end{{align*}}}}"
    comment = " ".join(title(scene, cut).split()) + ("" if lifted else ", unlifted")
    comment += f" (proved: {str(cut.proved).lower()})"
    return ascii_tex(f"% {comment}. Needs amsmath.\n{formula}\n")


def wrapped_terms(terms: list[tuple[str, str]]) -> list[str]:
    """`(coefficient, name)` terms as lines of LaTeX that fit across a page."""
    lines: list[list[str]] = []
    room = 0
    for coefficient, name in terms:
        width = len(coefficient) + len(name) + 2
        if width > room:
            lines.append([])
            room = LINE_WIDTH
        lines[-1].append(term_tex(coefficient, name))
        room -= width
    return [" ".join(line) for line in lines]


def full_text(value: Number) -> str:
    """A fraction as it is, and a float as the shortest decimal that reads back the same."""
    return repr(float(value) + 0.0).removesuffix(".0") if isinstance(value, float) else str(value)


def ascii_tex(tex: str) -> str:
    """Replace what is not ASCII, all of which must stand in text mode."""
    return tex if tex.isascii() else "".join(map(_ascii_letter, tex))


def _ascii_letter(letter: str) -> str:
    if letter.isascii():
        return letter
    if letter in _SYMBOLS:
        return f"${_SYMBOLS[letter]}$"
    if (place := _PLACES.get(unicodedata.decomposition(letter).partition(" ")[0])) is not None:
        plain = unicodedata.normalize("NFKC", letter).replace("−", "-")
        if plain.isascii():
            return f"${place}{{{plain}}}$"
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, "")):
        name = greek[2].lower().replace("lamda", "lambda")
        if name in _GREEK[greek[1]]:
            return f"$\\{name.capitalize() if greek[1] == 'CAPITAL' else name}$"
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return r"{\ss}" if letter == "ß" else f"[U+{ord(letter):04X}]"

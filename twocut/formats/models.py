"""Reading a model. Its format is told from its content, never from its name."""

import math
import re
import unicodedata
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

from twocut import limits
from twocut.errors import InputError
from twocut.formats.authors import Author, author_of
from twocut.formats.draft import Draft
from twocut.formats.files import content_of, opened
from twocut.formats.lp.base_reader import LooksTyped, NotInFormat
from twocut.formats.lp.cplex_reader import CplexReader
from twocut.formats.lp.lp_solve_reader import LpSolveReader
from twocut.formats.lp.tokens import check_length, without_any_comments, without_cplex_comments
from twocut.formats.mps.on_disk import mps_source
from twocut.formats.mps.reader import read_mps
from twocut.formats.other_formats import refuse_other_format
from twocut.formats.text.characters import is_latex, plain_blanks, plain_text
from twocut.formats.text.names import renamings
from twocut.formats.text.numbers import add
from twocut.formats.text.source import LineError, Source
from twocut.formats.writers import NOTE_COMMENTS
from twocut.lp.model import Model
from twocut.progress import Progress

_HEADER_CHARACTERS = 1000  # twocut writes the `NOTE_COMMENTS` within these.
_FLAGS = re.IGNORECASE | re.MULTILINE
_ROWS_SECTION = re.compile(r"^[ \t]*+ROWS[ \t]*+\n(?:\s++|\*.*+)*+[NLGE][ \t]", _FLAGS)
_MPS_START = re.compile(r"(?:\s++|\*.*+)*+(?:NAME|OBJSENSE|ROWS)\s", _FLAGS)
_SENSE = re.compile("max|min", _FLAGS)
_SECTIONS_AND_END = re.compile(r"^(?:bounds|generals?|binary|binaries)$(?s:.*)^end\s*+\Z", _FLAGS)
_BACKSLASH_IN_LETTER = re.compile(r"^[^\\\n]*+(?<=[^\x00-\x7f])\\", re.MULTILINE)
_CPLEX_LINE = re.compile(r"^[ \t]*+(?:end[ \t]*+$|subject to\b|s\.t\.)", _FLAGS)
_LP_SOLVE_START = re.compile(r"\s*+(?:/[*/]|(?:max|min)[a-z]*+[ \t]*+:[^;<>=]*+;)", _FLAGS)
_EXTENSIONS = re.compile(r"(?:\.(?:mps|lp|txt|gz|bz2)){1,3}$", re.IGNORECASE)


def read_model(path: str | Path) -> Model:
    """The model in an MPS or LP file, which may be packed by gzip or bzip2."""
    found = read_mps_or_bytes(path, Progress())
    return found if isinstance(found, Model) else parse_model(found, Path(path).name)


def read_mps_or_bytes(path: str | Path, progress: Progress) -> Model | bytes:
    """The model in a file that starts as MPS does, or else the content of the file.

    Only here do the higher limits of an MPS file hold, so it is never for a visitor's input.
    """
    with opened(path) as file:
        source = mps_source(file, Path(path).name, progress)
        if source is None:
            return content_of(file, str(path))
    return _model(source, progress)


def parse_model(data: bytes | str, name: str = "model", *, complete: bool = False) -> Model:
    """The model in typed text, or in the content of an MPS or LP file.

    `name` stands for the input in messages, and without its extensions it names the model.
    Text that is known to be `complete` needs no `End`, even if it is laid out as a solver's file.
    """
    if isinstance(data, bytes) and data.startswith(b"b3 "):  # A binary .nl file is not text.
        refuse_other_format(data[:20].decode("latin-1"), name)
    return _model(Source.of(data, name), Progress(), complete)


def _model(source: Source, progress: Progress, complete: bool = False) -> Model:
    draft = _draft(_with_one_accent_form(source), progress, complete)
    progress.report("Building the model")
    _undo_stand_ins(draft)
    for note, comment in NOTE_COMMENTS.items():
        if comment in source.text[:_HEADER_CHARACTERS]:
            draft.note(note)
    return replace(draft.model(), name=_EXTENSIONS.sub("", source.name) or source.name)


def _with_one_accent_form(source: Source) -> Source:
    """The source with ê as one character, if it also holds it as two. One name must stay one."""
    # Only a mixed file is changed, and the names that twocut wrote stay as they were.
    if unicodedata.is_normalized("NFD", source.text) or "written by twocut" in source.text[:200]:
        return source
    return replace(source, text=unicodedata.normalize("NFC", source.text))


def _draft(source: Source, progress: Progress, complete: bool) -> Draft:
    """Tell MPS from LP text, and read it."""
    text = plain_blanks(source.text)
    if not text or text.isspace():
        raise InputError(f"{source.name} is empty: it holds no model.")
    if _ROWS_SECTION.search(text) or (_MPS_START.match(text) and not _CPLEX_LINE.search(text)):
        return read_mps(source, progress)
    try:
        return _algebra(source, text, complete)
    except InputError:
        refuse_other_format(text, source.name)
        raise


def _algebra(source: Source, text: str, complete: bool) -> Draft:
    """Read a solver's file strictly, and anything else as typed text.

    A file is a solver's if its header says so, or if it keeps to the format and names every row.
    """
    check_length(text, source.name)
    if source.notes and (found := _BACKSLASH_IN_LETTER.search(text)):  # Shift-JIS, GBK or Big5.
        raise source.refusal(
            text.count("\n", 0, found.end()) + 1,
            "The backslash could start a comment, or be half of a Chinese or Japanese letter.",
        )
    most = limits.MAX_LIVE_TYPED_CHARACTERS if complete else limits.MAX_TYPED_CHARACTERS
    commented, may_be_typed = plain_text(text), len(text) <= most
    text, lp_solve = without_cplex_comments(commented), False
    if _LP_SOLVE_START.match(text):
        text = without_any_comments(commented)
        lp_solve = not _CPLEX_LINE.search(text)
    if not (lp_solve or _SENSE.search(text) or _CPLEX_LINE.search(text) or is_latex(commented)):
        raise source.refusal(
            text.count("\n", 0, len(text) - len(text.lstrip())) + 1 if text.strip() else 1,
            "This holds no model: an LP file starts with Maximize or Minimize, "
            "and an MPS file with NAME or ROWS.",
        )

    def strictly(may_be_typed: bool) -> Draft:
        if lp_solve:
            return LpSolveReader(
                source, text.replace(";", " ; "), may_be_typed, not complete
            ).read()
        return CplexReader(source, text, may_be_typed, not complete).read()

    as_file: LineError | None = None
    is_pasted = author_of(source.text) is None and (is_latex(commented) or "\xad" in source.text)
    if not (is_pasted and may_be_typed):
        try:
            return strictly(may_be_typed)
        except NotInFormat as refusal:
            if not may_be_typed:
                refusal.args = (f"{refusal} Past {most:,} characters, text must be in LP format.",)
                raise
            as_file = refusal
    from twocut.formats.typed.reader import read_typed

    refuse_other_format(text, source.name)  # Its declarations could pass for a title.
    try:
        return read_typed(source, lp_solve=lp_solve)
    except LineError as refusal:
        if as_file is None:
            raise
        if "character" in str(refusal) and _SECTIONS_AND_END.search(text):
            with suppress(InputError):  # An LP file with unnamed rows, and names such as `x#1`.
                return strictly(may_be_typed=False)
        got_further = as_file.line > refusal.line and not isinstance(as_file, LooksTyped)
        raise (as_file if got_further else refusal) from None


def _undo_stand_ins(draft: Draft) -> None:
    """Put back what a writer replaced for the format's sake, as the file's comments tell it.

    Someone may have edited the file since, so a step is left out unless it keeps the meaning.
    """
    text = draft.source.text
    for name in renamings(text, "constant"):
        _restore_constant(draft, name)
    if original := renamings(text, "column"):
        _restore_column_names(draft, original)
    if original := renamings(text, "row"):
        _restore_rows(draft, [original.get(name, name) for name in draft.row_names])
    if draft.author is Author.XPRESS and "Names escaped using: @" in text:
        _restore_column_names(draft, {name: _unescaped(name) for name in draft.column_of})
        _restore_rows(draft, list(map(_unescaped, draft.row_names)))


def _unescaped(name: str) -> str:
    """The name that Xpress wrote as `x@5B1@5D`: each `@` starts a byte in hexadecimal."""
    return unquote(name.replace("%", "%25").replace("@", "%"))


def _restore_constant(draft: Draft, name: str) -> None:
    """Turn the last column, if it has this name and is fixed at 1, into the constant."""
    last = len(draft.column_of) - 1
    fixed = (
        draft.column_of.get(name) == last and draft.lower.get(last) == draft.upper.get(last) == 1
    )
    if fixed and not any(last in row for row in draft.rows):
        draft.offset = add(draft.offset, draft.cost.pop(last, 0.0))
        draft.binary.discard(draft.column_of.pop(name))


def _restore_column_names(draft: Draft, original: dict[str, str]) -> None:
    columns = {original.get(name, name): column for name, column in draft.column_of.items()}
    if len(columns) == len(draft.column_of):
        draft.column_of = columns


def _restore_rows(draft: Draft, names: list[str]) -> None:
    """Give the rows these names, and join the two halves of each two-sided row."""
    second_halves = {
        row
        for row in range(1, len(names))
        if names[row] == names[row - 1]
        and draft.rows[row] == draft.rows[row - 1]
        and (draft.row_lower[row], draft.row_upper[row - 1]) == (-math.inf, math.inf)
        and -math.inf < draft.row_lower[row - 1] <= draft.row_upper[row] < math.inf
    }
    kept = [row for row in range(len(names)) if row not in second_halves]
    if len(set(names)) == len(kept):
        draft.row_names = [names[row] for row in kept]
        draft.rows = [draft.rows[row] for row in kept]
        draft.row_lower = [draft.row_lower[row] for row in kept]
        draft.row_upper = [draft.row_upper[row + (row + 1 in second_halves)] for row in kept]

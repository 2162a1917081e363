"""How degenerate a tableau is, and what becomes of its pairs.

### Diagnosis

- `findings`: and every other JSON key of `twocut diagnose`, or of `twocut gap`.
"""

from types import SimpleNamespace

from twocut.api.arguments import plain_integer, require
from twocut.diagnosis.summary import diagnosis_document
from twocut.experiments.dive.settings import check_count
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.safeguards import PAPER


class DiagnosisResult(SimpleNamespace):
    """It has an attribute for each key that `twocut diagnose --json` prints."""

    def __repr__(self) -> str:
        return "\n".join(f"- {finding}" for finding in self.findings)


def diagnose(
    subject: Model | Tableau, *, sample_bases: int | None = None, seed: int = 0
) -> DiagnosisResult:
    """How degenerate an LP's optimal tableau is, and what becomes of every pair of its rows.

    Parameters
    ----------
    subject
        A model, whose LP may also be infeasible or unbounded. Or a tableau, which brings its own
        basis and safeguards.
    sample_bases
        Run every built-in generator from up to so many optimal bases, and give `bases` too.
    seed
        It decides which bases are found.

    Returns
    -------
    Diagnosis
        With the keys of `twocut diagnose --json` as attributes. It prints its `findings`.

    Examples
    --------
    >>> import twocut
    >>> found = twocut.diagnose(twocut.load_example("workshop"))
    >>> found.integer_rows, found.fractional_rows
    (2, 2)
    """
    check_count("seed", seed := plain_integer(seed), 0)
    if (count := plain_integer(sample_bases)) is not None:
        check_count("sample_bases", count, 1)
    if isinstance(subject, Tableau):
        relaxation, safeguards = Relaxation(subject.model, subject.vertex.basis), subject.safeguards
    else:
        require(Model, subject=subject)
        relaxation, safeguards = Relaxation(subject), PAPER
    return DiagnosisResult(**diagnosis_document(relaxation, safeguards, count, seed))

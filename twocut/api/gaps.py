"""Why a model's LP bound is weak, and what to change."""

from numbers import Real

from twocut.api.arguments import Point, require, target_of
from twocut.api.diagnosis import DiagnosisResult
from twocut.diagnosis.gap.document import gap_document
from twocut.diagnosis.gap.report import DEFAULT_TIME_LIMIT, GapReport
from twocut.lp.model import Model


def explain_gap(
    model: Model, solution: Point | None = None, *, time_limit: float = DEFAULT_TIME_LIMIT
) -> DiagnosisResult:
    """Why the LP bound is where it is, and which stronger rows would move it.

    Parameters
    ----------
    model
        Any model.
    solution
        A known solution: a file, a dict by name, or a value for each column. It measures the gap,
        and can lower an M further. Without it, a short search looks for one.
    time_limit
        In seconds. After it the result holds what was found, and `unfinished` names the rest.

    Returns
    -------
    Diagnosis
        With the keys of `twocut gap --json` as attributes, and `model`, which has the safe
        suggestions applied. It prints its `findings`.

    Examples
    --------
    >>> import twocut
    >>> found = twocut.explain_gap(twocut.load_example("big-m"))
    >>> best = found.suggestions[0]
    >>> best["family"], best["kind"], best["safe"]
    ('setup', 'big-m', True)
    """
    require(Model, model=model)
    require(Real, time_limit=time_limit)
    target = None if solution is None else target_of(model, solution)
    report = GapReport.of(model, target=target, time_limit=float(time_limit))
    return DiagnosisResult(**gap_document(report), model=report.mended)

"""The certificate of one cutting step: its cuts from the model's own numbers, then their bound."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from twocut.cut import Cut
from twocut.diagnosis.certificate.bound import derive_bound
from twocut.diagnosis.certificate.cuts import CutProof
from twocut.diagnosis.certificate.vipr import LOWER, Certificate, Known, plain_name
from twocut.diagnosis.proofs.verification import Verification
from twocut.errors import NoProofError, SolverError
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ONE, decimal, fraction
from twocut.exact.repair import Row, as_row
from twocut.formats.writers import note_comments
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.nodes.exact_cuts import with_exact_cuts
from twocut.notation import counted
from twocut.progress import Progress


class RootCertificate(NamedTuple):
    text: str
    cuts: int  # How many it derives.
    left_out: int  # How many cuts have no proof. The bound does without them.
    bound: Fraction | None  # With the objective's constant. None if there is no solution at all.

    @property
    def sentence(self) -> str:
        """What the certificate shows."""
        end = "there is no solution"
        if self.bound is not None:
            end = f"no solution is better than {float(self.bound):.10g}"
        sentence = f"The certificate derives {counted(self.cuts, 'cut')}, and then that {end}."
        missing = f" It does without {counted(self.left_out, 'cut')} that twocut could not prove."
        return sentence + missing * bool(self.left_out)


def root_certificate(verification: Verification, progress: Progress) -> RootCertificate:
    """The certificate of the cuts that are proved or repaired.

    The cut at position `k` of the verdicts, counted from 1, is the derivation named `cutk_…`.
    Raises a `TwocutError` if there is no bound to certify, or the file would be too large.
    """
    verified, step, provers = verification
    model = step.before.model
    certificate, last = Certificate(model), ExactModel(step.after.model)
    rows = {cut: row for row, cut in enumerate(step.entered, model.row_count)}
    derived: dict[Cut, tuple[Cut, Known]] = {}
    for done, (number, _, cut, verdict) in enumerate(verified):
        progress.report(f"Certifying cut {done + 1:,} of {len(verified):,}", done / len(verified))
        if verdict.status not in ("proved", "repaired"):
            continue
        prover, stated = provers[number - 1], verdict.repaired or cut
        with suppress(NoProofError, SolverError):
            proof = CutProof(certificate, prover.exact(), cut, prover.derived(cut))
            own = as_row(stated)
            known = Known(proof.write(f"cut{done + 1}", own), own[1])
            derived[cut] = stated, known
            if cut in rows:
                _derive_as_row(certificate, proof, last, rows[cut], own, known)
    lp, start = step.after.model, step.after.basis if step.after.optimal else None
    count = model.column_count
    if any((count + row, LOWER) not in certificate.sides for row in rows.values()):
        lp, start = _with_cuts(certificate, model, [derived[c] for c in rows if c in derived]), None
    bound = derive_bound(certificate, Relaxation(lp, start, progress).solve(), progress)

    offset = model.exact("offset")
    comments = [f"The root cuts of {plain_name(model.name)}, and their bound. Written by twocut."]
    comments += [f"The objective here lacks the model's constant, {offset}."] * bool(offset)
    comments += note_comments(model)
    ends = f"{bound} inf" if model.sense == "min" else f"-inf {bound}"
    text = certificate.text("infeas" if bound is None else f"range {ends}", comments)
    value = None if bound is None else fraction(bound) + offset
    return RootCertificate(text, len(derived), len(verified) - len(derived), value)


def _derive_as_row(
    certificate: Certificate, proof: CutProof, lp: ExactModel, row: int, cut: Row, known: Known
) -> None:
    """Gives a side to the cut's row of the LP, which may be scaled, and so print differently."""
    variable = lp.column_count + row
    terms, side = lp.row(row), lp.bounds(variable)[0]
    assert side is not None
    if (terms, side) != cut:
        largest = [max(map(abs, own.values()), default=ONE) for own in (terms, cut[0])]
        factor = decimal(Fraction(2) ** round(math.log2(float(largest[0] / largest[1]))))
        known = Known(proof.write("scaled", (terms, side), factor), side)
    certificate.sides[variable, LOWER] = known


def _with_cuts(certificate: Certificate, model: Model, cuts: Sequence[tuple[Cut, Known]]) -> Model:
    """The model with just these cuts as its rows, whose sides the certificate then knows."""
    first = model.column_count + model.row_count
    for variable, (_, known) in enumerate(cuts, first):
        certificate.sides[variable, LOWER] = known
    return with_exact_cuts(model, [cut.in_fractions() for cut, _ in cuts])

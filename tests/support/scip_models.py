"""Models in SCIP, set up so that its cuts and its tree have work to do."""

from support.library_models import in_pyscipopt
from support.needs import library


def bare(scip, *, own_cuts=False):
    """The solver without presolve and heuristics, and by default without its own cuts."""
    off = library("pyscipopt").SCIP_PARAMSETTING.OFF
    scip.setPresolve(off)
    scip.setHeuristics(off)
    if not own_cuts:
        scip.setSeparating(off)
    return scip


def bare_scip(model, **options):
    return bare(in_pyscipopt(model).source, **options)


def scip_instance(data, name):
    scip = library("pyscipopt").Model()
    scip.hideOutput()
    scip.readProblem(str(data / "miplib3" / f"{name}.mps.gz"))
    return scip

"""One model stated in each modelling library, and the LP value that the library finds for it."""

import math
import warnings
from typing import NamedTuple

import numpy as np

from support.needs import library


class Stated(NamedTuple):
    source: object
    lp_value: object  # A function, which may change the source.


def _rows(model):
    for name, row, low, high in zip(
        model.row_names, model.matrix.toarray(), model.row_lower, model.row_upper, strict=True
    ):
        if row.any():
            terms = [(int(column), float(row[column])) for column in np.flatnonzero(row)]
            yield name, terms, float(low), float(high)


def _halves(model):
    """The rows as (name, terms, sign, rhs), for libraries that have no ranges."""
    for name, terms, low, high in _rows(model):
        if low == high:
            yield name, terms, "=", low
            continue
        if low > -math.inf:
            yield f"{name}_low", terms, ">=", low
        if high < math.inf:
            yield f"{name}_high", terms, "<=", high


def _compare(total, sign, rhs):
    return total == rhs if sign == "=" else total <= rhs if sign == "<=" else total >= rhs


def _columns(model):
    arrays = (model.lower, model.upper, model.integer)
    return zip(model.column_names, *(array.tolist() for array in arrays), strict=True)


def _finite(value):
    return value if math.isfinite(value) else None


def _total(terms, variables):
    return sum(value * variables[column] for column, value in terms)


def _objective(model, variables):
    return _total(enumerate(model.cost.tolist()), variables) + model.offset


def in_highspy(model):
    highspy = library("highspy")
    solver = highspy.Highs()
    solver.silent()
    kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
    x = [solver.addVariable(lb, ub, type=kinds[i], name=n) for n, lb, ub, i in _columns(model)]
    for name, terms, low, high in _rows(model):
        solver.addConstr(low <= _total(terms, x) <= high, name=name)
    sense = highspy.ObjSense.kMaximize if model.sense == "max" else highspy.ObjSense.kMinimize
    solver.setObjective(_objective(model, x), sense)

    def lp_value():
        solver.setOptionValue("solve_relaxation", True)
        solver.run()
        optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return solver.getObjectiveValue() if optimal else None

    return Stated(solver, lp_value)


def gurobi_model(name=""):
    gurobipy = library("gurobipy")
    return gurobipy.Model(name, gurobipy.Env(params={"OutputFlag": 0, "Threads": 1}))


def in_gurobipy(model):
    source = gurobi_model(model.name)
    x = [source.addVar(lb, ub, vtype="CI"[i], name=n) for n, lb, ub, i in _columns(model)]
    for name, terms, sign, rhs in _halves(model):
        source.addConstr(_compare(_total(terms, x), sign, rhs), name)
    source.setObjective(_objective(model, x), -1 if model.sense == "max" else 1)

    def lp_value():
        source.update()
        relaxed = source.relax()
        relaxed.optimize()
        return relaxed.ObjVal if relaxed.Status == 2 else None

    return Stated(source, lp_value)


def in_pulp(model):
    pulp = library("pulp")
    problem = pulp.LpProblem(model.name, -1 if model.sense == "max" else 1)
    x = [
        problem.add_variable(n, _finite(lb), _finite(ub), "Integer" if i else "Continuous")
        for n, lb, ub, i in _columns(model)
    ]
    problem += pulp.lpDot(model.cost.tolist(), x) + model.offset
    for name, terms, sign, rhs in _halves(model):
        problem += _compare(_total(terms, x), sign, rhs), name

    def lp_value():
        problem.solve(pulp.HiGHS(mip=False, msg=False))
        optimal = problem.solverModel.getModelStatus().name == "kOptimal"
        return problem.objective.value() if optimal else None

    return Stated(problem, lp_value)


def in_pyomo(model):
    library("pyomo")
    import pyomo.environ as pyo

    source, x = pyo.ConcreteModel(model.name), []
    for name, lb, ub, integer in _columns(model):
        x.append(pyo.Var(bounds=(lb, ub), domain=pyo.Integers if integer else pyo.Reals))
        source.add_component(name, x[-1])
    for name, terms, low, high in _rows(model):
        ranged = (_finite(low), _total(terms, x) + 0.5, _finite(high))
        sides = [None if side is None else side + 0.5 for side in ranged[::2]]
        source.add_component(name, pyo.Constraint(expr=(sides[0], ranged[1], sides[1])))
    sense = pyo.maximize if model.sense == "max" else pyo.minimize
    source.goal = pyo.Objective(expr=_objective(model, x), sense=sense)
    return Stated(source, lambda: pyomo_lp_value(source))


def pyomo_lp_value(source):
    import pyomo.environ as pyo

    relaxed = source.clone()
    pyo.TransformationFactory("core.relax_integer_vars").apply_to(relaxed)
    result = pyo.SolverFactory("appsi_highs").solve(relaxed, load_solutions=False)
    if not pyo.check_optimal_termination(result):
        return None
    return (
        result.problem.upper_bound if relaxed.goal.is_minimizing() else result.problem.lower_bound
    )


def in_linopy(model):
    source = library("linopy").Model()
    x = [source.add_variables(lb, ub, name=n, integer=i) for n, lb, ub, i in _columns(model)]
    for name, terms, sign, rhs in _halves(model):
        total = source.linexpr(*((value, x[column]) for column, value in terms))
        source.add_constraints(total, sign, rhs, name=name)
    one = source.add_variables(1, 1, name="one")  # linopy takes no constant.
    costs = zip([*model.cost.tolist(), model.offset], [*x, one], strict=True)
    source.add_objective(source.linexpr(*costs), sense=model.sense)
    return Stated(source, lambda: linopy_lp_value(source))


def linopy_lp_value(source):
    _, outcome = source.solve("highs", io_api="direct", solve_relaxation=True, output_flag=False)
    return source.objective.value if outcome == "optimal" else None


def in_mip(model):
    mip = library("mip")
    warnings.filterwarnings("ignore", "python-mip does not tell")
    source = mip.Model(model.name, model.sense.upper(), solver_name="CBC")
    source.verbose = 0
    x = [source.add_var(n, lb, ub, var_type="CI"[i]) for n, lb, ub, i in _columns(model)]
    for name, terms, sign, rhs in _halves(model):
        source.add_constr(_compare(_total(terms, x), sign, rhs), name)
    source.objective = _objective(model, x)

    def lp_value():
        if source.optimize(relax=True) != mip.OptimizationStatus.OPTIMAL:
            return None
        return source.objective.x  # Its `objective_value` leaves the constant out.

    return Stated(source, lp_value)


def in_pyscipopt(model):
    source = library("pyscipopt").Model(model.name)
    source.hideOutput()
    x = [source.addVar(n, "CI"[i], _finite(lb), _finite(ub)) for n, lb, ub, i in _columns(model)]
    for name, terms, low, high in _rows(model):
        cons = library("pyscipopt").ExprCons(_total(terms, x), _finite(low), _finite(high))
        source.addCons(cons, name)
    source.setObjective(_objective(model, x), f"{model.sense}imize")

    def lp_value():
        source.relax()
        source.optimize()
        return source.getObjVal() if source.getStatus() == "optimal" else None

    return Stated(source, lp_value)


STATERS = {
    "highspy": in_highspy,
    "gurobipy": in_gurobipy,
    "pulp": in_pulp,
    "pyomo": in_pyomo,
    "linopy": in_linopy,
    "mip": in_mip,
    "pyscipopt": in_pyscipopt,
}

"""Three cut generators, each with one planted bug. docs/generators.md uses them.

Try one with:

    twocut shrink knapsack --generator examples/faulty_generators.py:slack_as_integer --out small.lp

Called with `mended=True`, each leaves its bug out, and its cuts are valid.
"""

from math import ceil, floor


def slack_as_integer(tableau, mended=False):
    """GMI cuts that take every row's slack for an integer, also where the row is continuous."""
    for f, rays in _fractional_rows(tableau):
        psi = {}
        for name, r in rays.items():
            s = tableau.nonbasics[name]
            psi[name] = _gmi(f, r, integer=s.integer or (s.slack and not mended))
        yield psi, 1


def upper_as_lower(tableau, mended=False):
    """GMI cuts that take a nonbasic column at its upper bound for one at its lower bound."""
    lower = dict(zip(tableau.model.column_names, tableau.model.lower.tolist(), strict=True))
    for f, rays in _fractional_rows(tableau):
        psi, rhs = {}, 1
        for name, r in rays.items():
            s = tableau.nonbasics[name]
            if s.at == "upper" and not s.slack and lower[s.variable] > -1e20 and not mended:
                # It measures x − lower, where it should measure upper − x.
                psi[s.variable] = _gmi(f, -r, s.integer)
                rhs += psi[s.variable] * lower[s.variable]
            else:
                psi[name] = _gmi(f, r, s.integer)
        yield psi, rhs


def lifting_as_printed(tableau, mended=False):
    """Triangle cuts that are lifted by Proposition 3.1 as the paper's draft prints it."""
    model, point = tableau.model, tableau.point
    integer = {name for name, flag in zip(model.column_names, model.integer, strict=True) if flag}
    whole = [
        n for n in tableau.basic_names if n in integer and abs(point[n] - round(point[n])) < 1e-9
    ]
    fractional = list(_fractional_rows(tableau))
    partners = [rays for name in whole if fractional and (rays := _rays(tableau, name))]
    for f, vertical in fractional:
        # Two partners for each row keep the number of cuts small.
        for horizontal in [rays for rays in partners if rays.keys() & vertical.keys()][:2]:
            for mirror in (1, -1):
                names = dict.fromkeys([*horizontal, *vertical])
                rays = {s: (mirror * horizontal.get(s, 0), vertical.get(s, 0)) for s in names}
                if psi := _triangle_cut(tableau, f, rays, mended):
                    yield psi, 1


def _triangle_cut(tableau, f, rays, mended):
    """The cut of the triangle around (0, f) whose base, on x = −1, runs from −mu to 1 + eta."""
    heights = [f - y / x for x, y in rays.values() if x < -1e-6]
    eta, mu = max(max(heights, default=0) - 1, 0), max(-min(heights, default=0), 0)
    if not 1e-6 < eta + mu < 1e4:
        return None

    def upper(x, y):
        return (eta * x + y) / (1 - f)

    def lower(x, y):
        return (mu * x - y) / f

    def gauge(x, y):
        return max(-x, upper(x, y), lower(x, y))

    def lifted(x, y):
        m = y + (x - floor(x)) * (f * (mu + eta) - mu)
        shifts = [
            (upper, floor(x), floor(m)),
            (lower, floor(x), ceil(m)),
            (upper, ceil(x), floor(y)),
            (lower, ceil(x), ceil(y)),
        ]
        # The draft takes one edge's term at each shift, where only the whole gauge is valid.
        return min((gauge if mended else term)(x - i, y - j) for term, i, j in shifts)

    return {s: (lifted if tableau.nonbasics[s].integer else gauge)(*r) for s, r in rays.items()}


def _gmi(f, r, integer):
    return min(r % 1 / (1 - f), -r % 1 / f) if integer else max(r / (1 - f), -r / f)


def _fractional_rows(tableau):
    """The fractional part and the coefficients of each row that a cut can be made from."""
    for name in tableau.fractional_names:
        if (rays := _rays(tableau, name)) is not None:
            yield tableau.point[name] % 1, rays


def _rays(tableau, name):
    """A row's coefficients, or None if it has a free variable, which may be negative."""
    rays = tableau.row(name).coefficients
    return None if any(tableau.nonbasics[s].at == "free" for s in rays) else rays

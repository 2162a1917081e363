"""The two distributions of the Quade test, from FLINT's incomplete beta function."""

from flint import arb, ctx


def fdtrc(numerator: float, denominator: float, statistic: float) -> float:
    """The upper tail of the F distribution with these degrees of freedom."""
    share = denominator / (denominator + numerator * float(statistic))
    with ctx.workprec(512):  # Many degrees of freedom cancel many digits.
        return float(arb(share).beta_lower(denominator / 2, numerator / 2, regularized=1))


def stdtr(freedom: float, statistic: float) -> float:
    """The distribution function of Student's t."""
    tail = fdtrc(1, freedom, statistic**2) / 2
    return tail if statistic < 0 else 1 - tail

"""A checker of VIPR certificates, written from the format's specification. It imports no twocut."""

import math
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

SENSES = {"G": 1, "E": 0, "L": -1}


class Rejected(Exception):
    pass


class Constraint(NamedTuple):
    sense: int
    rhs: Fraction
    terms: dict
    assumptions: frozenset = frozenset()

    @property
    def absurd(self):
        return not self.terms and (self.sense * self.rhs > 0 if self.sense else self.rhs != 0)

    def dominates(self, other):
        if self.absurd:
            return True
        if self.terms != other.terms or self.sense not in (0, other.sense):
            return False
        return other.sense * (self.rhs - other.rhs) >= 0 if other.sense else self.rhs == other.rhs


class Checked(NamedTuple):
    names: list
    integers: set
    objective: tuple  # Its sense and its terms.
    given: list
    derived: dict  # By name, those that rest on no assumption.
    bound: Fraction | None  # None for infeasibility.


def require(condition, why):
    if not condition:
        raise Rejected(why)


class Words:
    def __init__(self, text):
        lines = text.splitlines()
        while lines and lines[0].startswith("%"):
            del lines[0]
        self.left = " ".join(lines).split()[::-1]

    def take(self, *allowed):
        require(self.left, "the file ends early")
        require(not allowed or self.left[-1] in allowed, f"expected {allowed}: {self.left[-1]}")
        return self.left.pop()

    def index(self, below=math.inf):
        require(0 <= (index := int(self.take())) < below, "an index is out of range")
        return index

    def vector(self, below):
        pairs = [(self.index(below), Fraction(self.take())) for _ in range(self.index())]
        require(len(dict(pairs)) == len(pairs), "an index is repeated")
        return {index: value for index, value in pairs if value}

    def constraint(self, count, objective):
        name, sense, rhs = self.take(), SENSES[self.take(*SENSES)], Fraction(self.take())
        if self.left[-1] == "OBJ":
            self.take()
            return name, Constraint(sense, rhs, objective)
        return name, Constraint(sense, rhs, self.vector(count))


def combined(multipliers, known):
    signs = {
        (value > 0) - (value < 0) for value in (m * known[k].sense for k, m in multipliers.items())
    }
    require(not {1, -1} <= signs, "the multipliers' signs do not suit")
    terms = Counter()
    for k, multiplier in multipliers.items():
        for column, value in known[k].terms.items():
            terms[column] += multiplier * value
    return Constraint(
        sum(signs),
        sum(multiplier * known[k].rhs for k, multiplier in multipliers.items()),
        {column: value for column, value in terms.items() if value},
        frozenset().union(*(known[k].assumptions for k in multipliers)),
    )


def require_integral(terms, integers):
    require(all(j in integers and a % 1 == 0 for j, a in terms.items()), "the form is not integral")


def assumptions_of(stated, words, known, integers):
    """Reads a reason, and checks that it gives the stated constraint."""
    rule = words.take("asm", "lin", "rnd", "uns")
    if rule == "asm":
        return frozenset([len(known)])
    if rule == "uns":
        first, one, second, other = (words.index(len(known)) for _ in range(4))
        below, above = sorted([known[one], known[other]], key=lambda side: side.sense)
        require((below.sense, above.sense, below.terms) == (-1, 1, above.terms), "no disjunction")
        require(below.rhs % 1 == 0 and above.rhs == below.rhs + 1, "the branches leave a gap")
        require_integral(below.terms, integers)
        require(known[first].dominates(stated) and known[second].dominates(stated), "a weak branch")
        return (known[first].assumptions - {one}) | (known[second].assumptions - {other})
    total = combined(words.vector(len(known)), known)
    if rule == "rnd":
        require(total.sense, "an equation cannot be rounded")
        require_integral(total.terms, integers)
        total = total._replace(rhs=total.sense * math.ceil(total.sense * total.rhs))
    require(total.dominates(stated), "the combination does not give the constraint")
    return total.assumptions


def check(text):
    """What a certificate without solutions shows. Raises `Rejected` if it is not a proof."""
    words = Words(text)
    words.take("VER"), words.take("1.0", "1.1"), words.take("VAR")
    names = [words.take() for _ in range(words.index())]
    words.take("INT")
    integers = {words.index(len(names)) for _ in range(words.index())}
    words.take("OBJ")
    sense, objective = words.take("min", "max"), words.vector(len(names))
    words.take("CON")
    count, bounds = words.index(), words.index()
    named = [words.constraint(len(names), objective) for _ in range(count)]
    labels, known = [name for name, _ in named], [constraint for _, constraint in named]
    require(all(len(one.terms) == 1 for one in known[:bounds]), "the bounds do not come first")
    words.take("RTP")
    goal = bound = None
    if words.take("infeas", "range") == "range":
        ends = [words.take(), words.take()][:: 1 if sense == "min" else -1]
        require(ends[1].lstrip("-") == "inf", "the other end would need a solution")
        goal = Constraint(1 if sense == "min" else -1, bound := Fraction(ends[0]), objective)
    words.take("SOL"), words.take("0"), words.take("DER")
    for _ in range(words.index()):
        name, stated = words.constraint(len(names), objective)
        words.take("{")
        assumptions = assumptions_of(stated, words, known, integers)
        words.take("}"), words.take("-1")
        known.append(stated._replace(assumptions=assumptions))
        labels.append(name)
    require(not words.left, "words follow the last derivation")
    require(len(set(labels)) == len(labels), "a name is repeated")
    last = known[-1]
    require(len(known) > count and not last.assumptions, "an assumption is left")
    require(last.dominates(goal) if goal else last.absurd, "the claim is not derived")
    derived = zip(labels[count:], known[count:], strict=True)
    sure = {name: one for name, one in derived if not one.assumptions}
    return Checked(names, integers, (sense, objective), known[:count], sure, bound)

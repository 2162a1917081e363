"""An inequality inside a stored file, with its coefficients by name."""

from typing import Any

from twocut.cut import Cut
from twocut.formats.stored.json_values import json_object
from twocut.formats.stored.schema import Finite, StoredRecord, read_as
from twocut.lp.model import Model


class StoredInequality(StoredRecord):
    """A cut without its origin, as a file holds it."""

    coefficients: Any
    rhs: Finite

    def inequality(self, model: Model) -> Cut:
        where = "the invalid cut's coefficients"
        terms = json_object(self.coefficients, where, (), set(model.column_names))
        values = read_as(list(terms.values()), list[Finite], where)
        return Cut.named(model, dict(zip(terms, values, strict=True)), self.rhs)


def inequality_document(cut: Cut) -> dict[str, Any]:
    """The inequality as `StoredInequality` reads it."""
    terms = {name: float(value) for name, value in cut.coefficients.items()}
    return {"coefficients": terms, "rhs": float(cut.rhs)}

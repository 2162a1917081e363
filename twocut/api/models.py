"""Reading and writing models.

### Model

- `name`, `sense`, `cost`, `offset`: it takes the "min" or "max" of `cost·x + offset`.
- `column_names`, `row_names`, `column_count`, `row_count`: tuples, and their lengths.
- `matrix`, `row_lower`, `row_upper`: a fresh SciPy CSR array, and the rows' sides.
- `lower`, `upper`, `integer`: arrays by column. A missing bound is infinite.
- `notes`: a sentence for each doubtful reading.
"""

from os import PathLike

from twocut import examples
from twocut.api.arguments import path_of, require
from twocut.errors import InputError
from twocut.formats import models
from twocut.formats.sense import with_sense
from twocut.lp.model import Model, Sense


def read_model(path: str | PathLike[str], *, sense: Sense | None = None) -> Model:
    """The model in an MPS or LP file.

    Parameters
    ----------
    path
        The file, which may be packed by gzip or bzip2. Its content tells its format.
    sense
        "min" or "max", to replace the file's own.

    Returns
    -------
    Model
        Its `notes` name each doubtful reading of the file.

    Raises
    ------
    InputError
        If the file cannot be read, with the line and the cause.

    Examples
    --------
    >>> import twocut
    >>> twocut.read_model("examples/orchard.lp").sense
    'max'
    """
    if sense not in (None, "min", "max"):
        raise InputError(f"sense must be 'min', 'max' or None, not {sense!r}.")
    return with_sense(models.read_model(path_of(path)), sense)


def load_example(name: str) -> Model:
    """A built-in model.

    Parameters
    ----------
    name
        One of the names in docs/views.md.

    Returns
    -------
    Model
        The same as `read_model` would give for its file.

    Examples
    --------
    >>> import twocut
    >>> twocut.load_example("workshop").column_names[:2]
    ('tables', 'chairs')
    """
    require(str, name=name)
    return examples.load_example(name)

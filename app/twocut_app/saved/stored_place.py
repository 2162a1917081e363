"""A place in a tab's work, as it comes back from the browser."""

import msgspec

from twocut.diagnosis.bug_report import StoredCutChoice
from twocut.formats.stored.schema import Count, StoredRecord, Text


class StoredPlace(StoredRecord):
    """What `places.place_of` gives."""

    view: Text
    step: Count | None = None
    node: Count = 0  # Among the step's nodes.
    pair: tuple[Count, Count] | None = None
    cut: StoredCutChoice = msgspec.field(default_factory=StoredCutChoice)

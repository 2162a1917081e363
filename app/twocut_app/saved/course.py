"""The progress in the course, as the browser keeps it for all its tabs."""

from typing import Annotated

from msgspec import Meta

from twocut.formats.stored.documents import load_document
from twocut.formats.stored.schema import Count, StoredRecord, Text, read_as

KEY, VERSION = "twocut_progress", 1


class _SavedProgress(StoredRecord):
    done: Annotated[list[tuple[Text, Count]], Meta(title="the tasks that are done")]


def parse_progress(text: str) -> frozenset[tuple[str, int]]:
    """The tasks that are done, each as its lesson's name and its step counted from 0."""
    document = load_document(text, KEY, VERSION, name="The progress")
    return frozenset(read_as(document, _SavedProgress, "the progress").done)

"""Replacing the sense that a model's file gives, or fails to give."""

from dataclasses import replace

from twocut.errors import InputError
from twocut.lp.model import Model, Sense

SENSE_VERBS: dict[Sense, str] = {"min": "minimise", "max": "maximise"}
OPPOSITE: dict[Sense, Sense] = {"min": "max", "max": "min"}


def with_sense(model: Model, sense: Sense | None) -> Model:
    """The model with this sense and the same objective; with None, the model itself.

    A change is recorded in the notes, so that it shows in a saved dive or a bug report. A reader's
    note that asks for `--sense` has been answered, and is dropped.
    """
    if sense is None:
        return model
    notes = [note for note in model.notes if "--sense" not in note]
    if sense != model.sense:
        if model.presolved:
            raise InputError(
                f"This model was presolved to {SENSE_VERBS[model.sense]}, which may have removed "
                "the best solutions of the other sense. Change the sense before you presolve."
            )
        if (earlier := _change_note(model.sense)) in notes:
            notes.remove(earlier)
        else:
            notes.append(_change_note(sense))
    return replace(model, sense=sense, notes=tuple(notes))


def _change_note(sense: Sense) -> str:
    return f"The sense was changed from {SENSE_VERBS[OPPOSITE[sense]]} to {SENSE_VERBS[sense]}."

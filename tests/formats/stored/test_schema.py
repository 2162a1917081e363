import subprocess
import sys
from typing import Annotated, Literal

import pytest
from msgspec import Meta

from twocut.errors import InputError
from twocut.formats.stored.schema import Count, Finite, StoredRecord, Text, read_as


class Crate(StoredRecord):
    size: tuple[Finite, Finite]
    label: Annotated[Text, Meta(title="the label of {}")] | None = None


class Van(StoredRecord):
    crates: list[Annotated[Crate, Meta(title="crate")]]


class Fleet(StoredRecord):
    vans: list[Annotated[Van, Meta(title="van")]]
    stops: list[Count] | None = None
    fuel: Literal["diesel", "petrol"] = "diesel"
    hired: bool = False


def with_crate(**crate):
    return {"vans": [{"crates": []}, {"crates": [{"size": [1, 2]}, {"size": [1, 2], **crate}]}]}


def test_a_document_that_fits_is_read_with_its_defaults():
    fleet = read_as(with_crate(label="é"), Fleet, "the fleet")
    assert fleet == Fleet([Van([]), Van([Crate((1, 2)), Crate((1, 2), "é")])])
    assert type(fleet.vans[1].crates[0].size[0]) is float


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ([], "Expected an object in braces for the fleet, but found []."),
        ({}, "The key 'vans' is missing from the fleet."),
        ({"vans": 3}, 'Expected a list for "vans" in the fleet, but found 3.'),
        ({"vans": [], "hired": 1}, 'true or false for "hired" in the fleet, but found 1.'),
        ({"vans": [], "fuel": "\ud800"}, 'one of diesel, petrol for "fuel"'),
        ({"vans": [], "\ud800": 1}, "It may have: vans, stops, fuel, hired."),
        ({"vans": [], "stops": [0] * 999 + [True, -1]}, 'from 0 up for entry 1000 of "stops"'),
        (with_crate(lable=""), "Unknown key 'lable' in crate 2 of van 2. Did you mean 'label'?"),
        (with_crate(label="\ud800"), "Expected text for the label of crate 2 of van 2,"),
        (with_crate(size=[1]), 'a list of 2 for "size" in crate 2 of van 2, but found [1].'),
        (with_crate(size=[1, 10**400]), 'a finite number for entry 2 of "size" in crate 2'),
        (with_crate(size=[float("nan"), 1]), "but found NaN."),
    ],
    ids=range(12),
)
def test_a_refusal_names_the_place_and_the_cause(document, message):
    with pytest.raises(InputError) as refusal:
        read_as(document, Fleet, "the fleet")
    assert message in str(refusal.value)
    assert str(refusal.value).isprintable()


def test_info_does_not_wait_for_msgspec():
    code = "import sys, twocut_app.cli.commands.info; sys.exit('msgspec' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0

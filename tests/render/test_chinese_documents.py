"""The examples' documents as a Chinese reader gets them."""

import re
from dataclasses import fields, is_dataclass

import pytest
from support.files import BULK_CARRIER, COASTER, example_ship

from manualgen.base.errors import MissingInput
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.catalogue import DOCUMENTS
from manualgen.render.layout.grid import grid_of
from manualgen.render.text.wording import wording

# What Chinese writes in Latin letters too: units, functions, and parts of symbols such as M_Full.
NOT_ENGLISH = {"rad", "sin", "cos", "tan", "atan", "max", "min", "Full", "manualgen"}
# The fields that choose how a thing is drawn, and are not printed.
NOT_PRINTED = {"style", "pen", "colour", "fill", "marker", "paper", "logo"}


def labels_in(part):
    """Every text and string that a part of a document prints."""
    if isinstance(part, Text | str):
        yield part
    elif isinstance(part, Table):
        grid = grid_of(part)
        yield from (mark.meaning for mark in grid.legend)
        yield from (column.heading for column in part.columns)
        for each in grid.columns:
            if not each.column.numeric:
                yield from each.labels()
    elif isinstance(part, tuple | list):
        for each in part:
            yield from labels_in(each)
    elif is_dataclass(part):
        for field in fields(part):
            if field.name not in NOT_PRINTED:
                yield from labels_in(getattr(part, field.name))


@pytest.fixture(scope="module", params=[BULK_CARRIER, COASTER], ids=lambda path: path.name)
def documents(request):
    ship = example_ship(request.param)
    composed = {}
    for name, entry in DOCUMENTS.items():
        if entry.compose:
            try:
                composed[name] = entry.document(ship)
            except MissingInput:
                assert request.param == COASTER
    return composed


def test_no_english_word_is_left_in_chinese(documents):
    say = wording("zh")
    printed = {say(label) for label in labels_in(list(documents.values()))}
    assert {"首尖舱", "淡水舱（左）", "机舱通风筒", "《完整稳性规则》A 2.2.1"} <= printed
    english = [text for text in printed if set(re.findall(r"[A-Za-z][a-z]{2,}", text)) - NOT_ENGLISH]
    assert not english, "\n".join(sorted(english))


def test_only_the_inclining_report_is_to_be_supplied(documents):
    lacking = [
        section.title.key
        for name in ("loading-manual", "grain-manual")
        for section in documents[name].walk()
        if any(getattr(block, "text", None) == Text("common.to_be_supplied") for block in section.blocks)
    ]
    assert lacking == ["manual_part.inclining"]

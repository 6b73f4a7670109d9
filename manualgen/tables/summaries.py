"""The summaries of several conditions, as a manual prints them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from manualgen.content.table import Table
from manualgen.loading.results import Assessment
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table
from manualgen.tables.glossary import numbers, records, words
from manualgen.tables.verdicts import adverse_rows, verdicts_in_words


def summary_of(ship: Ship, results: Sequence[Assessment]) -> Table:
    """The rows of "conditions" for these conditions, under their titles. Those that do not pass are bold."""
    table = verdicts_in_words(named_table(ship, "conditions"))
    names = table["condition"].tolist()
    table = table.take(np.array([names.index(result.name) for result in results]))
    titles = [result.title for result in results]
    return replace(
        table,
        columns=tuple(
            words("condition", titles) if each.name == "condition" else each for each in table.columns
        ),
        bold_rows=adverse_rows([result.judgement for result in results]),
    )


def numbered_from_one(table: Table) -> Table:
    """A summary whose column "number" counts its own rows."""
    counted = numbers("number", range(1, len(table) + 1))
    return replace(table, columns=tuple(counted if each.name == "number" else each for each in table.columns))


def girder_summary(results: Sequence[Assessment]) -> Table:
    """Each condition's extreme shear forces (kN) and bending moments (kN m), and the greatest % of the limits."""
    rows = [
        (
            number,
            result.purpose.beside(result.title),
            result.girder.as_checked("shear").max(),
            result.girder.as_checked("shear").min(),
            result.girder.bending.max(),
            result.girder.bending.min(),
            result.girder.greatest("shear"),
            result.girder.greatest("bending"),
        )
        for number, result in enumerate(results, 1)
        if result.girder
    ]
    names = "number condition shear_positive shear_negative hogging sagging shear_percent bending_percent"
    return records("strength-summary", names, rows)

"""Composes the page: the faults, the drawings, and the curves of the tables."""

import os
import re

from manualgen.content.chart import Chart
from manualgen.content.text import Label, Text
from manualgen.content.view_page import Figure, Part, ViewPage
from manualgen.documents.drawings.whole_ship import geometry_drawings
from manualgen.render.text.wording import wording
from manualgen.review.view.reading import Reading
from manualgen.review.view.table_curves import table_parts


def view_page(reading: Reading) -> ViewPage:
    """The page of all that could be read."""
    errors, warnings = (
        tuple(_without_real_paths(message, reading) for message in messages)
        for messages in (reading.errors, reading.warnings)
    )
    faults = [*errors, *warnings]
    ship = reading.ship
    parts = [
        Part(title, tuple(Figure(chart, _faults_in(chart)) for chart in charts))
        for title, charts in (geometry_drawings(ship, faults) if ship else ())
    ]
    if reading.reader:
        parts += table_parts(reading.reader, ship, faults)
    notes: list[Label] = [] if faults else [Text("view.no_faults")]
    notes += [Text("view.in_part")] if reading.is_in_part else []
    ship_file = reading.files[0].path
    name = ship.name if ship else str(ship_file)
    return ViewPage(
        name, f"{ship_file.parent}{os.sep}", errors, warnings, (*notes, Text("view.scope")), tuple(parts)
    )


def _without_real_paths(message: str, reading: Reading) -> str:
    """The page may be sent on, so it does not say where on this machine a file outside the ship's folder is."""
    for file in reading.files:
        message = message.replace(f", at {file.real_path}.", ".")
    return message


def _faults_in(chart: Chart) -> tuple[int, ...]:
    """The numbers with which the red tags of a drawing start."""
    say = wording()
    starts = (re.match(r"\d+(, \d+)*", say(tag.text)) for tag in chart.tags if tag.colour == "fault")
    return tuple(sorted({int(number) for start in starts if start for number in start[0].split(", ")}))

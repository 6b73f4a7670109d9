"""Composes the page: the faults, the drawings, and the curves of the tables."""

import contextlib
import os
import re
from collections.abc import Iterator

from manualgen.base.errors import InputError
from manualgen.content.chart import Chart
from manualgen.content.text import Label, Text
from manualgen.content.view_page import Figure, Part, ViewPage
from manualgen.documents.drawings.case_profiles import case_profile
from manualgen.documents.drawings.faults import Faults
from manualgen.documents.drawings.layout import layout_of
from manualgen.documents.drawings.sheet import Scene
from manualgen.documents.drawings.whole_ship import geometry_drawings
from manualgen.inputs.folder import named_files
from manualgen.limits.cases import in_case
from manualgen.render.text.wording import wording
from manualgen.review.view.reading import Reading
from manualgen.review.view.table_curves import table_parts
from manualgen.review.view.typed_rows import with_readable_hull
from manualgen.ship.ship import Ship
from manualgen.tables.cases import case_notes, case_warnings, is_case_note


def view_page(reading: Reading) -> ViewPage:
    """The page of all that could be read."""
    errors, warnings = (
        tuple(_without_real_paths(message, reading) for message in messages)
        for messages in (reading.errors, reading.warnings)
    )
    faults = [*errors, *warnings]
    ship = reading.ship
    parts = list(_drawings(ship, faults)) if ship else []
    parts += _cases(ship, faults) if ship else []
    if reading.reader:
        parts += table_parts(reading.reader, ship, faults)
    notes: list[Label] = [] if faults else [Text("view.no_faults")]
    notes += [Text("view.in_part")] if reading.is_in_part else []
    ship_file = reading.files[0].path
    name = ship.name if ship else str(ship_file)
    return ViewPage(
        name, f"{ship_file.parent}{os.sep}", errors, warnings, (*notes, Text("view.scope")), tuple(parts)
    )


def _drawings(ship: Ship, faults: list[str]) -> Iterator[Part]:
    """The parts that draw the geometry. A fault in the hull's files that no drawing shows is listed under the hull."""
    hull_files = tuple(str(ship.folder / each.path) for each in named_files(ship.description.hull))
    of_hull = tuple(number for number, fault in enumerate(faults, 1) if fault.startswith(hull_files))
    for title, charts in geometry_drawings(with_readable_hull(ship), faults):
        figures = tuple(Figure(chart, _faults_in(chart)) for chart in charts)
        yield Part(title, figures, faults=of_hull if title == Text("sketch.hull") else ())


def _cases(ship: Ship, faults: list[str]) -> Iterator[Part]:
    """A part for each case: its deck cargo on the profile, and what its limits are for."""
    scene = Scene(layout_of(with_readable_hull(ship)), Faults(ship.folder, faults))
    for case in ship.description.cases:
        notes: list[Label] = [Text("cases.with_ice", factor=case.ice)] if case.ice else []
        # What the case earns rests on the holds and the hull, which may be refused.
        with contextlib.suppress(InputError):
            shown = in_case(ship, case.name)
            notes += [*case_notes(shown), *(each for each in case_warnings(shown) if not is_case_note(each))]
        figures = (Figure(case_profile(scene, case)),) if case.outline else ()
        yield Part(Text("cases.title", name=case.name), figures, tuple(notes))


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

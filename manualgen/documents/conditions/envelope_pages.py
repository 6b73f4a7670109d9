"""The envelopes of shear and bending, intact and flooded, each as a table and a chart."""

from collections.abc import Sequence
from dataclasses import replace

from manualgen.content.chart import Chart
from manualgen.content.document import Block, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.conditions.girder_pages import load_chart
from manualgen.loading.results import Flooded
from manualgen.planning.standard.conditions import all_assessed, condition_names
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.envelopes import Envelope, LoadCase, envelope, envelope_table


def condition_numbers(ship: Ship) -> dict[str, int]:
    """The number of each condition in the loading manual, by its name."""
    return {name: number for number, name in enumerate(condition_names(ship), 1)}


def _chart(ship: Ship, found: Envelope, label: Text) -> Chart:
    loads = found.cases[0].loads
    limits = {loads.case: loads.limits} if loads.limits else {}
    chart = load_chart(
        ship, found.load, found.x, [found.values.max(axis=0), found.values.min(axis=0)], limits
    )
    upper, lower, *others = chart.curves
    curves = replace(upper, label=label), replace(lower, label=label), *others
    return replace(chart, curves=curves, height_mm=68, half_width=False)


def _sections(
    ship: Ship, cases: Sequence[LoadCase], left_out: tuple[Text, ...], state: str
) -> tuple[Section, ...]:
    """A page for shear and one for bending; none without cases.

    `left_out` names the cases whose loads could not be found. `state` is "intact" or "flooded".
    """
    if not cases:
        return ()
    warnings = [Prose(Text("envelope.left_out", cases=left_out), "warning")] if left_out else []
    sections = []
    for load in ("shear", "bending"):
        found = envelope(cases, load)
        blocks: tuple[Block, ...] = (
            *warnings,
            Prose(Text("girder.envelope" if state == "flooded" else "envelope.of_intact"), "note"),
            envelope_table(ship, found, f"{state}-{load}-envelope"),
            Prose(
                Text("envelope.with_limits" if cases[0].loads.limits else "envelope.without_limits"), "note"
            ),
            _chart(ship, found, Text(f"envelope.{state}")),
        )
        if load == "shear" and cases[0].loads.shear_corrected is not None:
            blocks = (Prose(Text("envelope.corrected"), "note"), *blocks)
        sections.append(Section(Text(f"envelope.{state}_{load}"), blocks, new_page=True))
    return tuple(sections)


@once_per_ship
def intact_envelopes(ship: Ship) -> tuple[Section, ...]:
    """The envelopes of shear and of bending over the seagoing conditions; nothing if none has its loads."""
    number = condition_numbers(ship)
    seagoing = [result for result in all_assessed(ship) if result.condition.is_seagoing]
    cases = [LoadCase(result.girder, number[result.name]) for result in seagoing if result.girder]
    left_out = tuple(
        Text("envelope.condition", number=number[result.name]) for result in seagoing if not result.girder
    )
    return _sections(ship, cases, left_out, "intact")


def flooded_envelopes(ship: Ship, cases: Sequence[Flooded]) -> tuple[Section, ...]:
    """The envelopes over these flooded cases (CCS 3.4.1); nothing if none has its loads."""
    number = condition_numbers(ship)
    worked = [LoadCase(case.girder, number[case.intact.name], case.hold) for case in cases if case.girder]
    left_out = tuple(
        Text("envelope.case", number=number[case.intact.name], hold=case.hold)
        for case in cases
        if not case.girder
    )
    return _sections(ship, worked, left_out, "flooded")

"""The grain loading manual, in the thirteen parts of appendix 2 of the CCS guidelines."""

import math
from dataclasses import replace

from manualgen.base.errors import MissingInput
from manualgen.base.numeric import digits, rounded
from manualgen.content.document import Block, Document, Facts, Prose, Section
from manualgen.content.text import Label, Text
from manualgen.documents import ship_data
from manualgen.documents.common import STABILITY_SYMBOLS, fact, imprint, remarks, symbols
from manualgen.documents.condition_pages import condition_section, summary_blocks
from manualgen.documents.grain_limits import moment_tables, moments_example
from manualgen.documents.hold_volumes import filled_blocks, option_sections, partly_filled_sections
from manualgen.documents.kg_limits import criteria_text, grain_limit_tables, limit_tables
from manualgen.documents.ship_data import manual_part
from manualgen.loading.results import Assessment
from manualgen.loading.verdict import Verdict
from manualgen.planning.conditions import all_assessed, condition_names
from manualgen.ship.groups import LIQUIDS
from manualgen.ship.ship import Ship
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.tables.catalogue import named_table
from manualgen.tables.conditions import DEADWEIGHT_COLUMNS
from manualgen.tables.glossary import records

_FORM_FIELDS = (
    "voyage",
    "stowage_factor",
    "displacement",
    "kg",
    "trim",
    "free_surface_correction",
    "km",
    "kg_fluid",
    "gm",
    "max_kg",
    "grain_moment",
    "allowable_moment",
    "master",
    "date",
)


def _worked_example(ship: Ship, results: list[Assessment]) -> Section:
    """The example worked on the first grain condition that passes, else on the first, else on the table alone."""
    with_grain = [each for each in results if each.grain]
    passing = [each for each in with_grain if each.verdict == Verdict.PASS]
    result = None
    if passing:
        result = passing[0]
    elif with_grain:
        result = with_grain[0]
    if not (result and result.grain):
        return Section(Text("heading.example"), (moments_example(ship),))
    total_weight = result.total_weight
    text = Text(
        "grain_manual.example",
        number=condition_names(ship).index(result.name) + 1,
        title=result.title,
        displacement=total_weight.mass,
        moment=total_weight.mass * total_weight.vcg,
        kg=total_weight.vcg,
        fsm=float(rounded(total_weight.fsm, 1, "up")[0]),
        kg_fluid=result.kg_fluid,
        trim=result.floating.trim,
        km=result.km,
        gm=result.gm,
        grain=float(rounded(result.grain.moment, 0, "up")[0]),
        allowed=digits(rounded(result.grain.allowable_moment, 0, "down")[0], 0),
        verdict=result.verdict.label,
    )
    return Section(Text("heading.example"), (Prose(text, "steps"),))


def _blank_form(ship: Ship) -> Section:
    """The form on which to work out a condition by hand, with only the lightship filled in."""
    light = ship.particulars.lightship
    lcg = ship.x_as_written(light.lcg)
    labels: list[Label] = [
        Text("grain_manual.constant"),
        *(Text(f"group.{group}") for group in LIQUIDS),
        "",
        "",
    ]
    if ship.holds:
        labels += [hold.name for hold in ship.holds]
    else:
        labels += [Text("group.cargo"), "", "", ""]
    rows: list[tuple[Label | float, ...]] = [
        (label, *[math.nan] * 9) for label in (*labels, Text("condition.deadweight"))
    ]
    known = light.mass, light.vcg, light.mass * light.vcg, lcg, light.mass * lcg, light.tcg
    rows += [
        (Text("group.lightship"), math.nan, *known, math.nan, math.nan),
        (Text("condition.displacement"), *[math.nan] * 9),
    ]
    table = replace(records("form", DEADWEIGHT_COLUMNS, rows).without("percent"), is_form=True)
    fields = Facts(tuple(fact(name, "") for name in _FORM_FIELDS), two_columns=True, is_form=True)
    return Section(Text("grain_manual.form"), (table, fields), new_page=True)


def _partly_filled(ship: Ship) -> list[Block]:
    return [section for name in hold_capacities(ship) for section in partly_filled_sections(ship, name)]


def grain_manual(ship: Ship) -> Document:
    """The grain loading manual. Raises MissingInput if the ship has neither hold data nor a grain condition."""
    tables = named_table(ship, "allowable-moments"), named_table(ship, "kg-limits")
    results = [each for each in all_assessed(ship) if each.has_grain]
    if not (results or any(hold.has_shape or hold.approved for hold in ship.holds)):
        raise MissingInput(
            f"{ship.file}: a grain manual needs holds with a shape or a table, or a condition with grain."
        )
    criteria = (
        Prose(Text("grain_manual.criteria", grain=Text("grain.criteria"), intact=criteria_text(ship))),
        *remarks(*tables),
        Section(Text("grain_manual.steps"), (Prose(Text("allowable_moments.use"), "steps"),)),
        _worked_example(ship, results),
    )
    notes = (
        Prose(Text("grain_manual.introduction")),
        Section(Text("grain_manual.notes_title"), (Prose(Text("grain_manual.notes"), "steps"),)),
        replace(
            symbols(ship, (*STABILITY_SYMBOLS, "heeling_moment", "stowage_factor", "moment", "arm")),
            new_page=False,
        ),
    )
    conditions: list[Block] = [condition_section(ship, each) for each in results]
    if not conditions:
        conditions = [ship_data.TO_BE_SUPPLIED]
    basis = Prose(Text("hold_volumes.basis", case=Text("hold_volumes.case_2026")))

    def title(number: int) -> Text:
        return Text(f"grain_manual.part_{number}")

    return Document(
        Text("grain_manual.title"),
        Text("grain.code"),
        imprint(ship, "grain-manual"),
        (
            Section(title(1), notes, new_page=True),
            Section(title(2), tuple(ship_data.main_data(ship))),
            Section(title(3), criteria),
            manual_part(title(4), lambda: ship_data.arrangement_blocks(ship)),
            manual_part(title(5), lambda: ship_data.tank_blocks(ship)),
            manual_part(title(6), lambda: summary_blocks(ship, results) if results else ()),
            manual_part(title(7), lambda: (*filled_blocks(ship), basis)),
            manual_part(title(8), lambda: [*_partly_filled(ship), *option_sections(ship)], new_page=True),
            manual_part(title(9), lambda: moment_tables(ship), new_page=True),
            manual_part(title(10), lambda: [*conditions, _blank_form(ship)], new_page=True),
            manual_part(
                title(11),
                lambda: [*ship_data.hydrostatics_sections(ship), *ship_data.cross_curve_sections(ship)],
                new_page=True,
            ),
            manual_part(title(12), lambda: ship_data.angle_blocks(ship), new_page=True),
            manual_part(title(13), lambda: [*limit_tables(ship), *grain_limit_tables(ship)], new_page=True),
        ),
    )

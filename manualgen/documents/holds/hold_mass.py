"""The appendix of hold mass curves."""

from dataclasses import replace

import numpy as np

from manualgen.base.numeric import rounded
from manualgen.content.chart import Chart, Curve, Pen
from manualgen.content.document import Block, Document, Facts, Prose, Section
from manualgen.content.text import Text
from manualgen.documents.holds.flooded_cargo import flooded_cargo_sections
from manualgen.documents.holds.hold_formulas import formulas
from manualgen.documents.kit.common import fact, imprint, remarks, symbols
from manualgen.documents.kit.notation import notation
from manualgen.documents.kit.shading import shade
from manualgen.limits.hold_limits import (
    HoldLimits,
    deepest_draft,
    design_draft,
    hold_limits,
    settings_of,
    uses_ballast_draft,
)
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.tables.catalogue import named_table
from manualgen.tables.design_conditions import design_conditions
from manualgen.tables.double_bottom import double_bottom_contents
from manualgen.tables.hold_mass import corner_points, design_masses
from manualgen.tables.parts import of_hold

PENS: dict[str, Pen] = {
    "sea_max": "bold",
    "sea_min": "solid",
    "harbour_max": "dashed",
    "harbour_min": "dotted",
}
HOLD_SYMBOLS = (
    "hold_draft",
    "summer_draft",
    "heavy_ballast_draft",
    "buoyancy",
    "homogeneous_mass",
    "full_mass",
    "alternate_mass",
    "block_mass",
    "double_bottom_fuel",
)


def hold_symbols(ship: Ship) -> list[str]:
    """Those of HOLD_SYMBOLS that the ship's own curves use."""
    designs = [limits.design for limits in hold_limits(ship)]
    is_used = {
        "heavy_ballast_draft": uses_ballast_draft(ship),
        "alternate_mass": any(design.alternate for design in designs),
        "block_mass": any(design.block for design in designs),
        "double_bottom_fuel": any(design.fuel for design in designs),
    }
    return [name for name in HOLD_SYMBOLS if is_used.get(name, True)]


def curves_chart(ship: Ship, limits: HoldLimits) -> Chart:
    """The chart of the most and the least mass in t against draft in m, for one hold or pair of holds."""
    # Trim and fresh water put the middle of a hold deeper than T, but seldom by more than this.
    deepest = min(deepest_draft(ship), 1.2 * design_draft(ship))
    drafts = np.unique(np.concatenate([limits.curves[name].corners(deepest) for name in PENS]))
    mass = {name: limits.curves[name](drafts) for name in PENS}
    curves = tuple(
        Curve(Text(f"column.{name}"), drafts, mass[name], pen, colour="black" if "sea" in name else "blue")
        for name, pen in PENS.items()
    )
    harbour = Text("shade.harbour")
    shapes = (
        *shade(
            harbour,
            drafts,
            np.maximum(mass["sea_max"], mass["harbour_min"]),
            mass["harbour_max"],
            "in_harbour",
        ),
        *shade(
            harbour,
            drafts,
            mass["harbour_min"],
            np.minimum(mass["sea_min"], mass["harbour_max"]),
            "in_harbour",
        ),
        *shade(Text("shade.sea"), drafts, mass["sea_min"], mass["sea_max"]),
    )
    most = float(mass["harbour_max"].max())
    title = Text("hold_mass.single" if len(limits.holds) == 1 else "hold_mass.pair", name=limits.name)
    return Chart(
        title,
        Text("axis.hold_draft"),
        Text("axis.hold_mass"),
        curves,
        shapes,
        height_mm=72,
        y_range=(-0.04 * most, 1.18 * most + 1),
    )


def _curves(ship: Ship, limits: HoldLimits, new_page: bool) -> Section:
    chart = curves_chart(ship, limits)
    table = of_hold(named_table(ship, "hold-mass"), "holds", limits.name)
    corners = Prose(Text("common.of_subject", subject=chart.title, title=Text("hold_mass.corners")), "note")
    return Section(chart.title, (table, chart, corners, corner_points(ship, limits)), new_page)


@once_per_ship
def curve_sections(ship: Ship) -> tuple[Section, ...]:
    """A section for each hold and pair of holds, with its table, its chart and its corner points.

    Any limits with a hold flooded come first.
    """
    sections = [*flooded_cargo_sections(ship)]
    for limits in hold_limits(ship):
        sections.append(_curves(ship, limits, new_page=bool(sections)))
    return tuple(sections)


def _example(ship: Ship) -> Prose:
    singles = [limits for limits in hold_limits(ship) if len(limits.holds) == 1]
    limits = singles[len(singles) // 2]
    draft = round(0.6 * ship.particulars.summer_draft, 1)
    masses = {
        name: float(rounded(curve(draft), 0, "down" if name.endswith("max") else "up")[0])
        for name, curve in limits.curves.items()
    }
    mass = round((masses["sea_min"] + 3 * masses["sea_max"]) / 4)
    return Prose(Text("hold_mass.example", name=limits.name, draft=draft, mass=mass, **masses), "steps")


def basis(ship: Ship) -> tuple[Block, ...]:
    """What the curves rest on: the rule, the notation, the design drafts and the design masses."""
    settings = settings_of(ship)
    facts = [
        fact("notation", notation(ship) or ""),
        fact("multi_port", Text("common.yes" if settings.multi_port else "common.no")),
        fact("summer_draft", ship.particulars.summer_draft, "m"),
    ]
    if design_draft(ship) != ship.particulars.summer_draft:
        facts.append(fact("scantling_draft", design_draft(ship), "m"))
    compared = design_conditions(ship)
    under_holds = double_bottom_contents(ship)
    return (
        Prose(Text(f"hold_mass.basis_{settings.rule}")),
        *formulas(ship, hold_limits(ship)),
        *remarks(named_table(ship, "hold-mass")),
        Facts(tuple(facts)),
        design_masses(ship),
        *((*remarks(compared), compared) if compared else ()),
        Prose(Text("hold_mass.steel_coils"), "warning"),
        *((Prose(Text("hold_mass.double_bottom")), under_holds) if len(under_holds) else ()),
    )


def hold_mass(ship: Ship) -> Document:
    """The appendix of hold mass curves."""
    example = Section(Text("heading.example"), (_example(ship),))
    return Document(
        Text("hold_mass.title"),
        Text(f"hold_mass.rule_{settings_of(ship).rule}"),
        imprint(ship, "hold-mass"),
        (
            Section(Text("heading.basis"), basis(ship)),
            replace(symbols(ship, hold_symbols(ship)), new_page=False),
            Section(Text("heading.use"), (Prose(Text("hold_mass.use"), "steps"), example)),
            Section(
                Text("hold_mass.curves"), curve_sections(ship), new_page=not flooded_cargo_sections(ship)
            ),
        ),
    )

"""The appendices of allowable grain heeling moments and of critical heel angles."""

import math
from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.numeric import Array, Indices, round_step
from manualgen.content.chart import Shape
from manualgen.content.document import Block, Document, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.kit.common import (
    STABILITY_SYMBOLS,
    by_trim,
    imprint,
    nearest_level,
    stability_basis,
    symbols,
    trim_words,
)
from manualgen.documents.kit.families import family_chart, lowest
from manualgen.documents.kit.shading import shade
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import at_displacements
from manualgen.tables.axes import Axes
from manualgen.tables.catalogue import named_table
from manualgen.tables.grain_limits import grain_rows


@dataclass(frozen=True, eq=False)
class _Example:
    """A loaded condition between four printed cells that all have a value."""

    displacement: float  # t
    kg: float  # m
    # The printed displacements (t) and KGs (m) on either side of it.
    displacements: Array
    kgs: Array
    # The four cells' row numbers in the table, by displacement and then by KG.
    cells: Indices

    def interpolate(self, values: Array) -> tuple[float, float, float]:
        """The values at this KG in the lighter and the heavier row, and between them; each rounded down."""
        lighter, heavier = (math.floor(np.interp(self.kg, self.kgs, row)) for row in values[self.cells])
        return (
            lighter,
            heavier,
            math.floor(np.interp(self.displacement, self.displacements, [lighter, heavier])),
        )


def _example(ship: Ship, trim: float, moments: Table) -> _Example | None:
    """A deep condition with a fairly high KG for the worked example; None if the table has no place for one."""
    displacements, kgs = (np.array(moments.distinct(name)) for name in ("displacement", "kg"))
    if len(displacements) * len(kgs) != len(moments):
        return None
    usable = (moments["moment"] > 0).reshape(len(displacements), len(kgs))
    unbroken = grain_rows(ship, Axes()).unbroken(trim, "displacement", displacements)
    for row in reversed(range(len(displacements))):
        # Two neighbouring rows a little lighter than this one, or the first rows of the table.
        rows = [max(row - 3, 0), max(row - 2, min(row, 1))]
        permitted = np.flatnonzero(usable[rows].all(axis=0))
        if len(permitted) and unbroken[rows[0] : rows[1]].all():
            last = int(0.7 * len(permitted))
            columns = permitted[[max(last - 1, 0), last]]
            # The condition lies 40 % of the way from the first row and column to the second.
            return _Example(
                float(np.clip(round(displacements[rows] @ [0.6, 0.4]), *displacements[rows])),
                float(np.clip(round(kgs[columns] @ [0.6, 0.4], 3), *kgs[columns])),
                displacements[rows],
                kgs[columns],
                np.add.outer(np.array(rows) * len(kgs), columns),
            )
    return None


def _trial_moment(allowed: float) -> float:
    """A round heeling moment in t m for the example, about 80 % of what is allowed."""
    step = round_step(max(allowed, 20) / 20)
    return math.floor(0.8 * allowed / step) * step


def moments_example(ship: Ship) -> Prose:
    """The worked example of reading an allowable moment from the table, or a warning that there is none."""
    trim, moments = nearest_level(named_table(ship, "allowable-moments"))
    example = _example(ship, trim, moments)
    if example is None:
        return Prose(Text("common.no_example"), "warning")
    (a, b), (c, d) = moments["moment"][example.cells]
    lighter, heavier, allowed = example.interpolate(moments["moment"])
    text = Text(
        "allowable_moments.example",
        trim=trim_words(ship, trim),
        displacement=example.displacement,
        kg=example.kg,
        actual=_trial_moment(allowed),
        row_1=example.displacements[0],
        row_2=example.displacements[1],
        kg_1=example.kgs[0],
        kg_2=example.kgs[1],
        a=a,
        b=b,
        c=c,
        d=d,
        lighter=lighter,
        heavier=heavier,
        allowed=allowed,
    )
    return Prose(text, "steps")


def _heel_example(ship: Ship) -> tuple[Prose, ...]:
    trim, moments = nearest_level(named_table(ship, "allowable-moments"))
    angles = named_table(ship, "critical-heel").part("trim", trim)
    example = _example(ship, trim, moments)
    if example is None:
        return (Prose(Text("common.no_example"), "warning"),)
    km = round(float(at_displacements(ship, trim, example.displacement).km[0]), 3)
    _, _, allowed = example.interpolate(moments["moment"])
    actual = _trial_moment(allowed)
    heel = math.ceil(10 * math.degrees(math.atan(actual / (example.displacement * (km - example.kg))))) / 10
    critical = float(angles["angle"][example.cells].min())
    unsafe = next(mark for mark in angles.marks if mark.name == "shortcut_unsafe")
    if unsafe.where[example.cells].any():
        verdict = "marked"
    elif heel <= critical:
        verdict = "within"
    else:
        verdict = "beyond"
    steps = Text(
        "critical_heel.example",
        trim=trim_words(ship, trim),
        displacement=example.displacement,
        kg=example.kg,
        km=km,
        gm=km - example.kg,
        actual=actual,
        heel=heel,
        critical=critical,
        verdict=Text(f"critical_heel.{verdict}", allowed=allowed, actual=actual),
    )
    return (Prose(steps, "steps"),)


def _permitted(ship: Ship, trim: float, rows: Table, value: str, label: str) -> tuple[Shape, ...]:
    """The shade under all the curves, from the heaviest displacement down to the first gap in the table."""
    limits = rows[value].copy()
    for mark in rows.marks:
        if mark.name == "shortcut_unsafe":
            limits[mark.where] = np.nan
    displacements = np.unique(rows["displacement"])
    at_lowest_kg = rows["kg"] == rows["kg"].min()
    is_usable = np.isin(displacements, rows["displacement"][at_lowest_kg & ~np.isnan(limits)])
    is_joined = (
        is_usable[:-1]
        & is_usable[1:]
        & grain_rows(ship, Axes()).unbroken(trim, "displacement", displacements)
    )
    first = displacements[1:][~is_joined].max(initial=displacements[0])
    within = rows["displacement"] >= first
    kg, least = lowest(rows.take(within), "kg", limits[within])
    return shade(Text(label, first=first, last=displacements[-1]), kg, 0, least)


def _tables(ship: Ship, name: str, value: str, key: str) -> tuple[Section, ...]:
    """A section for each trim of the table `name`, with a chart of its column `value`, worded from `key`."""

    def blocks(trim: float, part: Table) -> tuple[Block, ...]:
        chart = family_chart(part, "kg", value, "displacement", Text(f"{key}.chart"))
        top = 1.08 * float(np.nanmax(part[value], initial=1.0))
        chart = replace(chart, shapes=_permitted(ship, trim, part, value, f"shade.{key}"), y_range=(0, top))
        return Prose(Text(f"{key}.caption"), "note"), part.without("governed_by"), chart

    return by_trim(ship, named_table(ship, name), blocks, f"{key}.at_trim")


@once_per_ship
def moment_tables(ship: Ship) -> tuple[Section, ...]:
    """A section for each trim, with the table and the chart of allowable moments."""
    return _tables(ship, "allowable-moments", "moment", "allowable_moments")


def allowable_moments(ship: Ship) -> Document:
    """The appendix of allowable grain heeling moments."""
    table = named_table(ship, "allowable-moments")
    basis = stability_basis(ship, Text("allowable_moments.basis", criteria=Text("grain.criteria")), table)
    example = Section(Text("heading.example"), (moments_example(ship),))
    return Document(
        Text("allowable_moments.title"),
        Text("grain.code"),
        imprint(ship, "allowable-moments"),
        (
            basis,
            symbols(ship, (*STABILITY_SYMBOLS, "moment", "arm", "stowage_factor")),
            Section(Text("heading.use"), (Prose(Text("allowable_moments.use"), "steps"), example)),
            Section(Text("heading.tables"), moment_tables(ship), new_page=True),
        ),
    )


def critical_heel(ship: Ship) -> Document:
    """The appendix of critical heel angles."""
    table = named_table(ship, "critical-heel")
    basis = stability_basis(ship, Text("critical_heel.basis", criteria=Text("grain.criteria")), table)
    use = Prose(Text("critical_heel.use"), "steps"), Prose(Text("critical_heel.caution"), "warning")
    return Document(
        Text("critical_heel.title"),
        Text("grain.code"),
        imprint(ship, "critical-heel"),
        (
            basis,
            symbols(ship, (*STABILITY_SYMBOLS, "critical_angle", "moment", "arm")),
            Section(Text("heading.use"), (*use, Section(Text("heading.example"), _heel_example(ship)))),
            Section(
                Text("heading.tables"),
                _tables(ship, "critical-heel", "angle", "critical_heel"),
                new_page=True,
            ),
        ),
    )

"""The working behind the KG limit with a hold flooded, at one draft and trim."""

import contextlib
import math
from dataclasses import replace

import numpy as np

from manualgen.base.errors import InputError, suggest
from manualgen.base.numeric import Array, first_zero, floats
from manualgen.content.document import Block, Facts, Prose, Section
from manualgen.content.table import Column, Table
from manualgen.content.text import Text
from manualgen.content.translated import name_among
from manualgen.documents.conditions.condition_pages import gz_chart
from manualgen.documents.kit.common import fact, trim_words
from manualgen.geometry.floating_body import Pose, heeled, pose, stacked, vertical
from manualgen.limits.floodable import floodable
from manualgen.limits.flooded_openings import openings_with
from manualgen.limits.flooding_limits import KG_MARGIN, HoldFlooded, each_hold_flooded_at
from manualgen.loading.checks import checked
from manualgen.loading.flooded import HEELS, end_drafts, upright_gm
from manualgen.rules import flooding
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines
from manualgen.tables.axes import Axes
from manualgen.tables.conditions import criteria_table
from manualgen.tables.flooding_limits import flooding_rows
from manualgen.tables.glossary import numbers, records, words

_OPENINGS_SHOWN = 4
_HEELS_SHOWN = (5, 10, 15, 20, 25, 30, 40)


def _permitted(kg: float, highest: float = math.inf) -> float:
    """NaN, for an empty cell, where no KG will do or the criterion sets no limit."""
    return kg if 0 < kg < highest else math.nan


def _each_hold(cases: list[HoldFlooded], governing: HoldFlooded) -> Table:
    columns = (
        replace(words("hold", [each.hold for each in cases]), heading=Text("column.flooded_hold")),
        Column(
            "permeability", floats([each.permeability for each in cases]), Text("fact.permeability"), "", 2
        ),
        numbers("own_limit", [_permitted(each.least) for each in cases], "down"),
        words("governed_by", [each.criterion for each in cases], "governs"),
    )
    return Table("holds", columns, bold_rows=frozenset([cases.index(governing)]))


def _poses(case: HoldFlooded, volume: Array, gravity: Array) -> list[Pose]:
    """Upright, and then at each heel until the ship founders. Empty if it sinks upright."""
    poses: list[Pose] = []
    with contextlib.suppress(ArithmeticError):
        poses.append(pose(case.body, volume, 0.0, np.zeros(1), gravity))
        for inclined in heeled(case.body, volume, np.radians(HEELS[1:]), poses[0], gravity):
            poses.append(inclined)
    return poses


def _levers(heels: Array, gz: Array, kg: float) -> Table:
    columns = []
    for heel, lever in zip(heels.tolist(), gz.tolist()):
        if heel in _HEELS_SHOWN:
            weight = kg * math.sin(math.radians(heel))
            columns.append(Column(f"{heel:g}", floats([lever + weight, weight, lever]), f"{heel:g}°", "m", 3))
    return Table("levers", (words("row", ["KN", "KG sin θ", "GZ"]), *columns), bold_rows=frozenset([2]))


def _at_kg(waterlines: Waterlines, case: HoldFlooded, kg: float) -> list[Block]:
    """The ship flooded at one KG as a loading condition is, and so by another way than the limit was found."""
    ship = waterlines.ship
    volume, gravity = waterlines.displacement / ship.density, floats([case.lcg, 0, kg]).reshape(1, 3)
    if not (found := _poses(case, volume, gravity)):
        return [Prose(Text("explain.sinks"), "warning")]
    upright, poses, heels = found[0], stacked(found), HEELS[: len(found)]
    gz, gm = poses.lever_from(gravity)[:, 0], float(upright_gm(case.body, upright, volume, gravity)[0])
    openings = openings_with(ship, case.hold)
    heights = poses.heights(np.reshape([(each.x, each.y, each.z) for each in openings], (-1, 3)))[:, 0].T
    angles = [
        math.inf if each.weathertight else first_zero(heels, row) for each, row in zip(openings, heights)
    ]
    flooding_angle = min(angles, default=math.inf)
    outcomes = flooding.outcomes(
        flooding.residual(heels, gz, gm, flooding_angle),
        gm,
        deck_dry=bool(upright.heights(ship.hull.deck_edge).min() > 0),
        least_opening_height=min(heights[:, 0].tolist(), default=None),
    )
    checks = criteria_table([checked(each) for each in outcomes])
    # A limit at twice KM says only that the criterion is far from governing.
    limits = [
        _permitted(case.by_criterion.get(each.criterion.name, math.nan), 2 * abs(kg + gm))
        for each in outcomes
    ]
    aft, fore = end_drafts(ship, poses)[0, 0].tolist()
    space = next(hold for hold in ship.holds if hold.name == case.hold).under_deck
    wet = max(float(space.under(vertical(0.0, upright.trim), upright.offset).volume[0]), 0.0)
    water = Text(
        "explain.water",
        volume=wet,
        permeability=case.permeability,
        density=ship.density,
        mass=wet * case.permeability * ship.density,
    )
    facts = [
        fact("draft_aft", aft, "m"),
        fact("draft_fore", fore, "m"),
        fact("km", kg + gm, "m"),
        fact("gm", gm, "m"),
        *([fact("flooding_angle", flooding_angle, "°", 1)] if math.isfinite(flooding_angle) else []),
    ]
    # Those nearest to the water, and the one that ends the range.
    nearest = {*np.argsort(heights[:, 0])[:_OPENINGS_SHOWN].tolist()}
    nearest |= {angles.index(flooding_angle)} if math.isfinite(flooding_angle) else set()
    rows = [
        (each.name, ship.x_as_written(each.x), each.y, each.z, heights[number, 0])
        for number, each in enumerate(openings)
        if number in nearest
    ]
    return [
        Prose(water),
        Facts(tuple(facts), two_columns=True),
        *([records("openings", "opening x y z opening_height", rows)] if rows else []),
        _levers(heels, gz, kg),
        Prose(Text("explain.at_kg", kg=kg)),
        replace(checks, columns=(*checks.columns, numbers("own_limit", limits, "down"))),
        replace(gz_chart(heels, gz, flooding_angle), height_mm=40),
    ]


def flooding_sections(ship: Ship, axes: Axes, hold: str | None = None) -> list[Section]:
    """The limit with each hold flooded; and the working for the hold that governs, or for the one that is named."""
    waterlines = flooding_rows(ship, axes).waterlines
    names = floodable(ship)
    hold = hold and name_among(hold, names)
    if hold and hold not in names:
        raise InputError(f'--hold: there is no hold "{hold}" with a shape to flood. {suggest(hold, names)}')
    cases = each_hold_flooded_at(waterlines)
    governing = min(cases, key=lambda each: each.least)
    shown = min(
        (each for each in cases if each.hold == (hold or governing.hold)), key=lambda each: each.least
    )
    intact = Text(
        "explain.intact",
        trim=trim_words(ship, waterlines.trim[0]),
        displacement=waterlines.displacement[0],
        draft=waterlines.draft[0],
        lcg=ship.x_as_written(shown.lcg),
    )
    if shown.least > KG_MARGIN:
        kg = shown.least - KG_MARGIN
        limit = Text("explain.less_margin", limit=shown.least, margin=KG_MARGIN, kg=kg)
    else:
        kg = 0.5 * float(waterlines.km[0])
        limit = Text("explain.no_kg", kg=kg)
    title = Text("explain.hold_flooded", hold=shown.hold, permeability=shown.permeability)
    return [
        Section(Text("explain.each_hold"), (Prose(intact), _each_hold(cases, governing))),
        Section(title, (Prose(limit), *_at_kg(waterlines, shown, kg))),
    ]

"""A loading condition worked by hand from the printed tables, and the blank form on which to work another."""

import math
from collections.abc import Sequence

import numpy as np

from manualgen.base.numeric import digits, nearest, rounded
from manualgen.content.document import Block, Facts, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.documents.kit.common import fact, lines, trim_words
from manualgen.documents.kit.contents import Contents
from manualgen.documents.manual.guidance import master_checks
from manualgen.loading.deck_cargo import deck_cargo
from manualgen.loading.draft_calculations import drafts_by_hand
from manualgen.loading.kg_limit import kg_limit
from manualgen.loading.results import Assessment
from manualgen.loading.verdict import Verdict
from manualgen.planning.standard.conditions import all_assessed
from manualgen.ship.ship import Ship
from manualgen.tables.catalogue import named_table
from manualgen.tables.conditions import deadweight_table
from manualgen.tables.forms import cargo_form, checks_form, hold_mass_form, weights_form
from manualgen.tables.rows import rows_left_out

_FORM_FIELDS = (
    "voyage",
    "water_density",
    "displacement",
    "kg",
    "lcg",
    "free_surface_correction",
    "draft_aft",
    "kg_fluid",
    "draft_fore",
    "km",
    "trim",
    "gm",
)


def _read(rows: Table, key: str, at: float, name: str) -> float:
    """A printed column, read along straight lines as an officer reads it. NaN beyond the rows, or beside a dash."""
    if name not in rows.names or not len(rows) or rows_left_out(rows):
        return math.nan
    return float(np.interp(at, rows[key], rows[name], left=math.nan, right=math.nan))


def _limit_readings(ship: Ship, draft: float, trim: float) -> dict[float, float]:
    """The maximum KG at a draft, from the printed table for the trim on either side. All are in m.

    It is empty if the tables permit nothing there.
    """
    table = named_table(ship, "kg-limits")
    printed = table.distinct("trim")
    below, above = [each for each in printed if each <= trim], [each for each in printed if each >= trim]
    if printed == [0.0]:
        trims = printed  # a table for level trim alone is used at any trim
    elif below and above:
        trims = [max(below), min(above)]
    else:
        return {}
    limits = rounded([_read(table.part("trim", each), "draft", draft, "max_kg") for each in trims], 3, "down")
    return {} if np.isnan(limits).any() else dict(zip(trims, limits.tolist()))


def _example_condition(ship: Ship, results: Sequence[Assessment]) -> Assessment | None:
    """The condition to be worked by hand: a seagoing one, in the water of the tables, with no deck cargo.

    Best is one that passes; then one that the printed KG limits permit; then one with cargo; then one without grain.
    """
    plain = [
        each
        for each in results
        if each.is_for_sailing
        and each.floating.density == ship.density
        and not (deck_cargo(ship, each.condition) or each.condition.case)
    ]

    def drawbacks(result: Assessment) -> tuple[bool, ...]:
        readings = _limit_readings(ship, nearest(result.floating.draft, 3), nearest(result.floating.trim, 3))
        is_permitted = bool(readings) and result.kg_fluid <= min(readings.values())
        return result.verdict != Verdict.PASS, not is_permitted, not result.condition.cargo, result.has_grain

    return min(plain, key=drawbacks, default=None)


def _drafts_by_hand(ship: Ship, result: Assessment, contents: Contents) -> tuple[list[Text], float, float]:
    """The steps that find the drafts, and the draft amidships and the trim in m, signed as in the ship's files.

    Where the printed hydrostatics do not serve, the one step quotes the direct calculation.
    """
    floating = result.floating
    exact = {"aft": floating.draft_aft, "fore": floating.draft_fore}
    level = named_table(ship, "hydrostatics").part("trim", 0.0)
    mass = nearest(result.total_weight.mass, 1)
    draft, lcb, lcf, mtc = (
        nearest(_read(level, "displacement", mass, name), 2 if name == "mtc" else 3)
        for name in ("draft", "lcb", "lcf", "mtc")
    )
    if not math.isfinite(draft + lcb + lcf) or not mtc > 0:
        return [Text("worked.drafts_direct", **exact)], nearest(floating.draft, 3), nearest(floating.trim, 3)
    from_ap = ship.context.from_ap
    lcg = nearest(ship.x_as_written(result.total_weight.lcg), 3)
    found = drafts_by_hand(
        ship, displacement=mass, lcg=from_ap(lcg), draft=draft, lcb=from_ap(lcb), lcf=from_ap(lcf), mtc=mtc
    )
    steps = [
        Text("worked.level", sections=contents["hydrostatic_tables"], draft=draft, lcb=lcb, lcf=lcf, mtc=mtc),
        Text("worked.trim", lever=found.lever, mass=mass, mtc=mtc, trim=found.stern_trim),
        Text(
            "worked.drafts",
            draft=draft,
            trim=found.stern_trim,
            lcf=from_ap(lcf),
            length=ship.particulars.length_bp,
            aft=found.aft,
            fore=found.fore,
            amidships=found.amidships,
            direct=Text("worked.drafts_direct", **exact),
        ),
    ]
    return steps, found.amidships, found.stern_trim * ship.description.conventions.stern_sign


def _kg_limit_by_hand(ship: Ship, draft: float, trim: float, kg: float, contents: Contents) -> list[Text]:
    """The step that reads the KG limit at a draft and a trim, and holds the corrected KG to it. All are in m."""
    limits = _limit_readings(ship, draft, trim)
    if not limits:
        return [Text("worked.no_limit", sections=contents["kg_limits"])]
    readings = tuple(
        Text("worked.reading", limit=limit, trim=trim_words(ship, at)) for at, limit in limits.items()
    )
    lowest = min(limits.values())
    return [
        Text("worked.limits", sections=contents["kg_limits"], draft=draft, readings=readings),
        Text("worked.within" if kg <= lowest else "worked.beyond", kg=kg, limit=lowest),
    ]


def _with_grain(ship: Ship, result: Assessment) -> list[Text]:
    """The step that says that the limit just read leaves out the grain, and gives the one that includes it."""
    if not result.has_grain:
        return []
    limit = digits(rounded(kg_limit(ship, result).max_kg, 3, "down")[0], 3)
    return [Text("worked.with_grain", limit=limit)]


def worked_example(ship: Ship, contents: Contents) -> list[Block]:
    """One of the conditions, from its weights to its KG limit; nothing if the ship has no plain seagoing condition."""
    results = all_assessed(ship)
    result = _example_condition(ship, results)
    if result is None:
        return []
    weight = result.total_weight
    kg = nearest(result.kg_fluid, 3)
    drafts, draft, trim = _drafts_by_hand(ship, result, contents)
    steps = [
        Text(
            "worked.centre",
            mass=weight.mass,
            vertical=weight.mass * weight.vcg,
            longitudinal=weight.mass * ship.x_as_written(weight.lcg),
            kg=weight.vcg,
            lcg=ship.x_as_written(weight.lcg),
        ),
        Text(
            "worked.free_surface",
            kg=weight.vcg,
            fsm=float(rounded(weight.fsm, 1, "up")[0]),
            mass=weight.mass,
            fluid=kg,
        ),
        *drafts,
        *_kg_limit_by_hand(ship, draft, trim, kg, contents),
        *_with_grain(ship, result),
        Text("worked.other_checks", sections=contents["use"], verdict=result.judgement.label),
    ]
    return [
        Prose(Text("worked.introduction", title=result.title)),
        deadweight_table(ship, result),
        Prose(lines(steps), "steps"),
    ]


def blank_form(ship: Ship, contents: Contents) -> list[Block]:
    """The form for a loading: its weights, its drafts and GM, its holds, and a line for each of the master's checks."""
    checks = checks_form({each.name: each.sections for each in master_checks(ship, contents)})
    signature = Facts((fact("master", ""), fact("date", "")), two_columns=True, is_form=True)
    holds: list[Block] = [cargo_form(ship)]
    if ship.description.hold_mass and contents.has_data("hold_mass"):
        holds += [Prose(Text("worked.form_hold_drafts"), "note"), hold_mass_form(ship)]
    note = Prose(Text("worked.form_tanks", soundings=contents["soundings"]), "note")
    return [
        *([note] if ship.tanks else []),
        weights_form(ship),
        Facts(tuple(fact(name, "") for name in _FORM_FIELDS), two_columns=True, is_form=True),
        Section(Text("worked.form_holds"), tuple(holds)),
        Section(Text("worked.form_checks"), (checks, signature)),
    ]

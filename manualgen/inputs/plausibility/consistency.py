"""Where a ship's tables and particulars are at odds with each other."""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from manualgen.base.errors import InputError, OutsideTables
from manualgen.base.lazy import Lazy
from manualgen.base.numeric import Mask, consecutive
from manualgen.inputs.folder import outside_warnings
from manualgen.inputs.plausibility.hull_against_tables import hull_differences, hull_suspects
from manualgen.inputs.plausibility.suspect_values import suspect_values, suspects_in
from manualgen.inputs.plausibility.suspects import Suspect, in_rows
from manualgen.inputs.plausibility.unlikely_settings import unlikely_settings
from manualgen.inputs.plausibility.unlikely_spaces import (
    approved_hold_warnings,
    hold_warnings,
    sounding_warnings,
    tank_warnings,
)
from manualgen.inputs.plausibility.unlikely_tables import (
    deck_edge_against_freeboard,
    strength_limits_against_size,
    windage_against_hull_side,
)
from manualgen.ship.curves import Source, Tabulated, covers
from manualgen.ship.gaps import workable
from manualgen.ship.input_tables import (
    APPROVED_HOLD,
    CROSS_CURVES,
    DECK_EDGE_ANGLES,
    FLOODING_ANGLES,
    HYDROSTATICS,
    LIGHTSHIP_DISTRIBUTION,
    SOUNDINGS,
    STRENGTH_LIMITS,
    WINDAGE,
    Columns,
    InputTable,
)
from manualgen.ship.kind import LARGE_FROM, ShipKind
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import Waterlines, at_drafts, at_values, covered, roughly_at


def input_warnings(ship: Ship, *, used_only: bool = True) -> list[str]:
    """Every warning about the inputs that have been needed so far, or about all of them.

    An input that cannot be read has an error of its own, and is passed over.
    """
    inputs = ship.inputs
    found = [
        *outside_warnings(ship.folder, ship.files),
        *inputs.unread,
        *_proportions(ship),
        *_kind_in_doubt(ship),
        *unlikely_settings(ship),
    ]
    # Each input, with a function that gives its warnings.
    checks: list[tuple[Lazy[Any], Callable[[], Iterable[str]]]] = []
    if inputs.hull:
        checks.append((inputs.hull, partial(hull_differences, ship, upright_only=used_only)))
    checks += [(given, partial(_table_warnings, ship, table)) for table, given in inputs.tables.items()]
    checks.append((inputs.holds, partial(hold_warnings, ship)))
    checks.append((inputs.tanks, partial(tank_warnings, ship)))
    for hold in ship.description.holds:
        for each, _ in hold.approved_tables:
            checks.append((inputs.approved_holds[each.name], partial(approved_hold_warnings, ship, each)))
    for tank in ship.description.tanks:
        if tank.table:
            checks.append((inputs.soundings[tank.name], partial(sounding_warnings, ship, tank)))
    for columns, tables in ((APPROVED_HOLD, inputs.approved_holds), (SOUNDINGS, inputs.soundings)):
        checks += [(table, partial(_hold_or_tank_warnings, table, columns)) for table in tables.values()]
    # Chosen before any is run, as one check may read a table that nothing else has needed.
    chosen = [check for given, check in checks if given.is_made or not used_only]
    of_reading = inputs.account.all_warnings()
    for check in chosen:
        with contextlib.suppress(InputError):
            found += check()
    return list(dict.fromkeys([*(of_reading if used_only else inputs.account.all_warnings()), *found]))


def _hold_or_tank_warnings(table: Lazy[Tabulated], columns: Columns) -> list[str]:
    return suspect_values(table.value, columns)


def _table_warnings(ship: Ship, kind: InputTable[Any]) -> Iterator[str]:
    table = ship.table(kind)
    if isinstance(table, Tabulated):
        yield from suspect_values(table, kind.columns)
        yield from _reaches_summer_draft(ship, table)
    yield from (each.message for each in _at_odds_with_ship(ship, kind))


def _at_odds_with_ship(ship: Ship, kind: InputTable[Any]) -> Iterator[Suspect]:
    """What is suspect in one table beside her particulars and her other tables."""
    if _is_confirmed(ship, kind):
        return
    for check in _CHECKS.get(kind, ()):
        # A gap or a short table has a warning of its own, and must not stop the checks that follow.
        with contextlib.suppress(InputError):
            for found in check(ship, ship.table(kind)):
                yield Suspect(found) if isinstance(found, str) else found


def _is_confirmed(ship: Ship, kind: InputTable[Any]) -> bool:
    files = ship.description.tables.given(kind)
    return isinstance(files, tuple) and all(each.confirmed == "all" for each in files)


@once_per_ship
def suspects_of(ship: Ship, kind: InputTable[Any]) -> list[Suspect]:
    """All that `check` suspects in a table that `[tables]` names, and that is not confirmed."""
    if not isinstance(ship.description.tables.given(kind), tuple):
        return []
    table = ship.table(kind)
    found = list(_at_odds_with_ship(ship, kind))
    if isinstance(table, Tabulated):
        found += suspects_in(table, kind.columns)
        if kind is HYDROSTATICS and ship.has_hull:
            found += hull_suspects(ship, kind)
    return found


def suspects_at(waterlines: Waterlines, kind: InputTable[Any]) -> Iterator[tuple[Suspect, Mask]]:
    """Each suspect in one table that floating her and judging her at these waterlines reads, and at which of them."""
    ship = waterlines.ship
    for suspect in suspects_of(ship, kind):
        table = ship.table(kind)
        at = waterlines.draft if table.key == "draft" else waterlines.displacement
        deepest = at
        if kind in (FLOODING_ANGLES, DECK_EDGE_ANGLES) and not table.trims:
            # A level-trim angle is also read at the draft of her deeper end.
            deeper = np.minimum(
                waterlines.draft + np.abs(waterlines.trim) / 2, covered(ship, 0.0, ()).draft[1]
            )
            deepest = getattr(roughly_at(ship, 0.0, "draft", deeper), table.key)
        unused = ("kb", "tpc", "lcf", "mtc") if table.trims else ("kb", "tpc")
        names = [name for name in table.names if name not in unused]
        is_read = np.zeros(len(at), bool)
        for trim in np.unique(waterlines.trim).tolist():
            with contextlib.suppress(OutsideTables):
                is_read |= (waterlines.trim == trim) & suspect.is_read(table, trim, at, deepest, names)
        if is_read.any():
            yield suspect, is_read


def rests_on_suspect(waterlines: Waterlines, tables: Iterable[InputTable[Any]]) -> Mask:
    """For each waterline, whether it reads a suspect value in the hydrostatics or in one of these tables."""
    found = [is_read for kind in (HYDROSTATICS, *tables) for _, is_read in suspects_at(waterlines, kind)]
    return np.any([np.zeros(len(waterlines.trim), bool), *found], axis=0)


def _trim_nearest_level(table: Source) -> float:
    return min(table.trims or [0.0], key=abs)


def _proportions(ship: Ship) -> Iterator[str]:
    """Warns of particulars and openings that no ordinary ship has."""
    particulars = ship.particulars
    length, breadth, depth = particulars.length_bp, particulars.breadth, particulars.depth
    lightship = particulars.lightship

    def warning(key: str, what: str) -> str:
        return f"{ship.file}, ship.{key}: {what}; check the value, its unit and [conventions]."

    if length > 470:
        yield warning("length_bp", f"{length:g} m is longer than any ship")
    if not 1 <= length / breadth <= 16:
        yield warning("length_bp", f"it is {length / breadth:.3g} times the breadth")
    if not 0.7 <= breadth / depth <= 8:
        yield warning("breadth", f"it is {breadth / depth:.3g} times the depth")
    if not 0.25 <= lightship.lcg / length <= 0.75:
        yield warning("lightship.lcg", "it is far from amidships")
    if abs(lightship.tcg) > 0.1 * breadth:
        yield warning("lightship.tcg", "it is far from the centreline")
    for opening in ship.description.openings:
        if opening.z <= particulars.summer_draft and not opening.confirmed:
            yield f'{ship.file}, openings["{opening.name}"]: it is under water at the summer draft.'


def _kind_in_doubt(ship: Ship) -> Iterator[str]:
    """Warns where the rules for a large bulk carrier may be applied, or left out, by mistake."""
    description = ship.description
    place = f'{ship.file}, ship.kind: the ship is taken as "{description.kind}"'
    is_exempt = description.kind in (ShipKind.GENERAL_CARGO, ShipKind.OTHER)
    if description.type_is_in_doubt:
        yield f'{place}, as the type, "{ship.particulars.type}", names no kind that we know. Give the kind.'
    elif is_exempt and description.hold_mass and ship.particulars.length_bp >= LARGE_FROM:
        yield (
            f"{place}, so no flooded hold is in the verdict; but [hold_mass] gives a bulk carrier's notation. "
            "Check the kind."
        )


def _reaches_summer_draft(ship: Ship, table: Tabulated) -> list[str]:
    """Warns of a table that leaves out the summer draft."""
    summer = ship.particulars.summer_draft
    trim = _trim_nearest_level(table)
    with contextlib.suppress(InputError):
        needed = summer if table.key == "draft" else at_drafts(ship, trim, summer).displacement[0]
        if not covers(table.span(trim), np.array([needed])).all():
            low, high = table.span(trim)
            return [
                f"{table.label}: it covers {table.key} {low:g} to {high:g}, which leaves out the summer draft."
            ]
    return []


def _hydrostatics_against_particulars(ship: Ship, table: object) -> Iterator[str]:
    """Warns of hydrostatics at the summer draft that are far from those of a box of her dimensions."""
    given = ship.particulars
    source = ship.hydrostatics
    trim = _trim_nearest_level(source)
    waterlines = at_drafts(ship, trim, np.clip(given.summer_draft, *source.span(trim)))
    draft, displacement = waterlines.draft[0], waterlines.displacement[0]

    def value(name: str) -> float:
        """NaN for a column that she lacks, which then gives no warning."""
        return float(waterlines.value(HYDROSTATICS, name)[0]) if name in source.names else np.nan

    box_tonnes_per_metre = ship.density * given.length_bp * given.breadth
    box_km = draft / 2 + given.breadth**2 / 12 / max(draft, 1e-3)
    block_coefficient = displacement / (box_tonnes_per_metre * max(draft, 1e-3))
    waterplane_coefficient = 100 * value("tpc") / box_tonnes_per_metre
    km_ratio = value("km") / box_km
    mtc_ratio = 1200 * value("mtc") / (box_tonnes_per_metre * given.length_bp)
    for what, ratio, low, high in (
        ("the block coefficient", block_coefficient, 0.3, 1.06),
        ("the waterplane coefficient that TPC gives", waterplane_coefficient, 0.5, 1.12),
        ("KM over that of a box of the same breadth", km_ratio, 0.7, 1.6),
        ("MTC over that of a box of the same size", mtc_ratio, 0.25, 1.4),
        ("LCB from the aft perpendicular, over the length,", value("lcb") / given.length_bp, 0.38, 0.62),
        ("LCF from the aft perpendicular, over the length,", value("lcf") / given.length_bp, 0.25, 0.75),
    ):
        if ratio < low or ratio > high:
            yield (
                f"{source.label}: at draft {draft:g} m {what} is {ratio:.3g}, where {low:g} to {high:g} is usual. "
                "Check the units and [conventions] against length_bp and breadth."
            )
    if draft == given.summer_draft and not 0.05 * displacement < given.lightship.mass < displacement:
        yield (
            f"{ship.file}, ship.lightship.mass: {given.lightship.mass:g} t is at odds with the summer "
            f"displacement, {displacement:.0f} t."
        )


def _trim_sign(ship: Ship, table: object) -> Iterator[str]:
    """Warns if LCB moves the wrong way with trim, which shows a wrong sign convention."""
    source = ship.hydrostatics
    if isinstance(source, Tabulated) and len(source.trims) > 1 and "lcb" in source.names:
        draft = np.mean(source.span(source.trims[0]))
        first_lcb = at_drafts(ship, source.trims[0], draft).value(HYDROSTATICS, "lcb")[0]
        last_lcb = at_drafts(ship, source.trims[-1], draft).value(HYDROSTATICS, "lcb")[0]
        if (last_lcb - first_lcb) * ship.description.conventions.stern_sign > 0.02:
            yield (
                f"{source.label}: LCB moves forward as the ship trims by the stern; check trim_positive and "
                "x_positive."
            )


def _kn_against_km(ship: Ship, table: object) -> Iterator[Suspect]:
    """Warns if KN at the least tabulated heel disagrees with KM. That heel must be 12 degrees or less."""
    if not isinstance(table, Tabulated) or "km" not in ship.hydrostatics.names:
        return
    column = min((name for name in table.names if float(name) > 0), key=float, default=None)
    if column is None or float(column) > 12:
        return
    for trim in table.blocks:
        with contextlib.suppress(InputError):
            yield from _kn_against_km_at_trim(ship, table, trim, column)


def _kn_against_km_at_trim(ship: Ship, table: Tabulated, trim: float, column: str) -> Iterator[Suspect]:
    """Warns of the row that is furthest from the wall-sided formula, KN = (KM + BM tan² θ / 2) sin θ.

    That is near enough for any hull while neither bilge nor deck edge is near the water. KB is taken as half
    the draft.
    """
    block = table.blocks[trim]
    rows = np.flatnonzero(covers(tuple(getattr(covered(ship, trim, ()), table.key)), block.at))
    rows = rows[workable(block.at[rows], lambda at: at_values(ship, trim, table.key, at).km)]
    waterlines = at_values(ship, trim, table.key, block.at[rows])
    heel = np.radians(float(column))
    bm = waterlines.km - waterlines.draft / 2
    expected = (waterlines.km + bm * np.tan(heel) ** 2 / 2) * np.sin(heel)
    kn = table.column(trim, column)[rows]
    freeboard = ship.particulars.depth - waterlines.draft
    wall_sided = np.minimum(waterlines.draft, freeboard) > 1.5 * ship.particulars.breadth / 2 * np.tan(heel)
    wrong = np.flatnonzero(wall_sided & (np.abs(kn - expected) > 0.03 * expected + 0.002))
    if not len(wrong):
        return
    worst = wrong[np.abs(kn / expected - 1)[wrong].argmax()]
    warning = (
        f"KN is {kn[worst]:.3f} m, but KM {waterlines.km[worst]:.3f} m gives about {expected[worst]:.3f} m."
    )
    if len(wrong) > 1:
        warning += f" {len(wrong) - 1} more rows disagree: check the units and assumed_kg."
    # If most of the rows that can be judged are wrong, so are those that cannot.
    span = (0, len(block.at) - 1) if len(wrong) > wall_sided.sum() / 2 else (rows[wrong[0]], rows[wrong[-1]])
    yield from in_rows(table, trim, span, [table.names.index(column)], warning, rows[worst])


def _kn_rises(ship: Ship, table: object) -> Iterator[Suspect]:
    if isinstance(table, Tabulated):
        small_heels = [j for j, name in enumerate(table.names) if 0 <= float(name) <= 20]
        for trim, block in table.blocks.items():
            falls = np.diff(block.values[:, small_heels], axis=1) < -0.01
            for first, last in consecutive(np.asarray(falls.any(axis=1))):
                column = small_heels[falls[first].argmax() + 1]
                cause = "KN falls with heel here, which it hardly does before 20°."
                yield from in_rows(table, trim, (first, last), [column], cause)


def _angles_are_in_degrees(ship: Ship, table: object) -> Iterator[str]:
    if isinstance(table, Tabulated) and all(
        np.nan_to_num(block.values).max() < 1.6 for block in table.blocks.values()
    ):
        yield f'{table.label}: every angle is under 1.6; if they are in radians, set units = {{ angle = "rad" }}.'


def _windage_centre_rises(ship: Ship, table: object) -> Iterator[str]:
    if isinstance(table, Tabulated) and any(
        np.diff(table.column(trim, "centre")[[0, -1]]) < 0 for trim in table.blocks
    ):
        yield f'{table.label}: "centre" falls as the ship sinks; it must be above the baseline, not the waterline.'


def _distribution_against_lightship(ship: Ship, table: object) -> Iterator[str]:
    weights = ship.table(LIGHTSHIP_DISTRIBUTION)
    light = ship.particulars.lightship
    if (
        abs(weights.mass.sum() / light.mass - 1) > 0.01
        or abs(weights.lcg - light.lcg) > 0.005 * ship.particulars.length_bp
    ):
        yield (
            f"{weights.label}: it adds up to {weights.mass.sum():.1f} t at x = {ship.x_as_written(weights.lcg):.2f} m, "
            f"but lightship is {light.mass:.1f} t at {ship.x_as_written(light.lcg):.2f} m."
        )


# The checks that one kind of table has beside the common ones. A plain warning suspects the whole table.
_CHECKS: dict[InputTable[Any], tuple[Callable[[Ship, object], Iterable[str | Suspect]], ...]] = {
    HYDROSTATICS: (_hydrostatics_against_particulars, _trim_sign),
    CROSS_CURVES: (_kn_against_km, _kn_rises),
    FLOODING_ANGLES: (_angles_are_in_degrees,),
    DECK_EDGE_ANGLES: (_angles_are_in_degrees, deck_edge_against_freeboard),
    STRENGTH_LIMITS: (strength_limits_against_size,),
    LIGHTSHIP_DISTRIBUTION: (_distribution_against_lightship,),
    WINDAGE: (_windage_centre_rises, windage_against_hull_side),
}

"""The holds' tables, and the working that turns an entry into a cargo with its centre and its heeling moment."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import multiples
from manualgen.content.text import Text
from manualgen.loading.hold_cargo import HOLD_ROUNDING, MOST_OVERFILL
from manualgen.office.kit.entry_sheet import STAGES, Fault
from manualgen.office.kit.formulas import NONE, Working, first_of, missing
from manualgen.office.model.loading_entries import FILLINGS, STOWAGE_UNITS, VOIDS_ALLOWED_FOR, HoldEntry
from manualgen.office.model.spaces import Rows, SpaceTables, WeightCells, space_tables
from manualgen.rules.grain_shift import FACTOR_PARTLY_FILLED, FACTOR_VOIDS_ALLOWED_FOR, GRAIN_STOWAGE
from manualgen.ship.condition import Ends, Filling
from manualgen.spaces.hold_capacity import HoldCapacity, least_slack_moment, nearly_full

_COLUMNS = ("level", "volume", "lcg", "vcg", "heeling_moment", "least_moment")
_FILLED = ("volume", "lcg", "vcg", "heeling_moment", "factor")
# A hold that is called filled stays so with a mass this near, as a share, to what its stowage factor gives.
_STILL_FILLED = 0.002
# It also does with more than its capacity, as a denser cargo. Beyond this share of its volume the entry is at fault.
_MOST_IN_FILLED = 1.1
# A slack hold with this share of its filled volume may be a filled one whose stowage factor was misjudged.
_PERHAPS_FILLED = 0.95
# In m³/t. Cubic feet typed under the metric unit would make the moments 35 times too small.
_LIKELY_STOWAGE = (0.1, 4)


@dataclass(frozen=True)
class HoldCells:
    """Working cells for the cargo in one hold at one stage."""

    hold: HoldCapacity
    load: WeightCells
    # The position in FILLINGS, from 1, of the filling that it is taken to have.
    filling: str
    is_grain: str
    volume: str  # m³
    level: str  # m
    stowage: str  # m³/t
    volumetric_moment: str  # m⁴
    factor: str
    # In t m: how much greater its vertical moment is if it is in truth filled.
    moment_in_doubt: str
    faults: tuple[Fault, ...]


def _place(filling: str) -> int:
    return FILLINGS.index(filling) + 1


def _hold_rows(hold: HoldCapacity, ends: Ends) -> Rows:
    """A partly filled hold's table: its name, then _COLUMNS. Empty if it has no data for such ends."""
    span = hold.levels if ends == Ends.TRIMMED else hold.untrimmed_levels
    if span is None:
        return []
    low, high = span
    from_level, least_moment = least_slack_moment(hold, ends)
    # The moment climbs steeply from empty, and falls steeply toward full.
    near_ends = np.array([0.005, 0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.14, 0.18, 0.23, 0.28, 0.35, 0.45, 0.55])
    wanted = [
        *hold.notable_levels,
        from_level - 0.001,
        from_level,
        *(low + near_ends),
        *(high - near_ends),
        *multiples(low, high, 0.1),
    ]
    levels = np.unique(np.clip(np.round(wanted, 6), low, high))
    found = hold.partly_filled(levels) if ends == Ends.TRIMMED else hold.with_untrimmed_ends(levels)
    least = np.where(levels >= from_level - 1e-6, least_moment, 0.0)
    rows = np.column_stack([levels, found.volume, found.lcg, found.vcg, found.heeling_moment, least]).round(6)
    return [[hold.hold.name, *row] for row in rows.tolist()]


def hold_tables(working: Working, holds: Sequence[HoldCapacity]) -> SpaceTables:
    """Writes the sheet with the tables of the partly filled holds, with ends trimmed and untrimmed."""
    parts: dict[object, Rows] = {
        (hold.hold.name, ends): _hold_rows(hold, ends) for hold in holds for ends in Ends
    }
    return space_tables(working, Text("office.holds"), "hold", _COLUMNS, parts)


def _filled_value(hold: HoldCapacity, filling: str, name: str) -> str:
    """One of _FILLED for a kind of filling; NONE if that is not a filled hold, or not one that she can have."""
    ends = VOIDS_ALLOWED_FOR.get(filling, filling)
    filled = next((values for each, values in hold.fillings.items() if each == ends), None)
    value = getattr(filled, name, math.nan)
    if filled and filling in VOIDS_ALLOWED_FOR and not math.isnan(filled.vcg_with_voids):
        value = {"vcg": filled.vcg_with_voids, "factor": FACTOR_VOIDS_ALLOWED_FOR}.get(name, value)
    return NONE if math.isnan(value) else f"{value:.6f}"


def usual_filling(working: Working, entries: Sequence[HoldEntry]) -> str:
    """A cell with the filling for a mass typed beside "Empty": bulk cargo if she has only that, or else grain."""
    fillings = [entry.filling.position for entry in entries]
    has_bulk = working.is_any("bulk cargo", [f"{each}={_place(Filling.BULK)}" for each in fillings])
    has_grain = working.is_any(
        "grain", [f"AND({each}<>1,{each}<>{_place(Filling.BULK)})" for each in fillings]
    )
    return working.let(
        "usual filling",
        f"IF(AND({has_bulk},NOT({has_grain})),{_place(Filling.BULK)},{_place(Filling.PARTLY)})",
    )


def _slack(
    working: Working, tables: SpaceTables, space: tuple[str, Ends], volume: str, level: str, by_mass: str
) -> dict[str, str]:
    """A cell for each of _COLUMNS, at the volume or else at the level. Too great a volume is read as the greatest."""
    if space not in tables.spans:
        return dict.fromkeys(_COLUMNS, NONE)
    volumes, levels = tables.column(space, "volume"), tables.column(space, "level")
    at_volume = working.bracket("volume", f"MIN({volume}+0,MAX({volumes}))", volumes, 0.01)
    level = working.let("level", f"IF({by_mass},{working.along('level', levels, at_volume)},{level})")
    at = working.bracket("level", level, levels)
    return {name: working.along(name, tables.column(space, name), at) for name in _COLUMNS}


def _room(volume: str, stowage: str) -> str:
    """An expression for the most, in m³, that may be entered for a slack hold which takes this volume."""
    return f"({volume}+MAX({HOLD_ROUNDING}*{stowage},{MOST_OVERFILL}*{volume}))"


def _no_grain_stows_so(hold: HoldCapacity, stowage: str, mass: str, by_volume: str) -> str:
    """The condition that a stowage factor is wider than that of any grain, or may be the density of a grain."""
    closest, widest = GRAIN_STOWAGE
    fits_if_density = f"OR({by_volume},{mass}/{stowage}<={(1 + MOST_OVERFILL) * hold.capacity:.4f})"
    return f"OR({stowage}+0>{widest},AND({stowage}>=1/{widest},{stowage}<{closest},{fits_if_density}))"


def hold_cells(
    working: Working, tables: SpaceTables, entry: HoldEntry, stage: str, if_empty: str
) -> HoldCells:
    """Writes the working for one hold. A typed mass wins over the ullage and over the kind of filling.

    The cell `if_empty` is from `usual_filling`.
    """
    hold, chosen = entry.hold, entry.filling.position
    bottom, top = hold.levels
    working.topic = hold.hold.name
    mass_entry = entry.mass.at(stage)
    by_mass = working.let("by mass", f"LEN({mass_entry})>0")
    mass = working.number("mass", mass_entry, 0)
    unit = f"CHOOSE({entry.unit.position},{','.join(map(str, STOWAGE_UNITS.values()))})"
    filled = {
        name: working.let(
            name, f"CHOOSE({chosen},{','.join(_filled_value(hold, each, name) for each in FILLINGS)})"
        )
        for name in _FILLED
    }
    has_stowage = f"LEN({entry.stowage.cell})>0"
    # A filled hold's real tonnage at departure says how closely the cargo stows when some of it has gone.
    at_departure = NONE if stage == STAGES[0] else f"{filled['volume']}/{entry.mass.at(STAGES[0])}"
    typed_stowage = working.let(
        "stowage factor",
        f"IF({has_stowage},{working.number('typed', entry.stowage.cell, 0)}*{unit},{at_departure})",
    )
    needed = working.let("volume of that mass", f"{mass}*{typed_stowage}")
    level = working.let("level", f"{top}-{working.number('ullage', entry.ullage.cell, 0)}")
    levelled, untrimmed = (
        _slack(working, tables, (hold.hold.name, ends), needed, level, by_mass) for ends in Ends
    )

    partly, partly_untrimmed = _place(Filling.PARTLY), _place(Filling.PARTLY_UNTRIMMED)
    called_filled = working.is_any(
        "called filled", [f"{chosen}={_place(each)}" for each in (*Ends, *VOIDS_ALLOWED_FOR)]
    )
    differs = f"ABS({needed}/{filled['volume']}-1)>{_STILL_FILLED}"
    falls_short = working.let("slack", f"AND({differs},{needed}<={hold.capacity:.4f})", "FALSE")
    # Grain that does not reach the hatch end beams has no untrimmed ends, and too much must be trimmed to fit.
    reaches_beams = f"{needed}+0>={untrimmed['volume']}-{HOLD_ROUNDING}*{typed_stowage}"
    untrimmed_fits = working.let(
        "fits", f"AND({reaches_beams},{needed}<={_room(untrimmed['volume'], typed_stowage)})", "FALSE"
    )
    cannot_be_untrimmed = f"AND({chosen}={partly_untrimmed},NOT({untrimmed_fits}))"
    cases = [
        (f"NOT({by_mass})", chosen),
        (f"{mass}+0=0", "1"),
        (f"{chosen}=1", if_empty),
        (f"OR({falls_short},{cannot_be_untrimmed})", str(partly)),
    ]
    filling = working.let("filling taken", first_of(cases, chosen))
    is_filled = working.let("filled", f"AND({called_filled},{filling}={chosen})")

    def by_filling(name: str, if_filled: str, if_untrimmed: str, otherwise: str) -> str:
        choices = [
            (f"{filling}=1", "0"),
            (is_filled, if_filled),
            (f"{filling}={partly_untrimmed}", if_untrimmed),
        ]
        return working.let(name, first_of(choices, otherwise))

    volume, lcg, vcg = (
        by_filling(name, filled[name], untrimmed[name], levelled[name]) for name in _FILLED[:3]
    )
    level = by_filling("level", f"{top:.6f}", untrimmed["level"], levelled["level"])
    # The real tonnage gives the real stowage factor of a filled hold, and of one that is given more than fits.
    stows_closer = working.let("stows closer", f"{needed}-{volume}>{HOLD_ROUNDING}*{typed_stowage}", "FALSE")
    stowage = working.let(
        "stowage factor", f"IF(AND(OR({is_filled},{stows_closer}),{by_mass}),{volume}/{mass},{typed_stowage})"
    )
    stowage = working.let(
        "stowage factor, m³/t",
        f"IF(AND({stowage}+0>={_LIKELY_STOWAGE[0]},{stowage}<={_LIKELY_STOWAGE[1]}),{stowage},{NONE})",
    )
    cargo = working.let("cargo", first_of([(f"{filling}=1", "0"), (by_mass, mass)], f"{volume}/{stowage}"))

    is_grain = working.let("grain", f"AND({filling}+0<>1,{filling}<>{_place(Filling.BULK)})")
    shifts = f"{filling}={partly}"
    volumetric = by_filling(
        "volumetric moment",
        filled["heeling_moment"],
        untrimmed["heeling_moment"],
        f"IF({shifts},{levelled['heeling_moment']},0)",
    )
    factor = by_filling(
        "factor", filled["factor"], str(FACTOR_PARTLY_FILLED), f"IF({shifts},{FACTOR_PARTLY_FILLED},1)"
    )
    # A hold that was called filled keeps the moment of that filling while it is over half full.
    is_over_half = f"{level}>={(bottom + top) / 2:.6f}"
    as_called = f"IF(AND({falls_short},{is_over_half}),{filled['heeling_moment']}*{filled['factor']},0)"
    too_much = f"AND({chosen}={partly_untrimmed},{is_over_half},{needed}+0>{untrimmed['volume']})"
    as_untrimmed = working.let("as untrimmed", f"IF({too_much},{untrimmed['least_moment']},0)", "0")
    least = by_filling(
        "least moment",
        "0",
        untrimmed["least_moment"],
        f"IF({shifts},MAX({levelled['least_moment']}+0,{as_called},{as_untrimmed}+0),0)",
    )
    least_governs = working.let("least governs", f"{least}+0>{volumetric}*{factor}")
    volumetric = working.let("volumetric moment", f"IF({least_governs},{least},{volumetric})")
    factor = working.let("factor", f"IF({least_governs},1,{factor})")
    moment = working.let("heeling moment", f"IF({filling}=1,0,{volumetric}*{factor}/{stowage})")

    room = f"IF({is_filled},{_MOST_IN_FILLED}*{volume},{_room(volume, typed_stowage)})"
    overfilled = working.let("overfilled", f"AND({filling}>1,{needed}+0>{room})", "FALSE")
    too_high = working.let(
        "too high to secure",
        f"AND({filling}={_place(Filling.SECURED)},{level}+0>{nearly_full(hold):.6f})",
        "FALSE",
    )
    is_loaded = f"AND(ISNUMBER({filling}),{filling}<>1)"
    is_slack = f"AND({is_loaded},NOT({is_filled}))"
    is_unreadable = f"AND({has_stowage},{missing(typed_stowage)})"
    is_off_table = f"AND(ISNUMBER({needed}),NOT({is_filled}),{missing(lcg)})"
    mass_is_wrong = f"OR({missing(mass)},{overfilled},{is_off_table})"
    faults = (
        Fault(entry.filling.entry, f"OR({missing(chosen)},{too_high},AND({is_filled},{missing(lcg)}))"),
        Fault(entry.stowage, f"AND({is_loaded},OR({missing(stowage)},{is_unreadable}))"),
        Fault(
            entry.stowage,
            f"AND({is_grain},{_no_grain_stows_so(hold, stowage, cargo, f'OR({is_filled},NOT({by_mass}))')})",
        ),
        Fault(entry.unit.entry, f"AND({is_loaded},{has_stowage},{missing(entry.unit.position)})"),
        Fault(
            entry.mass.entries[stage],
            f"IF({by_mass},{mass_is_wrong},AND({is_slack},LEN({entry.ullage.cell})=0))",
        ),
        Fault(
            entry.ullage,
            f"AND(NOT({by_mass}),LEN({entry.ullage.cell})>0,OR(NOT({is_slack}),{missing(volume)}))",
        ),
    )
    aft, fore = (f"{end:.6f}" for end in hold.hold.extent) if hold.hold.extent else (lcg, lcg)
    may_be_filled = f"AND({falls_short},{volume}>={_PERHAPS_FILLED}*{filled['volume']})"
    in_doubt = working.let("in doubt", f"IF({may_be_filled},{cargo}*MAX({filled['vcg']}-{vcg},0),0)", "0")
    load = WeightCells(cargo, lcg, vcg, aft, fore, grain_moment=moment)
    return HoldCells(
        hold, load, filling, is_grain, volume, level, stowage, volumetric, factor, in_doubt, faults
    )

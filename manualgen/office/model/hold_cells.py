"""The working that turns an entry into a cargo with its centre and its heeling moment."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from manualgen.loading.hold_cargo import HOLD_ROUNDING, MOST_OVERFILL
from manualgen.office.kit.entry_sheet import STAGES, Fault
from manualgen.office.kit.formulas import NONE, Working, first_of, missing
from manualgen.office.model.hold_tables import SLACK_COLUMNS
from manualgen.office.model.loading_entries import FILLINGS, STOWAGE_UNITS, VOIDS_ALLOWED_FOR, HoldEntry
from manualgen.office.model.spaces import SpaceTables, WeightCells
from manualgen.rules.grain_shift import FACTOR_PARTLY_FILLED, FACTOR_VOIDS_ALLOWED_FOR, GRAIN_STOWAGE
from manualgen.ship.condition import Ends, Filling
from manualgen.spaces.hold_capacity import HoldCapacity, nearly_full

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
    moment_in_doubt: str = "0"
    faults: tuple[Fault, ...] = ()


def _place(filling: str) -> int:
    return FILLINGS.index(filling) + 1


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
    """A cell for each of SLACK_COLUMNS, by volume or else by level. Too great a volume is read as the greatest."""
    if space not in tables.spans:
        return dict.fromkeys(SLACK_COLUMNS, NONE)
    volumes, levels = tables.column(space, "volume"), tables.column(space, "level")
    at_volume = working.bracket("volume", f"MIN({volume}+0,MAX({volumes}))", volumes, 0.01)
    level = working.let("level", f"IF({by_mass},{working.along('level', levels, at_volume)},{level})")
    at = working.bracket("level", level, levels)
    return {name: working.along(name, tables.column(space, name), at) for name in SLACK_COLUMNS}


def _room(volume: str, stowage: str) -> str:
    """An expression for the most, in m³, that may be entered for a slack hold which takes this volume."""
    return f"({volume}+MAX({HOLD_ROUNDING}*{stowage},{MOST_OVERFILL}*{volume}))"


def _no_grain_stows_so(hold: HoldCapacity, stowage: str, mass: str, by_volume: str) -> str:
    """The condition that a stowage factor is wider than that of any grain, or may be the density of a grain."""
    closest, widest = GRAIN_STOWAGE
    fits_if_density = f"OR({by_volume},{mass}/{stowage}<={(1 + MOST_OVERFILL) * hold.capacity:.4f})"
    return f"OR({stowage}+0>{widest},AND({stowage}>=1/{widest},{stowage}<{closest},{fits_if_density}))"


@dataclass(frozen=True)
class _Entered:
    """Working cells for what is typed for one hold, and what its tables give for that."""

    entry: HoldEntry
    # Whether a mass is typed; and that mass, in t.
    by_mass: str
    mass: str
    # In m³/t; and the volume of the typed mass at that stowage factor, in m³.
    stowage: str
    volume: str
    # By the names in _FILLED, for the chosen filling; by those in SLACK_COLUMNS, with ends trimmed and untrimmed.
    filled: dict[str, str]
    levelled: dict[str, str]
    untrimmed: dict[str, str]


@dataclass(frozen=True)
class _Filling:
    """Working cells for the filling that a hold is taken to have, which a typed mass may change."""

    # In FILLINGS, from 1.
    position: str
    is_filled: str
    # Whether it was called filled, and the typed mass does not fill it.
    falls_short: str

    def choose(self, working: Working, name: str, if_filled: str, if_untrimmed: str, otherwise: str) -> str:
        """A working cell with the one of three values that suits the filling; 0 for an empty hold."""
        choices = [
            (f"{self.position}=1", "0"),
            (self.is_filled, if_filled),
            (f"{self.position}={_place(Filling.PARTLY_UNTRIMMED)}", if_untrimmed),
        ]
        return working.let(name, first_of(choices, otherwise))


def _entered(working: Working, tables: SpaceTables, entry: HoldEntry, stage: str) -> _Entered:
    hold, chosen = entry.hold, entry.filling.position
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
    # A filled hold's real tonnage at departure says how closely the cargo stows when some of it has gone.
    at_departure = NONE if stage == STAGES[0] else f"{filled['volume']}/{entry.mass.at(STAGES[0])}"
    typed = working.number("typed", entry.stowage.cell, 0)
    stowage = working.let("stowage factor", f"IF(LEN({entry.stowage.cell})>0,{typed}*{unit},{at_departure})")
    volume = working.let("volume of that mass", f"{mass}*{stowage}")
    level = working.let("level", f"{hold.levels[1]}-{working.number('ullage', entry.ullage.cell, 0)}")
    levelled, untrimmed = (
        _slack(working, tables, (hold.hold.name, ends), volume, level, by_mass) for ends in Ends
    )
    return _Entered(entry, by_mass, mass, stowage, volume, filled, levelled, untrimmed)


def _filling(working: Working, entered: _Entered, if_empty: str) -> _Filling:
    """A typed mass wins over the ullage and over the kind of filling."""
    hold, chosen, needed = entered.entry.hold, entered.entry.filling.position, entered.volume
    called_filled = working.is_any(
        "called filled", [f"{chosen}={_place(each)}" for each in (*Ends, *VOIDS_ALLOWED_FOR)]
    )
    differs = f"ABS({needed}/{entered.filled['volume']}-1)>{_STILL_FILLED}"
    falls_short = working.let("slack", f"AND({differs},{needed}<={hold.capacity:.4f})", "FALSE")
    # Grain that does not reach the hatch end beams has no untrimmed ends, and too much must be trimmed to fit.
    untrimmed = entered.untrimmed["volume"]
    reaches_beams = f"{needed}+0>={untrimmed}-{HOLD_ROUNDING}*{entered.stowage}"
    untrimmed_fits = working.let(
        "fits", f"AND({reaches_beams},{needed}<={_room(untrimmed, entered.stowage)})", "FALSE"
    )
    cannot_be_untrimmed = f"AND({chosen}={_place(Filling.PARTLY_UNTRIMMED)},NOT({untrimmed_fits}))"
    cases = [
        (f"NOT({entered.by_mass})", chosen),
        (f"{entered.mass}+0=0", "1"),
        (f"{chosen}=1", if_empty),
        (f"OR({falls_short},{cannot_be_untrimmed})", str(_place(Filling.PARTLY))),
    ]
    position = working.let("filling taken", first_of(cases, chosen))
    return _Filling(position, working.let("filled", f"AND({called_filled},{position}={chosen})"), falls_short)


def _stowage_factor(working: Working, entered: _Entered, filling: _Filling, volume: str) -> str:
    """A working cell in m³/t. The real tonnage sets it in a filled hold, and in one that is given more than fits."""
    stows_closer = working.let(
        "stows closer", f"{entered.volume}-{volume}>{HOLD_ROUNDING}*{entered.stowage}", "FALSE"
    )
    by_tonnage = f"AND(OR({filling.is_filled},{stows_closer}),{entered.by_mass})"
    stowage = working.let("stowage factor", f"IF({by_tonnage},{volume}/{entered.mass},{entered.stowage})")
    return working.let(
        "stowage factor, m³/t",
        f"IF(AND({stowage}+0>={_LIKELY_STOWAGE[0]},{stowage}<={_LIKELY_STOWAGE[1]}),{stowage},{NONE})",
    )


def _grain_shift(working: Working, entered: _Entered, filling: _Filling, level: str) -> tuple[str, str]:
    """Working cells for the volumetric heeling moment in m⁴, and the factor for the rise of its centre."""
    filled, levelled, untrimmed = entered.filled, entered.levelled, entered.untrimmed
    shifts = f"{filling.position}={_place(Filling.PARTLY)}"
    volumetric = filling.choose(
        working,
        "volumetric moment",
        filled["heeling_moment"],
        untrimmed["heeling_moment"],
        f"IF({shifts},{levelled['heeling_moment']},0)",
    )
    factor = filling.choose(
        working,
        "factor",
        filled["factor"],
        str(FACTOR_PARTLY_FILLED),
        f"IF({shifts},{FACTOR_PARTLY_FILLED},1)",
    )
    # A hold that was called filled keeps the moment of that filling while it is over half full.
    is_over_half = f"{level}>={sum(entered.entry.hold.levels) / 2:.6f}"
    as_called = (
        f"IF(AND({filling.falls_short},{is_over_half}),{filled['heeling_moment']}*{filled['factor']},0)"
    )
    called_untrimmed = f"{entered.entry.filling.position}={_place(Filling.PARTLY_UNTRIMMED)}"
    too_much = f"AND({called_untrimmed},{is_over_half},{entered.volume}+0>{untrimmed['volume']})"
    as_untrimmed = working.let("as untrimmed", f"IF({too_much},{untrimmed['least_moment']},0)", "0")
    least = filling.choose(
        working,
        "least moment",
        "0",
        untrimmed["least_moment"],
        f"IF({shifts},MAX({levelled['least_moment']}+0,{as_called},{as_untrimmed}+0),0)",
    )
    least_governs = working.let("least governs", f"{least}+0>{volumetric}*{factor}")
    return (
        working.let("volumetric moment", f"IF({least_governs},{least},{volumetric})"),
        working.let("factor", f"IF({least_governs},1,{factor})"),
    )


def _faults(
    working: Working, entered: _Entered, filling: _Filling, cargo: HoldCells, stage: str
) -> tuple[Fault, ...]:
    """For each of the hold's entries, the condition under which it is wrong."""
    entry, by_mass, needed, is_filled = entered.entry, entered.by_mass, entered.volume, filling.is_filled
    volume, no_centre = cargo.volume, missing(cargo.load.lcg)
    room = f"IF({is_filled},{_MOST_IN_FILLED}*{volume},{_room(volume, entered.stowage)})"
    overfilled = working.let("overfilled", f"AND({filling.position}>1,{needed}+0>{room})", "FALSE")
    too_high = working.let(
        "too high to secure",
        f"AND({filling.position}={_place(Filling.SECURED)},{cargo.level}+0>{nearly_full(entry.hold):.6f})",
        "FALSE",
    )
    has_stowage = f"LEN({entry.stowage.cell})>0"
    is_loaded = f"AND(ISNUMBER({filling.position}),{filling.position}<>1)"
    is_slack = f"AND({is_loaded},NOT({is_filled}))"
    is_unreadable = f"AND({has_stowage},{missing(entered.stowage)})"
    is_off_table = f"AND(ISNUMBER({needed}),NOT({is_filled}),{no_centre})"
    mass_is_wrong = f"OR({missing(entered.mass)},{overfilled},{is_off_table})"
    unlike_grain = _no_grain_stows_so(
        entry.hold, cargo.stowage, cargo.load.mass, f"OR({is_filled},NOT({by_mass}))"
    )
    return (
        Fault(
            entry.filling.entry,
            f"OR({missing(entry.filling.position)},{too_high},AND({is_filled},{no_centre}))",
        ),
        Fault(entry.stowage, f"AND({is_loaded},OR({missing(cargo.stowage)},{is_unreadable}))"),
        Fault(entry.stowage, f"AND({cargo.is_grain},{unlike_grain})"),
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


def hold_cells(
    working: Working, tables: SpaceTables, entry: HoldEntry, stage: str, if_empty: str
) -> HoldCells:
    """Writes the working for one hold at one stage. The cell `if_empty` is from `usual_filling`."""
    hold = entry.hold
    working.topic = hold.hold.name
    entered = _entered(working, tables, entry, stage)
    filling = _filling(working, entered, if_empty)
    filled, is_empty = entered.filled | {"level": f"{hold.levels[1]:.6f}"}, f"{filling.position}=1"
    volume, lcg, vcg, level = (
        filling.choose(working, name, filled[name], entered.untrimmed[name], entered.levelled[name])
        for name in ("volume", "lcg", "vcg", "level")
    )
    stowage = _stowage_factor(working, entered, filling, volume)
    mass = working.let(
        "cargo", first_of([(is_empty, "0"), (entered.by_mass, entered.mass)], f"{volume}/{stowage}")
    )
    is_grain = working.let(
        "grain", f"AND({filling.position}+0<>1,{filling.position}<>{_place(Filling.BULK)})"
    )
    volumetric, factor = _grain_shift(working, entered, filling, level)
    moment = working.let("heeling moment", f"IF({is_empty},0,{volumetric}*{factor}/{stowage})")
    aft, fore = (f"{end:.6f}" for end in hold.hold.extent) if hold.hold.extent else (lcg, lcg)
    load = WeightCells(mass, lcg, vcg, aft, fore, grain_moment=moment)
    cargo = HoldCells(hold, load, filling.position, is_grain, volume, level, stowage, volumetric, factor)
    faults = _faults(working, entered, filling, cargo, stage)
    may_be_filled = f"AND({filling.falls_short},{volume}>={_PERHAPS_FILLED}*{filled['volume']})"
    in_doubt = working.let("in doubt", f"IF({may_be_filled},{mass}*MAX({filled['vcg']}-{vcg},0),0)", "0")
    return replace(cargo, moment_in_doubt=in_doubt, faults=faults)

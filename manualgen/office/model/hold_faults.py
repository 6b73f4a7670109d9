"""The entries of a hold that cannot be read, that `loading.hold_cargo` refuses, or that contradict each other."""

from collections.abc import Sequence

from manualgen.content.text import Text
from manualgen.loading.hold_cargo import HOLD_ROUNDING, MOST_OVERFILL
from manualgen.office.kit.entry_sheet import Fault
from manualgen.office.kit.formulas import Working, first_of, missing
from manualgen.office.model.hold_entries import Entered
from manualgen.office.model.spaces import WeightCells
from manualgen.rules.grain_shift import GRAIN_STOWAGE
from manualgen.ship.condition import Filling
from manualgen.spaces.hold_capacity import securable_to

# As a share: how far the real stowage factor of a filled hold may be from the one that is typed for the cargo.
_MOST_OFF_STOWAGE = 0.05
# In m. A mass and an ullage that differ by no more than this are the same entry, rounded.
_ULLAGE_ROUNDING = 0.02


def ullage_faults(working: Working, entered: Entered, level: str) -> list[Fault]:
    """The faults of the ullage, from the cells at departure. `level` is that of the cargo as it is taken, in m."""
    entry, by_mass = entered.entry, entered.by_mass
    ullage = entry.ullage.cell
    is_not_slack = f"OR({entry.filling.position}=1,{entered.is_called_filled})"
    differs = f"OR({entered.is_empty},ABS({entry.row.top}-{ullage}-{level})>{_ULLAGE_ROUNDING})"
    conditions = {
        "not_valid": f"NOT(ISNUMBER({ullage}))",
        # No ullage is just what a filled hold has.
        "ullage_not_slack": f"AND({is_not_slack},NOT(AND({entered.is_filled},{ullage}=0)))",
        "mass_against_ullage": f"AND({by_mass},{differs})",
        "beyond_table": f"AND(NOT({by_mass}),{missing(level)})",
    }
    return [
        Fault(
            entry.ullage, working.let(key, f"AND(LEN({ullage})>0,{condition})", "FALSE"), Text(f"fault.{key}")
        )
        for key, condition in conditions.items()
    ]


def change_at_sea(entered: Entered, loaded: str, at_sea: Sequence[str]) -> Fault:
    """A later stage has another mass than that `loaded` at departure, though no stage so far is in harbour.

    That is most likely left from another voyage, and the stage would be judged with the wrong cargo.
    """
    differs = f"ABS({entered.mass}-{loaded})>{HOLD_ROUNDING}"
    return Fault(entered.mass_entry, f"AND({','.join(at_sea)},{differs})", Text("fault.change_at_sea"))


def misplaced(entered: Entered, mass_in_whole: str) -> list[Fault]:
    """Cargo in a compartment that the bulkheads do not make, or in a deck's space and in its whole hold at once."""
    row, filling, is_loaded = entered.entry.row, entered.entry.filling.entry, f"NOT({entered.is_empty})"
    faults = []
    if row.is_made != "TRUE":
        reason = Text("fault.deck_and_bulkhead" if row.deck_space else "fault.not_made")
        faults.append(Fault(filling, f"AND({is_loaded},NOT({row.is_made}))", reason))
    if row.deck_space:
        faults.append(Fault(filling, f"AND({is_loaded},{mass_in_whole}+0>0)", Text("fault.whole_and_part")))
    return faults


def _is_overfilled(entered: Entered) -> str:
    """As in `loading.hold_cargo`, a little more than fits is taken as rounding."""
    capacity = entered.entry.row.capacity
    is_filled_untrimmed = f"AND({entered.is_called_filled},{entered.is_called_untrimmed})"
    rooms = [
        (is_filled_untrimmed, entered.filled["volume"]),
        (entered.is_called_filled, f"MAX({entered.filled['volume']},{capacity})"),
        (entered.is_called_untrimmed, entered.untrimmed["volume"]),
    ]
    room = first_of(rooms, entered.levelled["volume"])
    return f"{entered.volume}-{room}>MAX({HOLD_ROUNDING}*{entered.stowage},{MOST_OVERFILL}*{room})"


def _no_grain_stows_so(entered: Entered, mass: str, stowage: str) -> str:
    """The condition that a stowage factor is wider than that of any grain, or may be the density of a grain."""
    closest, widest = GRAIN_STOWAGE
    room = entered.entry.row.value(lambda each: (1 + MOST_OVERFILL) * each.capacity, 4)
    fits_if_density = f"OR({entered.is_filled},NOT({entered.by_mass}),{mass}/{stowage}<={room})"
    return f"OR({stowage}+0>{widest},AND({stowage}>=1/{widest},{stowage}<{closest},{fits_if_density}))"


def hold_faults(entered: Entered, load: WeightCells, level: str, stowage: str, is_grain: str) -> list[Fault]:
    """The faults of one stage, with the most telling first. The other cells are of the cargo as it is taken."""
    entry, by_mass, is_filled = entered.entry, entered.by_mass, entered.is_filled
    filling, mass, no_centre = entry.filling.entry, entered.mass_entry, missing(load.lcg)
    has_stowage = f"LEN({entry.stowage.cell})>0"
    is_loaded = f"AND(ISNUMBER({entered.filling}),NOT({entered.is_empty}))"
    is_slack = f"AND({is_loaded},NOT({is_filled}))"
    is_implied = f"AND(NOT({has_stowage}),{is_loaded},ISNUMBER({entered.implied}))"
    is_unlike = f"ABS({entered.implied}/{entered.closest}-1)>{_MOST_OFF_STOWAGE}"
    too_high = f"AND({entered.is_taken_as(Filling.SECURED)},{level}+0>{entry.row.value(securable_to)})"
    faults = [
        (filling, missing(entry.filling.position), "not_valid"),
        (mass, f"AND({by_mass},{missing(entered.mass)})", "not_valid"),
        (mass, f"AND({entry.filling.position}=1,{entered.mass}+0>0)", "mass_beside_empty"),
        (filling, f"AND({is_filled},{no_centre})", "no_such_filling"),
        (entry.unit.entry, f"AND({is_loaded},{has_stowage},{missing(entry.unit.position)})", "not_valid"),
        (entry.stowage, f"AND({is_implied},{missing(entered.closest)})", "nothing_to_compare"),
        (filling, f"AND({is_implied},{is_unlike})", "unlike_other_holds"),
        (entry.stowage, f"AND({is_loaded},{missing(entered.stowage)})", "not_valid"),
        (mass, f"AND({is_loaded},{_is_overfilled(entered)})", "more_than_fits"),
        (mass, f"AND({is_slack},NOT({by_mass}),LEN({entry.ullage.cell})=0)", "no_quantity"),
        (mass, f"AND({is_slack},ISNUMBER({entered.volume}),{no_centre})", "beyond_table"),
        (entry.stowage, f"AND({is_loaded},{missing(stowage)})", "unlikely_stowage"),
        (entry.stowage, f"AND({is_grain},{_no_grain_stows_so(entered, load.mass, stowage)})", "unlike_grain"),
        (filling, too_high, "too_high_to_secure"),
    ]
    return [Fault(at, condition, Text(f"fault.{key}")) for at, condition, key in faults]

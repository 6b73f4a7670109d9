"""The bulk cargo in one hold, from a condition's entries: its mass, its centre, and how it shifts if it is grain."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import floats
from manualgen.rules import grain_shift
from manualgen.ship.condition import Cargo, Ends, Filling
from manualgen.spaces.hold_capacity import (
    HoldCapacity,
    least_slack_moment,
    securable_to,
    why_ends_are_trimmed,
)
from manualgen.spaces.shaped_hold import ShapedHold

# A mass rounded to the tonne may be this much over the capacity that it was taken from.
HOLD_ROUNDING = 0.5
# Booklets round capacities, densities and stowage factors, so a space may be given this share more than it holds.
MOST_OVERFILL = 0.005


class EntryError(InputError):
    """A fault in one entry of a condition, to which `deadweight` adds the condition's place."""


@dataclass(frozen=True)
class GrainMoment:
    """How the grain in a hold shifts."""

    # In m4, without the factor.
    volumetric_moment: float
    factor: float
    # In m3/t, of the cargo that shifts.
    stowage_factor: float
    # If so, the moment is that with no void in the hatch cover, and the true one may be greater.
    lacks_cover_void: bool = False

    @property
    def moment(self) -> float:
        """The heeling moment, in t m."""
        return grain_shift.heeling_moment(self.volumetric_moment, self.factor, self.stowage_factor)


@dataclass(frozen=True)
class Stow:
    """All the bulk cargo in a hold, in t, m3 and m."""

    filling: Filling
    mass: float
    volume: float
    lcg: float
    vcg: float
    # Of its surface, above the baseline.
    level: float
    # In m3/t. It is less than the entry's if more was entered than fits.
    stowage_factor: float
    # None if it is not grain.
    shift: GrainMoment | None


def stow(hold: HoldCapacity, cargo: Cargo) -> Stow:
    """The mass, centre and shift of one entry, alone in its hold. Raises EntryError if it cannot be stowed so.

        mass = volume / stowage factor

    A filled hold gives the volume, and so the mass. A partly filled one is given by its mass or by its ullage, and
    has the centre of the cargo under a level surface, or with its ends untrimmed. The factor on the grain moment is
    1.00 for a filled hold, 1.06 if its VCG allows for the voids, and 1.12 for a partly filled one (Grain Code B 1.3
    and B 1.5).
    """
    found = _filled(hold, cargo) if cargo.filled else _partly_filled(hold, cargo)
    if math.isnan(found.lcg):
        raise EntryError(
            f'hold "{cargo.hold}": its approved table needs an "lcg" column, or "aft" and "fore".'
        )
    return found if cargo.grain else replace(found, filling=Filling.BULK, shift=None)


def _filled(hold: HoldCapacity, cargo: Cargo) -> Stow:
    top, stowage_factor = hold.levels[1], cargo.stowage_factor
    if not cargo.grain and cargo.filled == Ends.TRIMMED:
        whole = hold.partly_filled(floats(top))
        volume, lcg, vcg = whole.volume[0], whole.lcg[0], whole.vcg[0]
        return Stow(Filling.BULK, volume / stowage_factor, volume, lcg, vcg, top, stowage_factor, None)
    if cargo.filled not in hold.fillings:
        why = (
            "is not specially suitable (Grain Code A 2.7)"
            if hold.fillings
            else 'has no "hatch" or approved filled values'
        )
        raise EntryError(f'hold "{cargo.hold}": it cannot be filled with {cargo.filled} ends, as it {why}.')
    filled = hold.fillings[cargo.filled]
    vcg, factor = filled.vcg, filled.factor
    if cargo.allow_for_voids and not math.isnan(filled.vcg_with_voids):
        vcg, factor = filled.vcg_with_voids, grain_shift.FACTOR_VOIDS_ALLOWED_FOR
    shift = GrainMoment(filled.least_moment, factor, stowage_factor, filled.lacks_cover_void)
    mass = filled.volume / stowage_factor
    return Stow(Filling(cargo.filled), mass, filled.volume, filled.lcg, vcg, top, stowage_factor, shift)


def _level(hold: HoldCapacity, cargo: Cargo, span: tuple[float, float]) -> tuple[float, float]:
    """The level of a slack hold's surface in m above the baseline, and the stowage factor at which the cargo fits.

    `span` is the least and the greatest level.
    """
    if cargo.mass is None:
        level = hold.levels[1] - (cargo.ullage or 0)
        if not span[0] - 1e-9 <= level <= span[1] + 1e-9:
            raise EntryError(
                f'hold "{cargo.hold}": the ullage is {max(span[0] - level, level - span[1]):.3f} m outside its table.'
            )
        return level, cargo.stowage_factor
    volume = cargo.mass * cargo.stowage_factor
    untrimmed = cargo.ends == Ends.UNTRIMMED
    levels = np.linspace(*span, 25) if untrimmed else floats(span[1])
    if untrimmed:
        levels = np.union1d(levels, np.clip(hold.feeding_levels, *span))
    volumes = hold.with_untrimmed_ends(levels).volume if untrimmed else floats(hold.capacity)
    room = volumes[-1] / cargo.stowage_factor
    excess = cargo.mass - room
    if round(excess - max(HOLD_ROUNDING, MOST_OVERFILL * room), 3) > 0:
        raise EntryError(
            f'hold "{cargo.hold}": overfilled by {excess:.1f} t, or {volume - volumes[-1]:.1f} m3; it takes '
            f"{room:.1f} t at {cargo.stowage_factor:.3f} m3/t."
        )
    if untrimmed and volume < volumes[0] - 0.01:
        raise EntryError(
            f'hold "{cargo.hold}": with untrimmed ends the grain must reach the hatch end beam, and it is '
            f"{(volumes[0] - volume) / cargo.stowage_factor:.1f} t short."
        )
    level = float(np.interp(volume, volumes, levels)) if untrimmed else hold.level_of(volume)
    # If it is all in the hold, it stows closer than was entered: it presses harder, and has a greater moment.
    return level, float(volumes[-1] / cargo.mass) if excess > HOLD_ROUNDING else cargo.stowage_factor


def _slack_shift(hold: HoldCapacity, ends: Ends, level: float, of_surface: GrainMoment) -> GrainMoment:
    """The shift of a free surface, or that of the filled hold where that is the greater."""
    from_level, least = least_slack_moment(hold, ends)
    if level < from_level:
        return of_surface
    lacks_cover_void = math.isnan(least)
    if lacks_cover_void:
        least = hold.fillings[ends].least_moment
    as_filled = GrainMoment(least, grain_shift.FACTOR_FILLED, of_surface.stowage_factor)
    greater = max(of_surface, as_filled, key=lambda shift: shift.moment)
    return replace(greater, lacks_cover_void=lacks_cover_void)


def _partly_filled(hold: HoldCapacity, cargo: Cargo) -> Stow:
    untrimmed = cargo.ends == Ends.UNTRIMMED
    span = hold.untrimmed_levels if untrimmed else hold.levels
    if span is None:
        raise EntryError(f'hold "{cargo.hold}": {why_ends_are_trimmed(hold)}')
    if untrimmed and cargo.secured:
        raise EntryError(
            f'hold "{cargo.hold}": a surface can be secured only when it is levelled throughout.'
        )
    if cargo.mass == 0:
        no_shift = GrainMoment(0, 1, cargo.stowage_factor)
        return Stow(Filling.PARTLY, 0, 0, 0, 0, span[0], cargo.stowage_factor, no_shift)
    level, stowage_factor = _level(hold, cargo, span)
    if cargo.grain and cargo.secured and level > securable_to(hold):
        raise EntryError(
            f'hold "{cargo.hold}": above {securable_to(hold):.3f} m it has voids under the deck, which '
            "securing does not reach."
        )
    if untrimmed:
        contents = hold.with_untrimmed_ends(floats(level))
    elif isinstance(hold, ShapedHold) and not cargo.grain:
        contents = hold.partly_filled_with_bulk(floats(level))
    else:
        contents = hold.partly_filled(floats(level))
    volume = contents.volume[0] if cargo.mass is None else cargo.mass * stowage_factor
    filling = Filling.PARTLY_UNTRIMMED if untrimmed else Filling.PARTLY
    shift = GrainMoment(contents.heeling_moment[0], grain_shift.FACTOR_PARTLY_FILLED, stowage_factor)
    if cargo.secured:
        filling, shift = Filling.SECURED, replace(shift, volumetric_moment=0.0)
    elif cargo.grain:
        shift = _slack_shift(hold, cargo.ends, level, shift)
    lcg, vcg = contents.lcg[0], contents.vcg[0]
    return Stow(filling, volume / stowage_factor, volume, lcg, vcg, level, stowage_factor, shift)


def by_hold(entries: Sequence[Cargo]) -> dict[str, tuple[Cargo, ...]]:
    """The entries that put something in each hold, in their order."""
    loaded = [entry for entry in entries if entry.mass != 0]
    holds = dict.fromkeys(entry.hold for entry in loaded)
    return {hold: tuple(entry for entry in loaded if entry.hold == hold) for hold in holds}

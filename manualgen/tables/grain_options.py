"""The optional grain rules: the withdrawn coastal rule, and the least GM without a document of authorization."""

import numpy as np

from manualgen.base.errors import InputError, MissingInput, suggest
from manualgen.base.numeric import floats, multiples
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.inputs.plausibility.space_slips import refuse_slips
from manualgen.rules import coastal_grain, grain_without_authorization
from manualgen.ship.condition import Ends
from manualgen.ship.description import WithoutAuthorization
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.waterlines import at_drafts
from manualgen.spaces.hold_capacity import hold_capacities
from manualgen.spaces.shaped_hold import ShapedHold
from manualgen.tables.axes import Axes, round_displacements
from manualgen.tables.glossary import axis, numbers, words


def _shaped_hold(ship: Ship, name: str, purpose: str) -> ShapedHold:
    capacity = hold_capacities(ship).get(name)
    if not isinstance(capacity, ShapedHold):
        hint = "" if capacity else f" {suggest(name, hold_capacities(ship))}"
        raise InputError(f'{ship.file}: {purpose} needs the shape of hold "{name}".{hint}')
    return capacity


@once_per_ship
def coastal_moments(ship: Ship, axes: Axes) -> Table:
    """Each hold's volumetric heeling moment in m4 when partly filled, by the coastal rule."""
    refuse_slips(ship, ship.holds)
    holds = [_shaped_hold(ship, name, "the coastal rule") for name in hold_capacities(ship)]
    sizes = [(float(np.ptp(hold.hold.shape.x)), hold.breadth) for hold in holds]
    return Table(
        "coastal-moments",
        (
            words("hold", [hold.hold.name for hold in holds]),
            numbers("length", [length for length, _ in sizes]),
            numbers("breadth", [breadth for _, breadth in sizes]),
            numbers("heeling_moment", [coastal_grain.slack_moment(*size) for size in sizes], "up"),
        ),
        axes=("hold",),
        warnings=(Text("warning.coastal_withdrawn"),),
    )


def _displacements(ship: Ship, axes: Axes) -> np.ndarray:
    asked = axes.displacement or ship.description.ranges.displacement
    if asked and min(asked) <= 0:
        raise InputError(f"Displacement {min(asked):g} is not above zero.")
    return np.unique(asked) if asked else round_displacements(ship, 0.0, ())


@once_per_ship
def coastal_allowable_moments(ship: Ship, axes: Axes) -> Table:
    """The allowable heeling moment in t m by the coastal rule, by displacement (t) and GM (m)."""
    displacement, gm = (
        grid.ravel()
        for grid in np.meshgrid(_displacements(ship, axes), multiples(0.3, 3, 0.3), indexing="ij")
    )
    columns = axis("displacement", displacement), axis("initial_gm", gm)
    moment = numbers(
        "allowable_moment", coastal_grain.allowable_moment(displacement, gm), name_in_csv="moment"
    )
    return Table(
        "coastal-allowable-moments",
        (*columns, moment),
        axes=("displacement", "initial_gm"),
        across="initial_gm",
        warnings=(Text("warning.coastal_withdrawn"),),
    )


def _eligible_holds(ship: Ship, settings: WithoutAuthorization) -> list[ShapedHold]:
    """The filled holds. Raises InputError unless they meet Grain Code A 9.1.2 to A 9.1.4."""
    place = f"{ship.file}, grain.without_authorization"
    if not grain_without_authorization.is_secured(settings.hatches_secured, settings.slack_surfaces_secured):
        raise InputError(
            f"{place}: A 9 holds only with the hatches secured and every slack surface levelled and secured."
        )
    holds = [_shaped_hold(ship, name, "A 9") for name in dict.fromkeys(settings.filled_holds)]
    for shaped in holds:
        hold = shaped.hold
        (aft, _, _), (fore, _, deck) = hold.shape.body.bounds
        if not hold.hatch:
            raise InputError(f'{place}: hold "{hold.name}" needs its "hatch", for the void depth.')
        # A saucer takes the division's place in the hatchway only.
        top = deck if hold.name in settings.saucers else shaped.levels[1]
        if hold.reaches_coaming:
            # The division's depth is measured from the deck line, which such a shape does not show.
            deck = min(deck, ship.particulars.depth)
        depth = grain_without_authorization.division_depth(shaped.breadth)
        hatch_is_full_length = sum(hatch.fore - hatch.aft for hatch in hold.hatch) >= fore - aft - 1e-3
        divided = any(
            grain_without_authorization.division_suffices(each, aft, fore, deck - depth, top)
            for each in hold.all_divisions
        )
        if not (divided or (hatch_is_full_length and hold.name in settings.saucers)):
            raise InputError(
                f'{place}: A 9 needs a centreline division in hold "{hold.name}" for its full length, from '
                f"{top:.3f} m down to {deck - depth:.3f} m above the baseline."
            )
    return holds


def _void_depth(ship: Ship, holds: list[ShapedHold]) -> float:
    """Vd in m where the file gives none. Raises MissingInput if it rests on a cover void that is not given."""
    for hold in holds:
        if hold.lacks_cover_void:
            raise MissingInput(
                f'{ship.file}, holds["{hold.hold.name}"].hatch: the void depth of A 9 needs "cover_void". Give it, '
                '0 if the cover has none; or give "void_depth" in grain.without_authorization.'
            )
    strips = [shift.strip for hold in holds for shift in hold.workings[Ends.TRIMMED]]
    depths = [zone.depth for strip in strips for zone in strip.zones]
    return grain_without_authorization.worst_void(depths, ship.particulars.breadth)


@once_per_ship
def least_gm_without_authorization(ship: Ship, axes: Axes) -> Table:
    """The least GM in m under Grain Code A 9, by displacement (t) and stowage factor (m3/t).

    A cell is empty where the filled holds would take more than a third of the deadweight.
    """
    refuse_slips(ship, ship.holds if ship.description.grain.without_authorization else ())
    grain = ship.description.grain
    if grain.without_authorization is None:
        raise MissingInput(f'{ship.file}, [grain]: "without_authorization" is needed and not given.')
    holds = _eligible_holds(ship, grain.without_authorization)
    void = grain.without_authorization.void_depth or _void_depth(ship, holds)
    length = sum(float(np.ptp(hold.hold.shape.x)) for hold in holds)
    particulars = ship.particulars
    deadweight = at_drafts(ship, 0.0, particulars.summer_draft).displacement[0] - particulars.lightship.mass
    most = grain_without_authorization.most_grain(deadweight)
    volume = sum(hold.capacity for hold in holds)
    if volume / max(grain.stowage_factors) > most:
        raise InputError(
            f"{ship.file}, grain.without_authorization: the filled holds take at least "
            f"{volume / max(grain.stowage_factors):.0f} t, and A 9 allows a third of the deadweight, {most:.0f} t."
        )
    grids = np.meshgrid(_displacements(ship, axes), np.unique(floats(grain.stowage_factors)), indexing="ij")
    displacement, stowage = (grid.ravel() for grid in grids)
    gm = grain_without_authorization.least_gm(length, particulars.breadth, void, stowage, displacement)
    names = tuple(hold.hold.name for hold in holds)
    return Table(
        "grain-min-gm",
        (
            axis("displacement", displacement),
            axis("stowage_factor", stowage),
            numbers("min_gm", np.where(volume / stowage <= most, gm, np.nan), "up"),
        ),
        axes=("displacement", "stowage_factor"),
        across="stowage_factor",
        notes=(
            Text(
                "note.without_authorization",
                names=names,
                length=length,
                breadth=particulars.breadth,
                void=void,
                most=most,
            ),
        ),
    )

"""The limits that a planned step must keep all the way through, as the quick model sees them."""

from typing import NamedTuple

import numpy as np

from manualgen.base.numeric import Array, Mask, floats
from manualgen.content.text import Text
from manualgen.loading.floating import MOST_TRIM_ON_LEVEL_TABLES
from manualgen.planning.sequences.berth import depth_for_keel, hatch_tops, most_draft, most_trim
from manualgen.planning.sequences.quick_model import QuickModel
from manualgen.planning.sequences.steps import FIRST_TONNES, OUT_OF_STEP, load_line_of
from manualgen.planning.sequences.worked_steps import Job
from manualgen.rules import intact
from manualgen.rules.load_line import seasonal_drafts
from manualgen.ship.input_tables import CROSS_CURVES, HYDROSTATICS
from manualgen.ship.ship import Ship

# The points within a step at which it is checked. Each row is the share of the cargo that is worked, and the share of
# the pumping that is done. The last row is the end of the step.
PLACES = floats(
    [
        *(
            (min(max(cargo, FIRST_TONNES), 1 - FIRST_TONNES), pumps)
            for cargo, pumps in ((0, 0), *OUT_OF_STEP, (1, 1))
        ),
        (1, 1),
    ]
)
# The margins that a plan keeps for the model's errors: as a share of her length on trim and drafts, in m on GM,
# and as shares of the limits on shear, bending and hold mass.
_DRAFT_MARGIN = 2e-4
_GM_MARGIN = 0.02
_LOAD_MARGINS = (0.03, 0.03, 0.005)


class Trial(NamedTuple):
    """The quick model's estimates for several steps."""

    # The drafts in m, with shape (PLACES, steps).
    aft: Array
    fore: Array
    # For each step: the greatest share used of the limit on shear or bending, and on hold mass.
    girder: Array
    hold_mass: Array
    # For each step, her list at its end in degrees, beyond that of the start and end conditions.
    list_angle: Array
    # Shape (steps, `StepLimits.labels`): how far each limit is exceeded, as a multiple of its usual margin. It is
    # zero or negative where the limit is kept.
    excess: Array


def _trim_range(ship: Ship, job: Job) -> tuple[float, float]:
    """The least and the greatest stern trim in m, within the sequence's limit and her tables."""
    most = most_trim(ship, job.given)
    least = -most
    sign = ship.description.conventions.stern_sign
    for source in (ship.table(table) for table in (HYDROSTATICS, CROSS_CURVES) if ship.has(table)):
        reach = MOST_TRIM_ON_LEVEL_TABLES * ship.particulars.length_bp
        tabulated = [sign * trim for trim in source.trims] or [-reach, reach]
        least, most = max(least, min(tabulated)), min(most, max(tabulated))
    return least, most


def _load_line_draft(model: QuickModel, job: Job) -> float:
    """The draft amidships in m, in the berth's water, at which the ship will be at its load line in sea water."""
    ship, hull = model.ship, model.hull
    marks = seasonal_drafts(ship.particulars.summer_draft, ship.particulars.length_bp)
    drafts = hull.floating[:, :, :2].mean(axis=(1, 2))
    mark = marks[load_line_of(ship, job.start, job.end)]
    at_sea = np.interp(mark, drafts, hull.masses) * ship.density / job.start.floating.density
    return max(mark, float(np.interp(at_sea, hull.masses, drafts)))


class StepLimits:
    """The limits that each step must keep, each tightened by `caution` times its usual margin."""

    def __init__(self, model: QuickModel, job: Job, caution: float) -> None:
        self.model = model
        ship, given = model.ship, job.given
        self._length = ship.particulars.length_bp
        self._tops = [floats(hatch_tops(ship, given, hold)).reshape(-1, 2) for hold in model.holds]
        self._most_air_draft = given.max_air_draft
        least_trim, greatest_trim = _trim_range(ship, job)
        margin = _DRAFT_MARGIN * self._length
        depth_decides = depth_for_keel(given) < (given.max_draft or np.inf)
        # Each row is the limit's name, its value and its margin, in the order of `_measures`. All are maxima, so a
        # minimum is written with a minus sign.
        rows = [
            ("criterion.trim", greatest_trim, 2 * margin),
            ("criterion.trim", -least_trim, 2 * margin),
            (
                "criterion.under_keel_clearance" if depth_decides else "criterion.berth_draft",
                most_draft(ship, given),
                margin,
            ),
            ("criterion.load_line", _load_line_draft(model, job), margin / 4),
            ("sequence.range_of_tables", -model.hull.masses[0], 0.005 * model.hull.masses[-1]),
            ("criterion.sequence_gm", -max(given.min_gm, intact.LEAST_GM), _GM_MARGIN),
            ("criterion.shear", 1, _LOAD_MARGINS[0]),
            ("criterion.bending", 1, _LOAD_MARGINS[1]),
            ("criterion.hold_mass", 1, _LOAD_MARGINS[2]),
        ]
        self.labels = [*(Text(key) for key, _, _ in rows), Text("criterion.air_draft")]
        self._margins = floats([row[2] for row in rows])
        self._air_margin = caution * margin
        ends = np.array([model.start, model.end])
        at_ends = self._measures(ends, np.zeros(ends.shape, dtype=bool))[0].max(axis=0)
        # She must be able to leave her start and reach her end, however near a limit they lie.
        drawn_in = floats([row[1] for row in rows]) - caution * self._margins
        self._most = np.maximum(drawn_in, at_ends + 0.1 * self._margins)
        # In m.
        self.trims = -float(self._most[1]), float(self._most[0])
        self.deepest = float(self._most[2])

    def _measures(self, masses: Array, is_pumped: Mask) -> tuple[Array, Array, Array]:
        """The value that is held to each limit, of shape (states, limits); and the drafts aft and forward in m."""
        cell = self.model.cell(masses)
        aft, fore, gm = self.model.floating(masses, cell, is_pumped).T
        attitude = (
            aft - fore,
            fore - aft,
            np.maximum(aft, fore),
            (aft + fore) / 2,
            -self.model.mass(masses),
            -gm,
        )
        return np.column_stack([*attitude, self.model.usage(masses, cell, aft, fore)]), aft, fore

    def air_draft_excess(self, worked: Mask, aft: Array, fore: Array) -> Array:
        """How far the hatches being worked stand above the limit, in m. The last axis of `worked` is the hold."""
        excess = np.full(aft.shape, -1.0)
        if self._most_air_draft:
            for hold, tops in enumerate(self._tops):
                for x, z in tops:
                    above = (
                        z - aft - (fore - aft) * x / self._length - self._most_air_draft + self._air_margin
                    )
                    excess = np.where(worked[..., hold], np.maximum(excess, above), excess)
        return excess

    def tried(self, before: Array, after: Array) -> Trial:
        """The estimates at each of PLACES, for steps between these masses in t. Both have shape (steps, spaces)."""
        model = self.model
        change = after - before
        is_hold = np.arange(change.shape[1]) < len(model.holds)
        shares = np.where(is_hold, PLACES[:, :1], PLACES[:, 1:])
        states = (before + shares[:, None] * change).reshape(-1, change.shape[1])
        measures, aft, fore = self._measures(states, np.tile(change != 0, (len(PLACES), 1)))
        aft, fore = aft.reshape(len(PLACES), -1), fore.reshape(len(PLACES), -1)
        worst = measures.reshape(*aft.shape, -1).max(axis=0)
        air = self.air_draft_excess(change != 0, aft, fore).max(axis=0) / (_DRAFT_MARGIN * self._length)
        excess = np.column_stack([(worst - self._most) / self._margins, air])
        *_, less_gm, shear, bending, hold_mass = worst.T
        heeling = np.abs((after - model.start) @ model.tcg) - abs((model.end - model.start) @ model.tcg)
        list_angle = np.degrees(heeling.clip(0) / model.mass(after) / (-less_gm).clip(0.1))
        return Trial(aft, fore, np.maximum(shear, bending), hold_mass, list_angle, excess)

"""Still-water shear and bending, worked as `loading.strength` works them.

Positions x are in m forward of the aft perpendicular. The working is in t and t m until its last columns.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from manualgen.base.numeric import GRAVITY, Array
from manualgen.content.text import Text
from manualgen.limits.girder_limits import girder_limits, limits_for
from manualgen.loading.strength import section_areas
from manualgen.loading.weight_curve import lightship_weights, spread, stations, summed
from manualgen.office.kit.formulas import NONE, Bracket, Working, clamped
from manualgen.office.kit.grid import Grids, WorkingColumn, WorkingGrid
from manualgen.office.model.floating import Floating
from manualgen.office.model.on_board import OnBoard
from manualgen.office.model.placing import numbered_positions
from manualgen.office.model.shear_correction import ShearCorrection
from manualgen.office.model.spread import BESIDE, Spread
from manualgen.ship.girder import LIMITS, StrengthCase
from manualgen.ship.ship import Ship
from manualgen.spaces.tank_capacity import tank_capacities

CASES = (StrengthCase.SEA, StrengthCase.HARBOUR)
# For each load, the names of its positive and its negative limit.
LIMITS_OF = {"shear": ("shear_positive", "shear_negative"), "bending": ("hogging", "sagging")}
# Beside the bulkheads and the frames with limits, the loads are found at this many even steps.
_STEPS = 80
_DRAFT_STEPS = 48
# As a share of its limit: how much shear the lightship may add between two positions.
_MOST_SHEAR_MISSED = 0.002
# In m. If the last step of Newton's method moves an end of the waterline further, the loads are not given.
_MOST_LAST_STEP = 0.5


@dataclass(frozen=True)
class Positions:
    """A grid with a row for each of some positions along the ship."""

    grid: WorkingGrid
    # A cell for each row, and the range of them all.
    x: list[str]
    all_x: str
    # By "shear" and "bending": the mass in t of the other weights aft of each position, and its moment in t m.
    of_weights: dict[str, WorkingColumn]


@dataclass(frozen=True)
class Waterline:
    """Cells with the draft amidships in m, and with its rise for each metre forward."""

    draft: str
    slope: str

    def at(self, lever: str) -> str:
        """An expression for the draft so far forward of amidships."""
        return f"({self.draft}+{self.slope}*{lever})"

    def moved(
        self, working: Working, waterplane: Sequence[str], short: Sequence[str]
    ) -> tuple["Waterline", "Waterline"]:
        """One step of Newton's method: the better waterline, and the change that led to it.

        `waterplane` has cells with its area and its first and second moments about amidships, and `short` with the
        volume and the moment that are lacking.
        """
        (whole, first, second), (volume, moment) = waterplane, short
        determinant = f"({whole}*{second}-{first}*{first})"
        sinkage = working.let("sinkage", f"({volume}*{second}-{moment}*{first})/{determinant}")
        tilt = working.let("tilt", f"({moment}*{whole}-{volume}*{first})/{determinant}")
        better = Waterline(
            working.let("draft", f"{self.draft}+{sinkage}"), working.let("slope", f"{self.slope}+{tilt}")
        )
        return better, Waterline(sinkage, tilt)


@dataclass(frozen=True)
class LoadParts:
    """What the loads of one stage in one water are made of, for the working with a hold flooded."""

    items: Spread
    # The table's positions, the ends of the other weights, and where each of those ends lies in the table.
    steps: Positions
    ends: Positions
    between: Sequence[Bracket]
    waterline: Waterline
    # NONE if the ship finds no waterline.
    density: str
    # By "shear" and "bending", in t and t m: the loads of all but the other weights, at the table's positions.
    without_weights: dict[str, WorkingColumn]


@dataclass(frozen=True)
class Loads:
    """Shear in kN and bending in kN m at each of the table's positions. Each is by the name "shear" or "bending"."""

    values: dict[str, WorkingColumn]
    # Empty if the ship has no limits. The limit is that for the sign of the load.
    limits: dict[str, WorkingColumn]
    percents: dict[str, WorkingColumn]
    # Cells with the greatest percent, there or at the end of any weight.
    greatest: dict[str, str]
    parts: LoadParts


def _with_lightship_corners(ship: Ship, x: Array) -> Array:
    """Shear may peak at the end of a heavy part of the lightship. This adds such ends as the positions miss."""
    light = lightship_weights(ship)
    fine = np.union1d(x, np.round([light.aft, light.fore], 3))
    mass = spread(light.mass, (light.aft + light.fore) / 2, light.aft, light.fore, fine)[0]
    limits = [each.at(name, fine) for each in girder_limits(ship).values() for name in LIMITS_OF["shear"]]
    least = np.fmin.reduce(np.abs([np.full(len(fine), np.inf), *limits]))
    most_missed = np.maximum(_MOST_SHEAR_MISSED * least / GRAVITY, 1)
    while (missed := np.abs(np.interp(fine, x, np.interp(x, fine, mass)) - mass) / most_missed).max() > 1:
        x = np.union1d(x, fine[missed.argmax()])
    return x


def _positions(ship: Ship) -> Array:
    """The loads have corners at the ends of the compartments and tanks, and corrected shear steps at a bulkhead."""
    every = stations(ship)
    length = ship.particulars.length_bp
    footings = [each.stowed for each in ship.description.bulkheads if each.stowed]
    footings += numbered_positions(ship).values() if ship.description.bulkheads else ()
    # A movable bulkhead with no thickness is a point load.
    points = [each.aft for each in footings if each.aft == each.fore]
    bulkheads = np.array([*(end for hold in ship.holds if hold.extent for end in hold.extent), *points])
    corners = [every[0], every[-1], *(end for tank in tank_capacities(ship).values() for end in tank.extent)]
    corners += [face for each in footings for face in (each.aft, each.fore)]
    corners += [x for limits in girder_limits(ship).values() for x in limits.x]
    even = np.arange(np.ceil(every[0] / length * _STEPS), every[-1] / length * _STEPS) * length / _STEPS
    x = _with_lightship_corners(ship, np.unique(np.round([*corners, *even], 3)))
    x = x[np.abs(x[:, None] - bulkheads).min(axis=1, initial=np.inf) > 0.001]
    return np.unique(np.round([*x, *(bulkheads - BESIDE), *(bulkheads + BESIDE)], 6))


class GirderTables:
    """Writes the tables of lightship, permissible loads and buoyancy along the ship, and works the loads from them."""

    def __init__(self, ship: Ship, grids: Grids) -> None:
        self.ship, self.grids = ship, grids
        self.x = x = _positions(ship)
        light = lightship_weights(ship)
        mass, moment = spread(light.mass, (light.aft + light.fore) / 2, light.aft, light.fore, x)
        # Each row stands for the stretch from the row before.
        step = np.diff(x, prepend=x[0])
        columns = {
            "x": x,
            "as written": ship.x_as_written(x),
            "stretch": step,
            "its middle, from amidships": x - step / 2 - ship.particulars.length_bp / 2,
            "lightship aft": mass,
            "its moment": moment,
        }
        for case in StrengthCase:
            limits = limits_for(ship, case)
            for name in LIMITS:
                columns[f"{case} {name}"] = limits.at(name, x) if limits else np.full(len(x), np.nan)
        self.has_limits = any(limits_for(ship, case) for case in CASES)
        working = grids.working
        rows = np.column_stack(list(columns.values())).round(6).tolist()
        self.table = working.table(
            Text("office.girder"), list(columns), list(columns), rows, [3] * len(columns)
        )

        bonjean = ship.bonjean
        self.drafts = drafts = np.linspace(bonjean.drafts[0], bonjean.drafts[-1], _DRAFT_STEPS + 1).round(6)
        fine = np.union1d(x, stations(ship))
        aft_of = summed(fine, section_areas(bonjean, fine, drafts[:, None] + 0 * fine))[0][
            :, np.searchsorted(fine, x)
        ]
        volumes = np.column_stack([x, np.diff(aft_of, prepend=0).T]).round(4).tolist()
        names: list[str | float] = ["x", *drafts.tolist()]
        self.volumes = working.table(Text("office.buoyancy"), names, names, volumes, [3] * len(names))

    def _newton_step(
        self, grid: WorkingGrid, start: Waterline, volume: str, moment: str
    ) -> tuple[Waterline, list[str], str]:
        """A better waterline for a volume and its moment about amidships.

        With it come each stretch's volume there, and how far the step has moved an end of the waterline.
        """
        working, table = grid.working, self.table
        middles = [table.cell("its middle, from amidships", row) for row in grid.rows]
        lowest, spacing = self.drafts[0], (self.drafts[-1] - self.drafts[0]) / _DRAFT_STEPS
        place = grid.add(
            "draft, in columns",
            (
                clamped(
                    f"1+({start.draft}+{start.slope}*{middle}-({lowest}))/{spacing:.8f}", 1, _DRAFT_STEPS + 1
                )
                for middle in middles
            ),
        )
        below = [f"INDEX({self.volumes.body_row(row)},1,INT({place[row]}))" for row in grid.rows]
        above = [f"INDEX({self.volumes.body_row(row)},1,INT({place[row]})+1)" for row in grid.rows]
        area = grid.add(
            "waterplane",
            (
                f"IF(OR({place[row]}+0=1,{place[row]}>={_DRAFT_STEPS + 1}),0,({above[row]}-{below[row]})/{spacing:.8f})"
                for row in grid.rows
            ),
        )
        found = grid.add(
            "volume", (f"{below[row]}+{area[row]}*MOD({place[row]},1)*{spacing:.8f}" for row in grid.rows)
        )
        levers = table.column("its middle, from amidships")
        waterplane = [
            working.let("waterplane", f"SUMPRODUCT({','.join([area.all, *[levers] * power])})")
            for power in range(3)
        ]
        short = [
            working.let("volume short", f"{volume}-SUM({found.all})"),
            working.let("moment short", f"{moment}-SUMPRODUCT({found.all},{levers})"),
        ]
        better, change = start.moved(working, waterplane, short)
        volumes = [f"({found[row]}+{area[row]}*{change.at(middles[row])})" for row in grid.rows]
        return (
            better,
            volumes,
            f"ABS({change.draft})+ABS({change.slope})*{self.ship.particulars.length_bp / 2}",
        )

    def is_within_curves(self, waterline: Waterline) -> str:
        """Curves that reach the deck serve any draft, because above it the areas no longer grow."""
        bonjean = self.ship.bonjean
        if bonjean.drafts[-1] >= self.ship.particulars.depth - 0.001:
            return "TRUE"
        levers = bonjean.x[[0, -1]] - self.ship.particulars.length_bp / 2
        ends = ",".join(f"{waterline.draft}+{waterline.slope}*({lever:.4f})" for lever in levers)
        return f"MAX({ends})<={bonjean.drafts[-1]:.4f}"

    def loads(self, stage: OnBoard, waters: Sequence[Floating]) -> list[Loads]:
        """Writes the shear and bending of one stage, in each water.

        At each position, shear is the mass aft of it less the buoyancy aft of it, and bending is their moment.
        """
        grid = self.grids.new("hull girder", len(self.x))
        x = [self.table.cell("x", row) for row in grid.rows]
        items = Spread(stage)
        fixed = self._of_lightship_and_spaces(grid, items, x, stage.space_rows)
        steps = _with_weights(grid, items, x, self.table.column("x"), stage.weight_rows)
        ends = self._ends_of_weights(items, stage.weight_rows)
        between = self._among_positions(ends.grid, ends.x)
        correction = ShearCorrection(self.ship, stage, items, self.x)
        found = []
        for waterline, density, rest in self._less_buoyancy(grid, stage, waters, fixed):
            parts = LoadParts(items, steps, ends, between, waterline, density, rest)
            plain = {
                load: [f"{rest[load][row]}+{steps.of_weights[load][row]}" for row in grid.rows]
                for load in rest
            }
            plain_at_ends = {
                load: [
                    f"{along(rest[load].all, at)}+{ends.of_weights[load][row]}"
                    for row, at in enumerate(between)
                ]
                for load in rest
            }
            corrected = correction.of(self.grids, plain["shear"])
            plain["shear"] = list(map(corrected, x, plain["shear"]))
            plain_at_ends["shear"] = list(map(corrected, ends.x, plain_at_ends["shear"]))
            loads = self._against_limits(grid, stage, parts, plain, None)
            if self.has_limits:
                more = self._against_limits(ends.grid, stage, parts, plain_at_ends, between)
                for load, cell in loads.greatest.items():
                    loads.greatest[load] = grid.working.let(load, f"MAX({cell}+0,{more.greatest[load]}+0)")
            found.append(loads)
        return found

    def _of_lightship_and_spaces(
        self, grid: WorkingGrid, items: Spread, x: Sequence[str], spaces: range
    ) -> dict[str, WorkingColumn]:
        """By "shear" and "bending": the mass of lightship, holds and tanks aft of each position, and its moment."""
        table = self.table
        return {
            "shear": grid.add(
                "lightship, holds and tanks aft",
                (f"{table.cell('lightship aft', row)}+{items.mass_aft(x[row], spaces)}" for row in grid.rows),
            ),
            "bending": grid.add(
                "their moment",
                (f"{table.cell('its moment', row)}+{items.moment_aft(x[row], spaces)}" for row in grid.rows),
            ),
        }

    def _ends_of_weights(self, items: Spread, weights: range) -> Positions:
        """Shear and bending may peak at the ends of the other weights, which can lie anywhere."""
        grid = self.grids.new("hull girder, at the ends of the weights", 2 * len(weights))
        aft, fore = f"{self.x[0]:.6f}", f"{self.x[-1]:.6f}"
        ends = grid.add("x", (clamped(end, aft, fore) for row in weights for end in items.just_outside(row)))
        return _with_weights(grid, items, [ends[row] for row in grid.rows], ends.all, weights)

    def _less_buoyancy(
        self, grid: WorkingGrid, stage: OnBoard, waters: Sequence[Floating], fixed: dict[str, WorkingColumn]
    ) -> Iterator[tuple[Waterline, str, dict[str, WorkingColumn]]]:
        """For each water: the waterline on the Bonjean curves, the density, and `fixed` less the buoyancy."""
        working, length, first = grid.working, self.ship.particulars.length_bp, waters[0]
        waterline = Waterline(
            first.draft, working.let("slope", f"({first.draft_fore}-{first.draft_aft})/{length}")
        )
        for water in waters:
            volume = working.let("volume", f"{stage.total.mass}/{water.density}")
            moment = working.let("its moment", f"{volume}*({stage.total.lcg}-{length / 2})")
            # In the second water the search starts from the waterline in the first, which is close.
            for _ in range(3 if water is first else 1):
                waterline, volumes, last_step = self._newton_step(grid, waterline, volume, moment)
            is_sound = f"AND({last_step}<={_MOST_LAST_STEP},{self.is_within_curves(waterline)})"
            density = working.let("density, if afloat", f"IF({is_sound},{water.density},{NONE})")
            aft = grid.running("volume aft", volumes[1:])
            aft_moment = grid.running(
                "its moment",
                (f"({aft[row - 1]}+{aft[row]})/2*{self.table.cell('stretch', row)}" for row in grid.rows[1:]),
            )
            rest = {
                load: grid.add(
                    f"{load}, without the weights",
                    (f"{fixed[load][row]}-{density}*{buoyancy[row]}" for row in grid.rows),
                )
                for load, buoyancy in (("shear", aft), ("bending", aft_moment))
            }
            yield waterline, density, rest

    def _among_positions(self, grid: WorkingGrid, x: Sequence[str]) -> list[Bracket]:
        axis = self.table.column("x")
        lower = grid.add("row", (f"MIN(MATCH({each},{axis},1),{len(self.x) - 1})" for each in x))
        share = grid.add(
            "share",
            (
                f"({each}-INDEX({axis},{lower[row]}))/INDEX({self.table.column('stretch')},{lower[row]}+1)"
                for row, each in enumerate(x)
            ),
        )
        return [Bracket(lower[row], f"{lower[row]}+1", share[row]) for row in grid.rows]

    def _against_limits(
        self,
        grid: WorkingGrid,
        stage: OnBoard,
        parts: LoadParts,
        in_tonnes: dict[str, list[str]],
        between: Sequence[Bracket] | None,
    ) -> Loads:
        """The rows are the table's own positions, or else lie `between` them."""
        table = self.table
        loads = Loads({}, {}, {}, {}, parts)

        def limit(name: str, row: int) -> str:
            by_case = [
                along(table.column(f"{case} {name}"), between[row])
                if between
                else table.cell(f"{case} {name}", row)
                for case in CASES
            ]
            return f"IF({stage.where.is_at_sea},{','.join(by_case)})"

        for load, names in LIMITS_OF.items():
            values = loads.values[load] = grid.add(load, (f"{GRAVITY}*({each})" for each in in_tonnes[load]))
            if not self.has_limits:
                continue
            limits = loads.limits[load] = grid.add(
                "limit",
                (
                    f"IF({values[row]}+0>=0,{limit(names[0], row)},{limit(names[1], row)})"
                    for row in grid.rows
                ),
            )
            # Limits may taper to nothing at the ends, where the loads are only noise. They count as 1 kN or kN m.
            percents = loads.percents[load] = grid.add(
                "percent", (f"100*ABS({values[row]})/MAX(ABS({limits[row]}),1)" for row in grid.rows)
            )
            loads.greatest[load] = grid.working.let(
                load, f"IF(COUNT({percents.all})={percents.rows},MAX({percents.all}),{NONE})"
            )
        return loads


def _with_weights(grid: WorkingGrid, items: Spread, x: list[str], all_x: str, weights: range) -> Positions:
    of_weights = {
        "shear": grid.add("other weights aft", (items.mass_aft(each, weights) for each in x)),
        "bending": grid.add("their moment", (items.moment_aft(each, weights) for each in x)),
    }
    return Positions(grid, x, all_x, of_weights)


def along(values: str, at: Bracket) -> str:
    """An expression that interpolates linearly in the range `values`."""
    return f"(INDEX({values},{at.lower})*(1-{at.share})+INDEX({values},{at.upper})*{at.share})"

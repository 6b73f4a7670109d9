"""What the flooding of each hold adds to the shear and the bending, as `loading.flooded_strength` floods it.

The ship is floated anew, slice by slice. The load that a slice gains is the sea that comes into it, less the ballast
that runs out of it, less the buoyancy that it gains. Loads are in t and t m.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from manualgen.office.kit.formulas import added, clamped
from manualgen.office.kit.grid import WorkingColumn, WorkingGrid
from manualgen.office.model.girder import GirderTables, LoadParts, Waterline
from manualgen.office.model.hold_cells import HoldCells, rows_of
from manualgen.office.model.on_board import OnBoard
from manualgen.office.model.permeability import PermeabilityEntry, permeabilities
from manualgen.office.model.slices import floor_and_deck, slice_ends, sliced
from manualgen.rules.hull_girder import EMPTY_PERMEABILITY, STEEL_DENSITY
from manualgen.spaces.hold_capacity import HoldCapacity

_NEWTON_STEPS = 3
# As a share of the displacement, and of that times the length. With more left unsupported, no loads are given.
_MOST_UNBALANCED = 2e-5
# In m. It stands in for the height of a stow whose centre is on the floor.
_THINNEST_STOW = 0.01


@dataclass(frozen=True)
class _Contents:
    """Cells for what is in one hold."""

    # Of the bulk cargo: the lowest and the highest.
    permeabilities: Sequence[str]
    # Of the other weights, which are taken as solid steel: the bottom of their stow, and its height, in m.
    steel_bottom: str
    steel_height: str
    rows: Sequence[HoldCells]
    # By the number of the slice, in m³: the bulk cargo, unless the hold can be divided; the steel; and the water that
    # weighs as much as the ballast.
    cargo: dict[int, str]
    steel: dict[int, str]
    ballast: dict[int, str]


@dataclass(frozen=True)
class _Afloat:
    """Cells for the intact ship: its volume and its waterplane, each followed by its moments about amidships."""

    waterline: Waterline
    displaced: Sequence[str]
    waterplane: Sequence[str]


@dataclass(frozen=True)
class AddedLoads:
    """The loads that one flooded hold adds, at the ends of the slices."""

    hold: str
    # By "shear" and "bending".
    loads: dict[str, WorkingColumn]
    # A cell that is false if the ship finds no waterline within the Bonjean curves.
    floats: str


class FloodedHolds:
    """Writes the table of slices, and floods each of the holds on it."""

    def __init__(
        self, girder: GirderTables, holds: Sequence[HoldCapacity], entries: dict[str, PermeabilityEntry]
    ) -> None:
        self._girder, self._holds, self.entries = girder, holds, entries
        self._ship = ship = girder.ship
        self._working = girder.grids.working
        self.ends = slice_ends(ship, girder.x[0], girder.x[-1], holds)
        self._hull, self._spaces = sliced(ship, self._working, self.ends, holds)
        self._levers = (self.ends[:-1] + self.ends[1:] - ship.particulars.length_bp) / 2

    def _draft(self, waterline: Waterline, number: int) -> str:
        return waterline.at(f"({self._levers[number]:.6f})")

    def _contents(self, stage: OnBoard, intact: LoadParts, index: int) -> _Contents:
        ship, working, items = self._ship, self._working, intact.items
        hold, slices = self._holds[index].hold, self._spaces[index].slices
        numbers = list(slices)
        rows = rows_of(stage.holds, hold.name)
        place = [each.name for each in ship.holds].index(hold.name) + 1
        is_inside = stage.grid.add(
            f"steel in {hold.name}",
            [
                *["0"] * len(stage.space_rows),
                *(
                    f"({each.stowage.hold}={place})*({each.load.vcg}<={ship.particulars.depth})"
                    for each in stage.weights
                ),
            ],
        )
        masses = f"{is_inside.all},{stage.columns['mass'].all}"
        mass = working.let("steel", f"SUMPRODUCT({masses})")
        floor, deck = floor_and_deck(ship, self._holds[index])
        vcg = working.let("its VCG", f"IF({mass}=0,0,SUMPRODUCT({masses},{stage.columns['vcg'].all})/{mass})")
        height = working.let(
            "its height", f"2*MAX(MIN({vcg}-({floor:.4f}),{deck:.4f}-{vcg}),{_THINNEST_STOW})"
        )

        ends = [f"({self.ends[number]:.6f})" for number in range(numbers[0], numbers[-1] + 2)]
        grid = self._girder.grids.new(f"in {hold.name}", len(ends))
        weights = stage.weight_rows
        counted = is_inside.part(weights) if weights else "0"
        steel = grid.add(
            "steel aft",
            (f"IF({mass}=0,0,{items.mass_aft(x, weights, counted)}/{STEEL_DENSITY})" for x in ends),
        )
        tanks = [
            range(row, row + 1)
            for row, each in enumerate(stage.tanks, len(stage.holds))
            if each.tank.tank.hold == hold.name
        ]
        ballast = {}
        if tanks:
            # All of it runs out, even if its tank's table puts some beyond a bulkhead.
            bounds = ["(-1E+6)", *ends[1:-1], "1E+6"]
            aft = grid.add(
                "ballast aft",
                (f"({added([items.mass_aft(x, each) for each in tanks])})/{intact.density}" for x in bounds),
            )
            ballast = {number: f"({aft[row + 1]}-{aft[row]})" for row, number in enumerate(numbers)}
        stowed = {}
        if len(rows) == 1:
            volumes = grid.add("bulk cargo", [*(each.volume(rows[0].level) for each in slices.values()), "0"])
            stowed = {number: volumes[row] for row, number in enumerate(numbers)}
        return _Contents(
            permeabilities(working, rows, self.entries[hold.name]),
            working.let("its bottom", f"{vcg}-{height}/2"),
            height,
            rows,
            stowed,
            {number: f"({steel[row + 1]}-{steel[row]})" for row, number in enumerate(numbers)},
            ballast,
        )

    def _wet_cargo(
        self, grid: WorkingGrid, index: int, contents: _Contents, drafts: WorkingColumn
    ) -> tuple[WorkingColumn, list[str]]:
        """For each slice of a divided hold: the m³ of cargo under water, and whether the water ends in it."""
        volumes, is_in_cargo = [], []
        for row, (number, corners) in enumerate(self._spaces[index].slices.items()):
            middle, draft = f"{self.ends[number : number + 2].mean():.6f}", drafts[row]
            parts, within = [], []
            for each in contents.rows:
                is_here = f"AND({each.load.mass}+0>0,{each.load.aft}<{middle},{each.load.fore}>{middle})"
                wet, under_floor = (corners.volume(f"MIN({draft},{z})") for z in (each.level, each.row.floor))
                parts.append(f"IF({is_here},{wet}-{under_floor},0)")
                within.append(f"AND({is_here},{draft}>{each.row.floor},{draft}<{each.level})")
            volumes.append(added(parts))
            is_in_cargo.append(f"OR({','.join(within)})")
        return grid.add("cargo under water", volumes), is_in_cargo

    def _water(
        self, grid: WorkingGrid, index: int, contents: _Contents, permeability: str, waterline: Waterline
    ) -> tuple[WorkingColumn, list[str]]:
        """For each slice of a hold: the m³ that it takes in, and an expression for their rise with the draft, in m².

        That is `hull_girder.flooded_area` along the slice, less the ballast that runs out.
        """
        slices = self._spaces[index].slices
        drafts = grid.add("draft", (self._draft(waterline, number) for number in slices))
        up_the_steel = [
            f"({drafts[row]}-{contents.steel_bottom})/{contents.steel_height}" for row in grid.rows
        ]
        wet = grid.add(
            "under water, less steel",
            (
                f"MAX({corners.volume(drafts[row])}-{contents.steel[number]}*{clamped(up_the_steel[row], 0, 1)},0)"
                for row, (number, corners) in enumerate(slices.items())
            ),
        )
        if contents.cargo:
            cargoes = list(contents.cargo.values())
            is_in_cargo = [f"{wet[row]}<={each}" for row, each in enumerate(cargoes)]
        else:
            volumes, is_in_cargo = self._wet_cargo(grid, index, contents, drafts)
            cargoes = [volumes[row] for row in grid.rows]
        taken_in, surfaces = [], []
        for row, (number, corners) in enumerate(slices.items()):
            cargo = cargoes[row]
            taken_in.append(
                f"{EMPTY_PERMEABILITY}*MAX({wet[row]}-{cargo},0)+{permeability}*MIN({wet[row]},{cargo}+0)"
                f"-{contents.ballast.get(number, 0)}"
            )
            steel = f"IF(ABS({up_the_steel[row]}-0.5)<0.5,{contents.steel[number]}/{contents.steel_height},0)"
            share = f"IF({wet[row]}=0,0,IF({is_in_cargo[row]},{permeability},{EMPTY_PERMEABILITY}))"
            surfaces.append(f"{share}*({corners.waterplane(drafts[row])}-{steel})")
        return grid.add("taken in", taken_in), surfaces

    def _displaced(self, waterline: Waterline) -> list[str]:
        """Cells with the whole hull's volume, and its moment about amidships."""
        hull = self._hull.whole
        return [self._working.let("volume", hull.volume(hull.drafts(waterline), power)) for power in range(2)]

    def _waterplane(self, waterline: Waterline) -> list[str]:
        """Cells with the whole hull's waterplane, and its first and second moments about amidships."""
        hull = self._hull.whole
        return [
            self._working.let("waterplane", hull.waterplane(hull.drafts(waterline), power))
            for power in range(3)
        ]

    def _floated(
        self, index: int, contents: _Contents, permeability: str, intact: _Afloat
    ) -> tuple[Waterline, WorkingColumn]:
        """The waterline with a hold flooded, by Newton's method, and what each slice of the hold takes in there."""
        working, slices = self._working, self._spaces[index].slices
        grid = self._girder.grids.new(f"{self._holds[index].hold.name} flooded", len(slices))
        levers = grid.add("from amidships", (f"{self._levers[number]:.6f}" for number in slices))

        def moment(column: WorkingColumn, power: int) -> str:
            return f"SUMPRODUCT({','.join([column.all, *[levers.all] * power])})"

        waterline, displaced, of_hull = intact.waterline, intact.displaced, intact.waterplane
        for step in range(_NEWTON_STEPS):
            if step:
                displaced, of_hull = self._displaced(waterline), self._waterplane(waterline)
            taken_in, surfaces = self._water(grid, index, contents, permeability, waterline)
            surface = grid.add("its surface", surfaces)
            short = [
                working.let(
                    "short", f"{intact.displaced[power]}+{moment(taken_in, power)}-{displaced[power]}"
                )
                for power in range(2)
            ]
            waterplane = [
                working.let("waterplane left", f"{whole}-{moment(surface, power)}")
                for power, whole in enumerate(of_hull)
            ]
            waterline = waterline.moved(working, waterplane, short)[0]
        return waterline, self._water(grid, index, contents, permeability, waterline)[0]

    def _floats(self, stage: OnBoard, waterline: Waterline, shear: str, bending: str) -> str:
        """A cell that says whether a waterline was found, from the loads that it leaves at the fore end."""
        unbalanced = f"ABS({shear})+ABS({bending})/{self._ship.particulars.length_bp}"
        is_balanced = f"{unbalanced}<={_MOST_UNBALANCED:.6f}*{stage.total.mass}"
        return self._working.let(
            "floats", f"AND({is_balanced},{self._girder.is_within_curves(waterline)})", "FALSE"
        )

    def added_loads(self, stage: OnBoard, intact: LoadParts) -> list[AddedLoads]:
        """Writes the working for each hold, at the lowest and at the highest permeability of its cargo.

        The columns of one load stand side by side.
        """
        hull, density, start = self._hull, intact.density, intact.waterline
        afloat = _Afloat(start, self._displaced(start), self._waterplane(start))
        grid = self._girder.grids.new("added by a flooded hold", len(self.ends))

        def volumes(waterline: Waterline) -> list[str]:
            return [each.volume(self._draft(waterline, number)) for number, each in hull.slices.items()]

        before = grid.add("intact volume", ["0", *volumes(start)])
        cases = []
        for index, hold in enumerate(self._holds):
            contents = self._contents(stage, intact, index)
            for permeability in contents.permeabilities:
                waterline, taken_in = self._floated(index, contents, permeability, afloat)
                water = {number: taken_in[row] for row, number in enumerate(self._spaces[index].slices)}
                shear = grid.running(
                    f"shear, {hold.hold.name}",
                    (
                        f"{density}*({water.get(number, 0)}+{before[number + 1]}-{after})"
                        for number, after in enumerate(volumes(waterline))
                    ),
                )
                cases.append((hold.hold.name, waterline, shear))
        found = []
        for name, waterline, shear in cases:
            steps = (
                f"({shear[row]}+{shear[row + 1]})*{length / 2:.7f}"
                for row, length in enumerate(np.diff(self.ends))
            )
            bending = grid.running(f"bending, {name}", steps)
            floats = self._floats(stage, waterline, shear[grid.rows[-1]], bending[grid.rows[-1]])
            found.append(AddedLoads(name, {"shear": shear, "bending": bending}, floats))
        return found

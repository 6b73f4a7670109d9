"""How the ship floats, found as `loading.floating` finds it, and estimated where the tables end."""

from dataclasses import dataclass, replace

import numpy as np

from manualgen.base.errors import MissingInput
from manualgen.base.numeric import Array, floats
from manualgen.loading.floating import MOST_TRIM_ON_LEVEL_TABLES
from manualgen.office.kit.formulas import FIRST, Bracket, Working, added, clamped
from manualgen.office.model.limits import table_by_trim
from manualgen.ship.curves import Tabulated, covers
from manualgen.ship.gaps import nan_at_gaps
from manualgen.ship.input_tables import HYDROSTATICS
from manualgen.ship.ship import Ship
from manualgen.ship.waterlines import Waterlines, at_displacements, at_drafts, covered, roughly_at

# In percent of the length, by the stern: where a hull is tabulated. They are closest at the usual trims.
_HULL_TRIMS = (-10, -8, -6, -4.5, -3, -2, -1.25, -0.6, 0, 0.5, 1, 1.5, 2, 2.6, 3.3, 4.5, 6, 8, 10)
# KM curves most at light drafts, so each row is deeper than the last by this share.
_ROW_GROWTH = 0.015


@dataclass(frozen=True)
class Floating:
    """Working cells for the upright floating position in one water. Lengths are in m."""

    density: str
    # In t: that which takes the same volume of the water of the tables.
    table_displacement: str
    draft: str
    draft_aft: str
    draft_fore: str
    # Signed as in the ship's files.
    trim: str
    km: str
    # The draft amidships that is held to the load line: that in the water of the tables.
    draft_at_sea: str
    # False where the figures are an estimate.
    is_in_tables: str

    def draft_at(self, share_of_length: float | str) -> str:
        """An expression for the draft at a place, given as a share of the length from aft."""
        return f"({self.draft_aft}+({self.draft_fore}-{self.draft_aft})*({share_of_length}))"


def _trims(ship: Ship) -> list[float]:
    """From the most by the bow to the most by the stern."""
    sign = ship.description.conventions.stern_sign
    if isinstance(ship.hydrostatics, Tabulated):
        return sorted(ship.hydrostatics.trims or [0.0], key=lambda trim: sign * trim)
    return [sign * percent / 100 * ship.particulars.length_bp + 0.0 for percent in _HULL_TRIMS]


def _rows(ship: Ship, trims: list[float]) -> Array:
    """The displacements in t, from a little under the lightship."""
    level = min(trims, key=abs)
    reach = covered(ship, level, [])
    lightest = float(
        np.clip(0.95 * ship.particulars.lightship.mass, reach.displacement[0], reach.displacement[1] / 2)
    )
    low, high = roughly_at(
        ship, level, "displacement", [max(lightest, reach.displacement[0]), reach.displacement[1]]
    ).draft
    low = max(low, 0.05 * high)
    drafts = np.geomspace(low, high, 2 + int(np.log(high / low) / _ROW_GROWTH))
    rows = roughly_at(ship, level, "draft", drafts).displacement
    if isinstance(ship.hydrostatics, Tabulated):
        ends = [end for trim in trims for end in covered(ship, trim, []).displacement if end > rows[0]]
        rows = np.append(rows, ends)
    return np.unique(rows.round(1))


def _continued(rows: Array, values: Array) -> Array:
    """A column with each NaN replaced, in a straight line through the two nearest values."""
    known = ~np.isnan(values)
    if known.sum() < 2:
        return values
    x, y = rows[known], values[known]
    below = np.searchsorted(x[1:-1], rows)
    return y[below] + (y[below + 1] - y[below]) * (rows - x[below]) / (x[below + 1] - x[below])


def _hydrostatics(ship: Ship, trim: float, rows: Array, names: list[str]) -> Array:
    """The draft and the named columns at each displacement; NaN where the ship has none."""

    def columns(waterlines: Waterlines) -> Array:
        return np.column_stack([waterlines.draft, waterlines.read(HYDROSTATICS, names)])

    reach = covered(ship, trim, [])
    inside = covers(tuple(reach.displacement), rows)
    values = np.full((len(rows), 1 + len(names)), np.nan)
    if isinstance(ship.hydrostatics, Tabulated):
        values[inside] = nan_at_gaps(
            rows[inside], lambda at: columns(at_displacements(ship, trim, at)), 1 + len(names)
        )
        return values
    # Finding a hull's draft for a displacement takes many cuts. One at about that draft takes one, and serves.
    coarse = at_drafts(ship, trim, np.linspace(reach.draft[0], reach.draft[1], 16))
    near = np.interp(rows[inside], coarse.displacement, coarse.draft)
    cuts = at_drafts(ship, trim, np.union1d(near, coarse.draft).round(6).clip(*reach.draft))
    for column, known in zip(values.T, columns(cuts).T):
        column[inside] = np.interp(rows[inside], cuts.displacement, known)
    return values


class FloatingTable:
    """The hydrostatics by trim and displacement. Raises MissingInput if they cannot give the trim."""

    def __init__(self, ship: Ship, working: Working) -> None:
        self.ship, self.working = ship, working
        self.trims = _trims(ship)
        given: list[str] = [name for name in ("km", "lcb", "lcf", "mtc") if name in ship.hydrostatics.names]
        if not ({"km", "lcb"} if len(self.trims) > 1 else {"km", "lcb", "lcf", "mtc"}) <= set(given):
            raise MissingInput(
                f'{ship.hydrostatics.label}: the loading sheet needs "lcb", "lcf" and "mtc". Add them.'
            )
        rows = _rows(ship, self.trims)

        values = np.array([_hydrostatics(ship, trim, rows, given) for trim in self.trims])
        columns: dict[str, Array] = {
            name: floats([_continued(rows, block) for block in values[:, :, number]]).reshape(
                len(self.trims), -1
            )
            for number, name in enumerate(["draft", *given])
        }
        columns.setdefault("lcf", np.full(values.shape[:2], ship.particulars.length_bp / 2))
        if "mtc" not in columns:
            # The way that LCB moves between two trims says what MTC would.
            stern_trims = ship.description.conventions.stern_sign * floats(self.trims)
            columns["mtc"] = -np.array(np.gradient(columns["lcb"], stern_trims, axis=0)) * rows / 100
        columns["estimated"] = np.isnan(values).any(axis=2).astype(float)
        if not isinstance(ship.hydrostatics, Tabulated):
            # With the deck under at one end, MTC falls away, and continued it would turn the trim the wrong way.
            level = self.trims.index(0)
            for name in ("lcf", "mtc"):
                columns[name] = np.where(columns["estimated"], columns[name][level], columns[name])
        # In m/t, over the last twentieth of the table: its last two rows may be only a tonne apart.
        level_drafts = columns["draft"][int(np.argmin(np.abs(self.trims)))]
        self._deepest = float(rows[-1])
        self._sinkage = np.ptp(np.interp([0.95 * rows[-1], rows[-1]], rows, level_drafts)) / (0.05 * rows[-1])
        stacked = np.stack(list(columns.values()), axis=2).round(5)
        self.table = table_by_trim(
            working, "floating", self.trims, "displacement", rows, list(columns), stacked, 3
        )

    def _balance(self, row: Bracket, lcg: str) -> Bracket:
        """Among the trims, where LCB equals LCG; or the nearest trim, if it does at none."""
        if len(self.trims) == 1:
            return FIRST
        working, table = self.working, self.table
        lcbs = [
            working.read("lcb", table, Bracket(str(n), str(n), "0"), row)
            for n in range(1, len(self.trims) + 1)
        ]
        lower = working.let("trim: below", added(["1", *(f"({lcb}-{lcg}>0)" for lcb in lcbs[1:-1])]))
        first, second = (f"CHOOSE({lower},{','.join(each)})" for each in (lcbs[:-1], lcbs[1:]))
        share = working.let("trim: share", clamped(f"({first}-{lcg})/({first}-{second})", 0, 1))
        return Bracket(lower, f"({lower}+1)", share)

    def _no_deeper(self, row: Bracket) -> Bracket:
        """Beyond the last row only the draft runs on: the other columns would soon give nonsense."""
        return replace(row, share=self.working.let("share, within the table", f"MIN({row.share}+0,1)"))

    def _draft(self, block: Bracket, row: Bracket, displacement: str) -> str:
        """A cell with the draft in m, from a `row` that is no deeper than the last."""
        beyond = f"MAX({displacement}-{self._deepest},0)*{self._sinkage:.10f}"
        return self.working.let("draft", f"{self.working.read('draft', self.table, block, row)}+{beyond}")

    def floating(self, mass: str, lcg: str, density: str) -> Floating:
        """Writes the working, from cells with a mass in t, its LCG in m, and the water's density in t/m³."""
        ship, working, table = self.ship, self.working, self.table
        length, sign = ship.particulars.length_bp, ship.description.conventions.stern_sign
        displacement = working.let("displacement in the tables", f"{mass}*{ship.density}/{density}")
        row = working.nearest_bracket("displacement", displacement, table.axis("displacement"))
        near = self._no_deeper(row)
        block = self._balance(near, lcg)
        draft = self._draft(block, near, displacement)
        trim, km, lcb, lcf, mtc, estimated = (
            working.read(name, table, block, near)
            for name in ("trim", "km", "lcb", "lcf", "mtc", "estimated")
        )
        # Beyond the tabulated trims, the ship trims on about the centre of flotation.
        further = working.let("further by the stern", f"{displacement}*({lcb}-{lcg})/(100*{mtc})")
        stern_trim = working.let("trim by the stern", f"({sign})*{trim}+{further}")
        middle = working.let("draft", f"{draft}+{further}*({lcf}/{length}-0.5)")
        sea_row = working.nearest_bracket("mass", mass, table.axis("displacement"))
        at_sea = self._draft(block, self._no_deeper(sea_row), mass)
        most_further = 0.001 if ship.hydrostatics.trims else MOST_TRIM_ON_LEVEL_TABLES * length
        within = [f"ABS({each.share}-0.5)<=0.501" for each in (row, sea_row)]
        return Floating(
            density,
            displacement,
            middle,
            working.let("draft aft", f"{middle}+{stern_trim}/2"),
            working.let("draft fore", f"{middle}-{stern_trim}/2"),
            working.let("trim", f"({sign})*{stern_trim}"),
            km,
            working.let("draft at sea", f"{middle}+{at_sea}-{draft}"),
            working.let(
                "in the tables",
                f"AND({','.join(within)},ABS({estimated})<0.001,ABS({further})<={most_further:.4f})",
                "FALSE",
            ),
        )

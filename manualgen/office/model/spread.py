"""Each weight spread along the ship, as `loading.weight_curve.spread` spreads it: a trapezoid with its true LCG."""

from manualgen.office.model.on_board import OnBoard

# In m. A load steps at a bulkhead or a point load, so it is found this far to each side.
BESIDE = 1e-5


class Spread:
    """Adds to a stage's grid where each weight starts and ends, its load per metre at the start, and its rise."""

    def __init__(self, stage: OnBoard) -> None:
        grid = stage.grid
        self._mass, self._lcg = mass, lcg = stage.columns["mass"], stage.columns["lcg"]
        # An extent that does not reach the LCG is stretched to it.
        aft = [f"MIN({stage.columns['aft'][row]}+0,{lcg[row]})" for row in grid.rows]
        fore = [f"MAX({stage.columns['fore'][row]}+0,{lcg[row]})" for row in grid.rows]
        # A triangle has its centre a third of its length from the heavy end.
        self._start = start = grid.add(
            "start", (f"MAX({aft[row]},3*{lcg[row]}-2*{fore[row]})" for row in grid.rows)
        )
        self._end = end = grid.add(
            "end", (f"MIN({fore[row]},3*{lcg[row]}-2*{aft[row]})" for row in grid.rows)
        )
        length = grid.add("length", (f"MAX({end[row]}-{start[row]},1E-9)" for row in grid.rows))
        self._rise = rise = grid.add(
            "rise, t/m²",
            (
                f"IF({length[row]}<1E-6,0,12*{mass[row]}*({lcg[row]}-({start[row]}+{end[row]})/2)/{length[row]}^3)"
                for row in grid.rows
            ),
        )
        self._first = grid.add(
            "at the start, t/m",
            (f"{mass[row]}/{length[row]}-{rise[row]}*{length[row]}/2" for row in grid.rows),
        )

    def just_outside(self, row: int) -> tuple[str, str]:
        """Expressions for the places just aft and just forward of a weight."""
        return f"{self._start[row]}-{2 * BESIDE:.5f}", f"{self._end[row]}+{2 * BESIDE:.5f}"

    def _parts(self, x: str, rows: range) -> tuple[str, str, str, str, str]:
        start, end = self._start.part(rows), self._end.part(rows)
        wholly_aft = f"({x}>={end})*{self._mass.part(rows)}"
        return (
            wholly_aft,
            f"({x}>{start})*({x}<{end})",
            f"({x}-{start})",
            self._first.part(rows),
            self._rise.part(rows),
        )

    def mass_aft(self, x: str, rows: range, counted: str = "1") -> str:
        """An expression for the mass in t of these rows that lies aft of x. `counted` is a range of 0 and 1."""
        if not rows:
            return "0"
        wholly_aft, is_cut, reach, first, rise = self._parts(x, rows)
        return f"SUMPRODUCT({counted}*({wholly_aft}+{is_cut}*{reach}*({first}+{rise}*{reach}/2)))"

    def moment_aft(self, x: str, rows: range) -> str:
        """An expression for the moment of that mass about x, in t m."""
        if not rows:
            return "0"
        wholly_aft, is_cut, reach, first, rise = self._parts(x, rows)
        return f"SUMPRODUCT({wholly_aft}*({x}-{self._lcg.part(rows)})+{is_cut}*{reach}^2*({first}/2+{rise}*{reach}/6))"

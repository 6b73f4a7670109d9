"""A mixed-integer linear programme, built a variable and a row at a time, and solved by HiGHS."""

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from manualgen.base.numeric import Array, floats
from manualgen.base.quiet import without_c_output

# The search is bounded by a count and never by the clock, so that it always ends at the same answer.
_MOST_NODES = 1000
# This first guess of HiGHS takes a third of the time on programmes so small, and is never the answer.
_NO_FIRST_GUESS = {"mip_heuristic_run_feasibility_jump": False}


@dataclass
class Programme:
    """A linear programme, some of whose variables may have to be whole. Each variable is known by its index."""

    bounds: list[tuple[float, float]] = field(default_factory=list)
    is_whole: list[bool] = field(default_factory=list)
    # For each row: its variables, their factors, and the least and the most that their sum may be.
    rows: list[tuple[Sequence[int], Array, float, float]] = field(default_factory=list)

    def variable(self, least: float = 0.0, most: float = math.inf, *, is_whole: bool = False) -> int:
        """Adds a variable, and returns its number."""
        self.bounds.append((least, most))
        self.is_whole.append(is_whole)
        return len(self.bounds) - 1

    def require(
        self, variables: Sequence[int], factors: ArrayLike, least: float = -math.inf, most: float = math.inf
    ) -> None:
        """Adds a row. One factor may serve for all its variables."""
        self.rows.append((variables, floats(factors), least, most))

    def cheapest(
        self,
        costs: Mapping[int, float],
        gap: float,
        relaxed: Sequence[int] = (),
        fixed: Mapping[int, float] | None = None,
    ) -> Array | None:
        """The variables' values at the least cost, to within the share `gap` of it; None if the rows conflict.

        For this solution alone, the `relaxed` variables need not be whole, and the `fixed` ones have those values.
        """
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import csc_array

        matrix = np.zeros((len(self.rows), len(self.bounds)))
        for row, (variables, factors, _, _) in zip(matrix, self.rows):
            row[list(variables)] = factors
        # The last digits of a factor depend on the processor, and could tip a choice between equal answers.
        matrix = matrix.astype(np.float32).astype(float)
        matrix[np.abs(matrix) < 1e-8] = 0
        least, most = np.array([row[2:] for row in self.rows]).round(7).T
        objective = np.zeros(len(self.bounds))
        objective[list(costs)] = list(costs.values())
        is_whole, bounds = np.array(self.is_whole), np.array(self.bounds)
        is_whole[list(relaxed)] = False
        for variable, value in (fixed or {}).items():
            bounds[variable] = value
        with without_c_output(), warnings.catch_warnings():
            # SciPy warns that it hands the option on to HiGHS, and again if that is too old to have it.
            warnings.filterwarnings("ignore", "Unrecognized options")
            solution = milp(
                objective,
                integrality=is_whole,
                bounds=Bounds(*bounds.T),
                constraints=LinearConstraint(csc_array(matrix), least, most),
                options={"mip_rel_gap": gap, "node_limit": _MOST_NODES, **_NO_FIRST_GUESS},
            )
        return None if solution.x is None else np.asarray(solution.x)

"""The page of `view`: numbered faults, and the figures that show them."""

from dataclasses import dataclass

from manualgen.content.chart import Chart
from manualgen.content.text import Label


@dataclass(frozen=True, eq=False)
class Figure:
    """A chart, and the numbers of the faults that are drawn in it."""

    chart: Chart
    faults: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Part:
    """A heading and its figures."""

    title: Label
    figures: tuple[Figure, ...]
    notes: tuple[Label, ...] = ()
    # The numbers of the faults that belong here, whether or not a figure shows them.
    faults: tuple[int, ...] = ()
    # Whether several of its figures go side by side.
    is_small: bool = False


@dataclass(frozen=True, eq=False)
class ViewPage:
    """The whole page."""

    name: str
    # How the messages start that name a file of the ship. It is left out under the figures, to save room.
    folder: str
    errors: tuple[str, ...]
    warnings: tuple[str, ...]
    notes: tuple[Label, ...]
    parts: tuple[Part, ...]

    @property
    def faults(self) -> dict[int, str]:
        """The errors and then the warnings, by their numbers."""
        return dict(enumerate((*self.errors, *self.warnings), 1))

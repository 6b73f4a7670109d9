"""`[[cases]]`: a deck cargo, or ice, for which the ship has KG limits of its own. Lengths are in m."""

from typing import Annotated

from pydantic import Field, model_validator

from manualgen.ship.fields import Length, LengthOrZero, Name, Number, Position, Record
from manualgen.ship.table_files import Files


class Stack(Record):
    """The side view of a deck cargo: a rectangle from the deck, or from the coaming, up to its top."""

    aft: Position
    """Its aft end."""
    fore: Position
    """Its forward end."""
    top: Length
    """The height of its top above the baseline."""

    @model_validator(mode="after")
    def _has_length(self) -> "Stack":
        if self.aft >= self.fore:
            raise ValueError('"fore" must be forward of "aft"')
        return self


class Timber(Stack):
    """A lashed stow of timber on deck."""

    breadth: Length | None = None
    """The breadth of the stow; by default that of the ship."""
    permeability: Annotated[Number, Field(ge=0.25, le=1)] = 0.25
    """The share of the stow that gives no buoyancy: 0.25 for sawn timber, and 0.4 to 0.6 for logs."""
    summer_draft: Length | None = None
    """The moulded draft at the summer timber load line, if one is assigned."""
    bow_length: LengthOrZero | None = None
    """For ice: from the stem to the maximum breadth, 0.5 m below the deck; by default from the hull, or L/2."""


class Case(Record):
    """One of `[[cases]]`."""

    name: Name
    """The name by which a condition and `--case` refer to it."""
    stacks: tuple[Stack, ...] = ()
    """The deck cargo, which adds to the windage."""
    timber: Timber | None = None
    """A timber deck cargo, which adds windage and buoyancy, and has its own criteria."""
    ice: Annotated[Number, Field(ge=0, le=10)] = 0.0
    """The factor on the icing allowance of IS Code B 6.3, such as 1.0; by default no ice."""
    cross_curves: Files | None = None
    """The cross curves of this case, in place of those of the ship."""
    windage: Files | None = None
    """The windage of the ship with this deck cargo, in place of that of the ship and the stacks."""

    @property
    def outline(self) -> tuple[Stack, ...]:
        """All that stands on deck."""
        return (*self.stacks, self.timber) if self.timber else self.stacks

    @property
    def has_buoyant_cargo(self) -> bool:
        """Whether its deck cargo may count as buoyancy: timber does, and stacks may in the case's own cross curves."""
        return bool(self.timber or (self.stacks and self.cross_curves))

"""Feeding holes in the hatch end beams, and the sizes that Grain Code B 1.1.4 accepts. Lengths are in m."""

from manualgen.ship.fields import Length, Record

# The least diameter, and the greatest spacing.
HOLE_SIZES = (
    (0.09, 0.60),
    (0.10, 0.75),
    (0.11, 0.90),
    (0.12, 1.07),
    (0.13, 1.25),
    (0.14, 1.45),
    (0.15, 1.67),
    (0.16, 1.90),
    (0.17, 2.00),
)


class FeedingHoles(Record):
    """A row of holes in each hatch end beam, through which grain runs into the untrimmed ends."""

    diameter: Length
    """The diameter of each hole."""
    spacing: Length
    """The distance between the centres of two neighbouring holes."""
    bottom: Length
    """The height of their lower edges above the baseline."""

    @property
    def greatest_spacing(self) -> float:
        """For their diameter; 0 if it is too small. Between two rows of the table, the smaller diameter holds."""
        return max((spacing for least, spacing in HOLE_SIZES if self.diameter >= least - 1e-9), default=0.0)

    @property
    def suffice(self) -> bool:
        """Whether they meet the table."""
        return self.spacing <= self.greatest_spacing + 1e-9

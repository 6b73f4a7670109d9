"""The tables that a ship's files can hold, and the columns of each. Each is declared here and nowhere else."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from manualgen.ship.curves import Hydrostatics, Source
from manualgen.ship.girder import Bonjean, Distribution, GirderLimits, StrengthCase
from manualgen.ship.quantities import Quantity, quantity

T_co = TypeVar("T_co", covariant=True)


@dataclass(frozen=True, eq=False)
class Columns:
    """The quantities of one kind of table, by name."""

    # Any one of these identifies a row; the first that a file has is used.
    keys: tuple[str, ...]
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()
    # The one required column may be spread under the values of this quantity, as KN is under heels.
    across: str = ""
    # The greatest of those values lies between these two. If it does not, the table is taken to be transposed.
    across_reaches: tuple[float, float] = (-1e9, 1e9)
    # Whether the table may be given for several trims.
    by_trim: bool = False
    # The quantities that this table alone has.
    own_quantities: tuple[Quantity, ...] = ()
    # Words in a title that tell it from another table with like headings, between "|".
    title_words: str = ""
    # The columns of limits, in which a letter beside a number says what governs it.
    marked: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """Every column that it may have."""
        trim = ("trim",) if self.by_trim else ()
        across = (self.across,) if self.across else ()
        return (*trim, *self.keys, *self.required, *self.optional, *across)

    @property
    def main(self) -> str:
        """The quantity under a heading that gives only a trim."""
        return (*self.required, *self.optional)[0]

    def quantity(self, name: str) -> Quantity:
        """The declaration of one of its columns."""
        for own in self.own_quantities:
            if own.name == name:
                return own
        return quantity(name)


@dataclass(frozen=True, eq=False)
class InputTable(Generic[T_co]):
    """A key of `[tables]` in ship.toml. The type in brackets is what it is read as."""

    name: str
    columns: Columns
    # Whether one angle may stand in place of the table, for every draft.
    may_be_one_angle: bool = False
    # Added to the message when it is needed and not given.
    advice: str = ""


# Either key will do; the first is preferred.
_BY_DISPLACEMENT = ("displacement", "draft")
_BY_DRAFT = ("draft", "displacement")

# KM is optional here so that the rest of a table without it can still be checked. BM serves only to give it.
HYDROSTATICS = InputTable[Hydrostatics](
    "hydrostatics",
    Columns(("draft",), ("displacement",), ("km", "kb", "bm", "lcb", "lcf", "tpc", "mtc"), by_trim=True),
)
CROSS_CURVES = InputTable[Source](
    "cross_curves",
    Columns(
        _BY_DISPLACEMENT,
        ("kn",),
        across="heel",
        across_reaches=(25, 180),
        by_trim=True,
        title_words="cross curves|cross curve|pantocarenes|pantokarens|横交曲线|稳性插值曲线|пантокарены",
    ),
)
FLOODING_ANGLES = InputTable[Source](
    "flooding_angles",
    Columns(_BY_DISPLACEMENT, ("flooding_angle",), by_trim=True),
    may_be_one_angle=True,
    advice="A flooding angle is never assumed; [hull] and [[openings]] can give it.",
)
DECK_EDGE_ANGLES = InputTable[Source](
    "deck_edge_angles", Columns(_BY_DISPLACEMENT, ("deck_edge_angle",), by_trim=True), may_be_one_angle=True
)
WINDAGE = InputTable[Source](
    "windage", Columns(_BY_DRAFT, ("area", "centre"), ("underwater_centre", "lwl"), by_trim=True)
)
MIN_GM = InputTable[Source]("min_gm", Columns(_BY_DRAFT, ("gm",), by_trim=True))
BONJEAN = InputTable[Bonjean](
    "bonjean", Columns(("x",), ("area",), across="draft", across_reaches=(0, 100), title_words="bonjean|邦戎")
)
LIGHTSHIP_DISTRIBUTION = InputTable[Distribution](
    "lightship_distribution", Columns(("aft",), ("fore", "mass"))
)
STRENGTH_LIMITS = InputTable[dict[StrengthCase, GirderLimits]](
    "strength_limits", Columns(("x",), ("hogging", "sagging", "shear_positive", "shear_negative"), ("case",))
)
INPUT_TABLES: tuple[InputTable[Any], ...] = (
    HYDROSTATICS,
    CROSS_CURVES,
    FLOODING_ANGLES,
    DECK_EDGE_ANGLES,
    WINDAGE,
    MIN_GM,
    BONJEAN,
    LIGHTSHIP_DISTRIBUTION,
    STRENGTH_LIMITS,
)
# Those of them that run by draft or displacement.
WaterlineTable = InputTable[Source]

# The tables that `[hull]`, a tank and a hold name.
HULL_SECTIONS = Columns(("x",), ("y", "z"))
HULL_PROFILE = Columns(("x",), ("z",))
SOUNDINGS = Columns(("level", "sounding"), ("volume", "lcg", "vcg", "inertia"), ("tcg",))
APPROVED_HOLD = Columns(
    ("level",),
    ("volume", "vcg", "heeling_moment"),
    ("lcg", "heeling_moment_untrimmed_ends", "volume_untrimmed_ends", "vcg_untrimmed_ends"),
)

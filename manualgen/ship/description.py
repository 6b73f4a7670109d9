"""The sections of `ship.toml`, as frozen records.

Lengths are in m and masses in t. Positions are forward of the aft perpendicular, and heights above the baseline.
"""

from collections import Counter
from itertools import pairwise
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, model_validator

from manualgen.content.translated import spellings
from manualgen.ship.condition import Permeability, Weights
from manualgen.ship.fields import (
    Conventions,
    Date,
    Flag,
    HoldName,
    Length,
    LengthOrZero,
    Mass,
    Name,
    Offset,
    Position,
    Positive,
    Record,
    Series,
    StowageFactor,
    Words,
    measured,
)
from manualgen.ship.frames import FrameTable
from manualgen.ship.hold import Hold
from manualgen.ship.hull_files import HullFiles
from manualgen.ship.kind import LARGE_FROM, ShipKind, kind_named_in
from manualgen.ship.operation import Attachment, Operation, Strength
from manualgen.ship.table_files import Encoding, TableFiles
from manualgen.ship.tank import Tank
from manualgen.ship.title_block import DocumentSettings


class Lightship(Record):
    """The empty ship: her mass in t, and her centre of gravity in m."""

    mass: Mass
    lcg: Position
    vcg: Length
    tcg: Offset = 0.0


class Particulars(Record):
    """`[ship]`: her main dimensions in m, her lightship, and the text for a document's cover."""

    name: Name
    keel_laid: Date
    length_bp: Length
    breadth: Length
    depth: Length
    summer_draft: Length
    lightship: Lightship
    # Decides which rules apply. `Description.kind` says what is taken without it.
    kind: ShipKind | None = None
    # By default the summer draft.
    scantling_draft: Length | None = None
    type: Words = ""
    imo_number: Words = ""
    official_number: Words = ""
    call_sign: Words = ""
    flag: Words = ""
    port_of_registry: Words = ""
    class_society: Words = ""
    class_notation: Words = ""
    owner: Words = ""
    builder: Words = ""
    yard_number: Words = ""
    delivered: Words = ""
    gross_tonnage: Words = ""
    net_tonnage: Words = ""
    length_overall: Length | None = None
    # Approval needs her data as built (CCS 1.3.1(1)).
    data_basis: Literal["as_built", "preliminary"] | None = None
    # The keys of ship.toml whose values `check` finds unlikely, and that are right all the same: "pressure".
    confirmed: tuple[Name, ...] = ()

    @model_validator(mode="after")
    def _has_freeboard(self) -> "Particulars":
        if self.summer_draft >= self.depth:
            raise ValueError(
                f"summer_draft {self.summer_draft:g} m is not less than depth {self.depth:g} m; check the units"
            )
        return self


class Spacing(Record):
    """A run of frames at one spacing, in m."""

    first: Annotated[int, Field(alias="from", strict=True)]
    last: Annotated[int, Field(alias="to", strict=True)]
    spacing: Length


class Frames(Record):
    """`[frames]`: the frame spacing along the ship."""

    spacing: Annotated[tuple[Spacing, ...], Field(min_length=1)]
    # Where frame 0 is; by default at the aft perpendicular.
    zero_at: Position = 0.0

    @model_validator(mode="after")
    def _is_continuous(self) -> "Frames":
        joined = all(a.last == b.first for a, b in pairwise(self.spacing))
        if not joined or any(run.first >= run.last for run in self.spacing):
            raise ValueError("each run of spacing must go forward, from the frame where the one before ends")
        if not self.spacing[0].first <= 0 <= self.spacing[-1].last:
            raise ValueError("the spacing must include frame 0")
        return self

    @property
    def table(self) -> FrameTable:
        """The position of each frame at which the spacing changes."""
        numbers = [self.spacing[0].first, *(run.last for run in self.spacing)]
        run_lengths = [(run.last - run.first) * run.spacing for run in self.spacing]
        from_first_frame = np.cumsum([0, *run_lengths])
        positions = from_first_frame - np.interp(0, numbers, from_first_frame) + self.zero_at
        return FrameTable(tuple(numbers), tuple(positions.tolist()))


class Ranges(Record):
    """`[ranges]`: the values at which results are tabulated, in t, m and t m whatever the ship's units."""

    displacement: Series | None = None
    kg: Series | None = None
    trim: Series | None = None
    draft: Series | None = None
    moment: Series | None = None
    level: Series | None = None


class StabilitySettings(Record):
    """`[stability]`: how the intact criteria are applied."""

    # The name of a set in `rules.intact.CRITERIA_SETS`.
    criteria: Literal["general"] = "general"
    # False says that she would not sink through the opening that sets her flooding angle (IS Code B 3.5.2.8).
    cut_at_flooding: Flag = True
    # Whether the free surfaces count that IS Code B 3.1.12 lets her leave out.
    count_small_tanks: Flag = False


class WeatherSettings(Record):
    """`[weather]`: what the weather criterion needs beside the windage."""

    bilge: Literal["round", "sharp"] = "round"
    # In m2.
    bilge_keel_area: Annotated[float, Field(ge=0), measured("area")] = 0.0
    # Of the wind, in Pa.
    pressure: Positive = 504.0


class Opening(Record):
    """An opening through which she can flood, taken on both sides. Its position is in m."""

    name: Name
    x: Position
    y: Offset
    z: Length
    # A weathertight opening does not set the flooding angle, but must stay above water with a hold flooded.
    weathertight: Flag = False


class HoldMassSettings(Record):
    """`[hold_mass]`: the rule and the class notation that the hold mass curves follow."""

    rule: Literal["ccs", "csr"]
    notation: Literal["BC-A", "BC-B", "BC-C"]
    # Whether she may load in several ports. If not, the curves are narrower, so that is the safe default.
    multi_port: Flag = False
    heavy_ballast_draft: Length | None = None
    # The pairs of holds that are designed for block loading.
    blocks: tuple[tuple[HoldName, HoldName], ...] | None = None


class WithoutAuthorization(Record):
    """The stowage that A 9 of the Grain Code is applied to."""

    filled_holds: Annotated[tuple[HoldName, ...], Field(min_length=1)]
    hatches_secured: Flag
    slack_surfaces_secured: Flag
    saucers: tuple[HoldName, ...] = ()
    void_depth: Length | None = None


class GrainSettings(Record):
    """`[grain]`: the grain rule that applies, and the stowage factors to tabulate, in m3/t."""

    rule: Literal["international", "coastal"] = "international"
    stowage_factors: Annotated[tuple[StowageFactor, ...], Field(min_length=1)] = (1.25, 1.50, 1.75)
    without_authorization: WithoutAuthorization | None = None


class DraftMarks(Record):
    """`[draft_marks]`: by default at the perpendiculars and amidships, reading moulded drafts."""

    aft: Position | None = None
    midship: Position | None = None
    fore: Position | None = None
    keel_thickness: LengthOrZero = 0.0

    def positions(self, length: float) -> list[float]:
        """The aft, midship and fore marks, in m forward of the aft perpendicular; `length` is her LBP."""
        return [
            0 if self.aft is None else self.aft,
            length / 2 if self.midship is None else self.midship,
            length if self.fore is None else self.fore,
        ]


class StandardConditions(Record):
    """`[standard_conditions]`: settings for the loading conditions that the program makes up."""

    # Whether the manuals show them, beside the ship's own.
    generate: Flag = False
    # Crew, stores and other weights that are on board in each.
    stores: Weights = ()
    # For flooded strength: that of their cargoes which are lighter than cement.
    permeability: Permeability | None = None


class Description(Record):
    """The whole of `ship.toml`."""

    format: Literal[1]
    encoding: Encoding | None = None
    ship: Particulars
    conventions: Conventions = Conventions()
    document: DocumentSettings = DocumentSettings()
    frames: Frames | None = None
    tables: TableFiles = TableFiles()
    ranges: Ranges = Ranges()
    stability: StabilitySettings = StabilitySettings()
    weather: WeatherSettings = WeatherSettings()
    hull: HullFiles | None = None
    openings: tuple[Opening, ...] = ()
    hold_mass: HoldMassSettings | None = None
    holds: tuple[Hold, ...] = ()
    tanks: tuple[Tank, ...] = ()
    standard_conditions: StandardConditions = StandardConditions()
    draft_marks: DraftMarks = DraftMarks()
    operation: Operation = Operation()
    strength: Strength | None = None
    attachments: tuple[Attachment, ...] = ()
    grain: GrainSettings = GrainSettings()

    @model_validator(mode="after")
    def _names_are_distinct(self) -> "Description":
        for name, count in Counter(name for hold in self.holds for name in spellings(hold.name)).items():
            if count > 1:
                raise ValueError(f'two holds have the same name, "{name}"')
        return self

    @property
    def kind(self) -> ShipKind | None:
        """Her kind: as given, or as her type names it. None if her files say nothing at all of it.

        Only a bulk carrier has a notation for hold mass curves, so that decides where the type names no cargo ship.
        """
        named = kind_named_in(" ".join(spellings(self.ship.type)))
        if self.ship.kind or named not in (None, ShipKind.OTHER):
            return self.ship.kind or named
        if self.hold_mass or self.type_is_in_doubt:
            return ShipKind.BULK_CARRIER
        return ShipKind.OTHER if self.ship.type else None

    @property
    def type_is_in_doubt(self) -> bool:
        """Whether she is taken as a bulk carrier only because she may be a large one, and her type does not tell."""
        if self.ship.kind or self.hold_mass or kind_named_in(" ".join(spellings(self.ship.type))):
            return False
        return bool(self.ship.type and self.holds) and self.ship.length_bp >= LARGE_FROM

    def x_as_written(self, x: Any) -> Any:
        """A position in m forward of the aft perpendicular, converted to the origin and direction of her files."""
        return self.conventions.as_written(x, self.ship.length_bp)

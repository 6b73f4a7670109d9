"""The sections of `ship.toml`, as frozen records.

Lengths are in m and masses in t. Positions are forward of the aft perpendicular, and heights above the baseline.
"""

from collections import Counter
from itertools import pairwise
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field, field_validator, model_validator

from manualgen.content.translated import spellings
from manualgen.ship.bulkheads import Bulkhead
from manualgen.ship.case import Case
from manualgen.ship.chapter import Chapter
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
    """Of the empty ship."""
    lcg: Position
    """Its centre of gravity along the ship."""
    vcg: Length
    """Its centre of gravity above the baseline."""
    tcg: Offset = 0.0
    """Its centre of gravity to starboard."""


class Particulars(Record):
    """`[ship]`: her main dimensions in m, her lightship, and the text for a document's cover."""

    name: Name
    """The ship's name."""
    keel_laid: Date
    """The date of keel laying, such as 2026-03-02. It decides which rules apply."""
    length_bp: Length
    """The length between perpendiculars."""
    breadth: Length
    """The moulded breadth."""
    depth: Length
    """The moulded depth to the freeboard deck, at the side."""
    summer_draft: Length
    """The moulded draft at the summer load line."""
    lightship: Lightship
    """The mass and the centre of gravity of the empty ship."""
    kind: ShipKind | None = None
    """Decides which rules apply. Without it, the words of `type` decide."""
    scantling_draft: Length | None = None
    """For the hold mass curves; by default the summer draft."""
    type: Words = ""
    """The type of ship in words, for the cover."""
    imo_number: Words = ""
    """The IMO number, for the cover."""
    official_number: Words = ""
    """The official number, for the cover."""
    call_sign: Words = ""
    """The call sign, for the cover."""
    flag: Words = ""
    """The flag state, for the cover."""
    port_of_registry: Words = ""
    """The port of registry, for the cover."""
    class_society: Words = ""
    """The classification society, for the cover."""
    class_notation: Words = ""
    """The class notation, for the cover."""
    owner: Words = ""
    """The owner, for the cover."""
    builder: Words = ""
    """The shipyard, for the cover."""
    yard_number: Words = ""
    """The builder's number, for the cover."""
    delivered: Words = ""
    """The date of delivery, for the cover."""
    gross_tonnage: Words = ""
    """The gross tonnage, for the cover."""
    net_tonnage: Words = ""
    """The net tonnage, for the cover."""
    length_overall: Length | None = None
    """The length overall, for the cover."""
    data_basis: Literal["as_built", "preliminary"] | None = None
    """Whether the data are those of the ship as built, which approval needs (CCS 1.3.1(1))."""
    confirmed: tuple[Name, ...] = ()
    """The keys whose values `check` finds unlikely, and that are right all the same, such as "pressure"."""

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
    """The number of the first frame of the run."""
    last: Annotated[int, Field(alias="to", strict=True)]
    """The number of its last frame."""
    spacing: Length
    """The distance between its frames."""


class Frames(Record):
    """`[frames]`: the frame spacing along the ship."""

    spacing: Annotated[tuple[Spacing, ...], Field(min_length=1)]
    """The runs of frames at one spacing, from aft to forward."""
    zero_at: Position = 0.0
    """The position of frame 0; by default the aft perpendicular."""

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
    """The displacements to tabulate, in t."""
    kg: Series | None = None
    """The KGs to tabulate, in m."""
    trim: Series | None = None
    """The trims to tabulate, in m."""
    draft: Series | None = None
    """The drafts to tabulate, in m."""
    moment: Series | None = None
    """The grain heeling moments to tabulate, in t m."""
    level: Series | None = None
    """The levels of cargo to tabulate, in m above the baseline."""


class StabilitySettings(Record):
    """`[stability]`: how the intact criteria are applied."""

    criteria: Literal["general", "wide"] = "general"
    """The set of intact criteria: "general" is IS Code A 2.2; "wide" is MSC.1/Circ.1281, with the flag's consent."""
    cut_at_flooding: Flag = True
    """False says that the ship would not sink through the opening that floods first (IS Code B 3.5.2.8)."""
    count_small_tanks: Flag = False
    """Whether to count the free surfaces that IS Code B 3.1.12 leaves out."""


class WeatherSettings(Record):
    """`[weather]`: what the weather criterion needs beside the windage."""

    bilge: Literal["round", "sharp"] = "round"
    """The form of the bilge, which damps the roll."""
    bilge_keel_area: Annotated[float, Field(ge=0), measured("area")] = 0.0
    """The area of the bilge keels together."""
    pressure: Positive = 504.0
    """The wind pressure, in Pa."""


class Opening(Record):
    """An opening through which she can flood, taken on both sides. Its position is in m."""

    name: Name
    """The opening's name."""
    x: Position
    """Its position along the ship."""
    y: Offset
    """Its distance from the centreline. It is taken on both sides."""
    z: Length
    """The height of its lowest point above the baseline."""
    weathertight: Flag = False
    """A weathertight opening does not set the flooding angle, but must stay above water with a hold flooded."""
    confirmed: Flag = False
    """True if its position is right, although `check` takes it for a slip."""


class HoldMassSettings(Record):
    """`[hold_mass]`: the rule and the class notation that the hold mass curves follow."""

    rule: Literal["ccs", "csr"]
    """The formulas of the CCS guidelines, or those of the Common Structural Rules."""
    notation: Literal["BC-A", "BC-B", "BC-C"]
    """The class notation."""
    multi_port: Flag = False
    """Whether the ship may load in several ports. If not, the curves are narrower."""
    heavy_ballast_draft: Length | None = None
    """The draft amidships in the heavy ballast condition."""
    blocks: tuple[tuple[HoldName, HoldName], ...] | None = None
    """The pairs of holds that are designed for block loading."""


class WithoutAuthorization(Record):
    """The stowage that A 9 of the Grain Code is applied to."""

    filled_holds: Annotated[tuple[HoldName, ...], Field(min_length=1)]
    """The names of the filled holds."""
    hatches_secured: Flag
    """Whether their hatches are closed and secured."""
    slack_surfaces_secured: Flag
    """Whether every slack surface is levelled and secured."""
    saucers: tuple[HoldName, ...] = ()
    """The holds that have a saucer in place of a division."""
    void_depth: Length | None = None
    """The mean depth of the voids, in place of that from the holds."""


class GrainSettings(Record):
    """`[grain]`: the grain rule that applies, and the stowage factors to tabulate, in m3/t."""

    rule: Literal["international", "coastal"] = "international"
    """The value "coastal" prints the tables of the withdrawn rule of 1980 as well."""
    stowage_factors: Annotated[tuple[StowageFactor, ...], Field(min_length=1)] = (1.25, 1.50, 1.75)
    """The stowage factors to tabulate."""
    without_authorization: WithoutAuthorization | None = None
    """The stowage that Grain Code A 9 is applied to."""


class DraftMarks(Record):
    """`[draft_marks]`: by default at the perpendiculars and amidships, reading moulded drafts."""

    aft: Position | None = None
    """The position of the aft marks; by default the perpendicular."""
    midship: Position | None = None
    """The position of the midship marks; by default amidships."""
    fore: Position | None = None
    """The position of the forward marks; by default the perpendicular."""
    keel_thickness: LengthOrZero = 0.0
    """Given if the marks read to the underside of the keel."""

    def positions(self, length: float) -> list[float]:
        """The aft, midship and fore marks, in m forward of the aft perpendicular; `length` is her LBP."""
        return [
            0 if self.aft is None else self.aft,
            length / 2 if self.midship is None else self.midship,
            length if self.fore is None else self.fore,
        ]


class StandardConditions(Record):
    """`[standard_conditions]`: settings for the loading conditions that the program makes up."""

    generate: Flag = False
    """Whether the manuals show the standard conditions, beside the ship's own."""
    stores: Weights = ()
    """Crew, stores and other weights that are on board in each."""
    permeability: Permeability | None = None
    """For flooded strength: that of their cargoes under 1.3 t/m3, as a share."""


class Description(Record):
    """The whole of `ship.toml`."""

    format: Literal[1]
    """The version of this format."""
    encoding: Encoding | None = None
    """The encoding of the text files in this folder that are not UTF-8, such as "gbk"."""
    ship: Particulars
    """The main dimensions, the lightship, and the text for the covers."""
    conventions: Conventions = Conventions()
    """The signs, the origin and the units in which the files are written."""
    document: DocumentSettings = DocumentSettings()
    """The title block of the documents."""
    chapters: tuple[Chapter, ...] = ()
    """The yard's own chapters, in Markdown."""
    frames: Frames | None = None
    """The frame spacing, so that a position may be given as "Fr 45"."""
    tables: TableFiles = TableFiles()
    """The files of the input tables. Those that are not named come from the hull."""
    ranges: Ranges = Ranges()
    """The values at which results are tabulated. They are always metric."""
    stability: StabilitySettings = StabilitySettings()
    """How the intact criteria are applied."""
    weather: WeatherSettings = WeatherSettings()
    """What the weather criterion needs beside the windage."""
    cases: tuple[Case, ...] = ()
    """The deck cargoes and the icing for which the ship has KG limits of their own."""
    hull: HullFiles | None = None
    """The form of the hull, and its side view."""
    openings: tuple[Opening, ...] = ()
    """The openings through which the ship can flood."""
    hold_mass: HoldMassSettings | None = None
    """The rule and the notation for the hold mass curves."""
    holds: tuple[Hold, ...] = ()
    """The cargo holds, in order along the ship."""
    bulkheads: tuple[Bulkhead, ...] = ()
    """The movable grain-tight bulkheads."""
    tanks: tuple[Tank, ...] = ()
    """The tanks."""
    standard_conditions: StandardConditions = StandardConditions()
    """Settings for the loading conditions that the program makes."""
    draft_marks: DraftMarks = DraftMarks()
    """The positions of the draft marks."""
    operation: Operation = Operation()
    """The operating limits, which are both printed and checked."""
    strength: Strength | None = None
    """The sections from which IACS UR S11 gives the permissible shear and bending, if no table does."""
    attachments: tuple[Attachment, ...] = ()
    """PDFs whose pages are added to the loading manual."""
    grain: GrainSettings = GrainSettings()
    """The grain rule, and the stowage factors to tabulate."""

    @field_validator("bulkheads")
    @classmethod
    def _bulkheads_are_distinct(cls, bulkheads: tuple[Bulkhead, ...]) -> tuple[Bulkhead, ...]:
        for name, count in Counter(each.name for each in bulkheads).items():
            if count > 1:
                raise ValueError(f'two bulkheads have the same name, "{name}"')
        return bulkheads

    @model_validator(mode="after")
    def _is_wide_enough(self) -> "Description":
        ratio = self.ship.breadth / self.ship.depth
        # The circular's 2.5 is only indicative, so a ship that is just under it is not asked.
        if self.stability.criteria == "wide" and ratio < 2.4 and "criteria" not in self.ship.confirmed:
            raise ValueError(
                'stability.criteria: "wide" is for a breadth of about 2.5 times the depth or more '
                f"(MSC.1/Circ.1281), and this ship's is {ratio:.2f} times. Remove the key; or, if the flag has "
                'consented for this ship, add confirmed = ["criteria"] to [ship]'
            )
        return self

    @model_validator(mode="after")
    def _names_are_distinct(self) -> "Description":
        for name, count in Counter(name for hold in self.holds for name in spellings(hold.name)).items():
            if count > 1:
                raise ValueError(f'two holds have the same name, "{name}"')
        return self

    @model_validator(mode="after")
    def _cases_fit(self) -> "Description":
        depth = self.ship.depth
        for name, count in Counter(name for case in self.cases for name in spellings(case.name)).items():
            if count > 1:
                raise ValueError(f'two cases have the same name, "{name}"')
        for case in self.cases:
            if any(stack.top <= depth for stack in case.outline):
                raise ValueError(
                    f'cases["{case.name}"]: "top" is not above the deck, at {depth:g} m; give it above the baseline'
                )
            if case.timber and (case.timber.summer_draft or 0) >= depth:
                raise ValueError(f'cases["{case.name}"]: "summer_draft" must be less than depth {depth:g} m')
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

"""The sections of `ship.toml`, as frozen records."""

from typing import Annotated, Any, Literal

from pydantic import Field, model_validator

from manualgen.ship.fields import (
    Conventions,
    Date,
    Flag,
    Name,
    NotNegative,
    Number,
    Position,
    Positive,
    Record,
    Series,
    Words,
)
from manualgen.ship.hold import Hold


class Lightship(Record):
    mass: Positive
    lcg: Position
    vcg: Positive
    tcg: Number = 0.0


class Particulars(Record):
    name: Name
    keel_laid: Date
    length_bp: Positive
    breadth: Positive
    depth: Positive
    summer_draft: Positive
    lightship: Lightship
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
    length_overall: Positive | None = None

    @model_validator(mode="after")
    def _has_freeboard(self) -> "Particulars":
        if self.summer_draft >= self.depth:
            raise ValueError(
                f"summer_draft {self.summer_draft:g} m is not less than depth {self.depth:g} m; check the units"
            )
        return self


class DocumentSettings(Record):
    number: Words = ""
    revision: Words = "0"
    date: Date | None = None
    company: Words = ""


class TableFiles(Record):
    hydrostatics: Name | None = None
    cross_curves: Name | None = None
    flooding_angles: Annotated[Positive, Field(le=180)] | Name | None = Field(
        default=None, union_mode="left_to_right"
    )
    deck_edge_angles: Annotated[Positive, Field(le=90)] | Name | None = Field(
        default=None, union_mode="left_to_right"
    )
    windage: Name | None = None
    min_gm: Name | None = None
    bonjean: Name | None = None
    lightship_distribution: Name | None = None
    strength_limits: Name | None = None


class Ranges(Record):
    displacement: Series | None = None
    kg: Series | None = None
    trim: Series | None = None
    draft: Series | None = None
    moment: Series | None = None
    level: Series | None = None


class StabilitySettings(Record):
    cut_at_flooding: Flag = False


class WeatherSettings(Record):
    bilge: Literal["round", "sharp"] = "round"
    bilge_keel_area: NotNegative = 0.0
    pressure: Positive = 504.0


class HullFiles(Record):
    sections: Name | None = None
    mesh: Name | None = None
    free_trim: Flag = True


class Opening(Record):
    name: Name
    x: Position
    y: Number
    z: Positive


class HoldMassSettings(Record):
    rule: Literal["ccs", "csr"]
    notation: Literal["BC-A", "BC-B", "BC-C"]
    # Without the notation the curves are the narrower ones, so that is the safe default.
    multi_port: Flag = False
    heavy_ballast_draft: Positive | None = None


class WithoutAuthorization(Record):
    """The stowage that A 9 of the Grain Code is applied to."""

    filled_holds: Annotated[tuple[Name, ...], Field(min_length=1)]
    hatches_secured: Flag
    slack_surfaces_secured: Flag
    saucers: tuple[Name, ...] = ()
    void_depth: Positive | None = None


class GrainSettings(Record):
    rule: Literal["international", "coastal"] = "international"
    stowage_factors: Annotated[tuple[Positive, ...], Field(min_length=1)] = (1.25, 1.50, 1.75)
    without_authorization: WithoutAuthorization | None = None


class Description(Record):
    format: Literal[1]
    ship: Particulars
    conventions: Conventions = Conventions()
    document: DocumentSettings = DocumentSettings()
    tables: TableFiles = TableFiles()
    ranges: Ranges = Ranges()
    stability: StabilitySettings = StabilitySettings()
    weather: WeatherSettings = WeatherSettings()
    hull: HullFiles | None = None
    openings: tuple[Opening, ...] = ()
    hold_mass: HoldMassSettings | None = None
    holds: tuple[Hold, ...] = ()
    grain: GrainSettings = GrainSettings()

    def x_as_written(self, x: Any) -> Any:
        return self.conventions.as_written(x, self.ship.length_bp)

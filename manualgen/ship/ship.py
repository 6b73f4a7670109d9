"""A ship: her description, and her tables, which are read when first needed."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import wraps
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from manualgen.errors import MissingInput
from manualgen.ship.curves import Hydrostatics, Source
from manualgen.ship.description import Description, Particulars
from manualgen.ship.fields import ReadingContext
from manualgen.ship.hold import Hold
from manualgen.ship.hull import Hull
from manualgen.ship.input_file import InputFile
from manualgen.ship.tank import Tank

P = ParamSpec("P")
R = TypeVar("R")


@dataclass(frozen=True, eq=False)
class Ship:
    """Made by `load_ship`. Only `name` is public."""

    folder: Path
    description: Description
    context: ReadingContext
    # By their names within her folder.
    files: Mapping[str, InputFile]
    loaders: Mapping[str, Callable[[], Any]]
    # About her TOML files; it grows as they are read.
    warnings: list[str]
    results: dict[Hashable, Any] = field(default_factory=dict, repr=False)

    @property
    def name(self) -> str:
        return self.particulars.name

    @property
    def particulars(self) -> Particulars:
        return self.description.ship

    @property
    def file(self) -> Path:
        return self.folder / "ship.toml"

    @property
    def density(self) -> float:
        return self.description.conventions.water_density

    def has(self, table: str) -> bool:
        return table in self.loaders

    def load(self, table: str) -> Any:
        if not self.has(table):
            if table == "hull":
                raise MissingInput(f"{self.file}: [hull] is needed and not given.")
            never = (
                " A flooding angle is never assumed; [hull] and [[openings]] can give it."
                if table == "flooding_angles"
                else ""
            )
            raise MissingInput(f'{self.file}, [tables]: "{table}" is needed and not given.{never}')
        if table not in self.results:
            self.results[table] = self.loaders[table]()
        return self.results[table]

    def source(self, table: str) -> Source:
        return cast(Source, self.load(table))

    @property
    def hydrostatics(self) -> Hydrostatics:
        return cast(Hydrostatics, self.load("hydrostatics"))

    @property
    def hull(self) -> Hull:
        return cast(Hull, self.load("hull"))

    @property
    def holds(self) -> tuple[Hold, ...]:
        """With their geometry checked."""
        return cast(tuple[Hold, ...], self.load("holds"))

    @property
    def tanks(self) -> tuple[Tank, ...]:
        return cast(tuple[Tank, ...], self.load("tanks"))

    def x_as_written(self, x: R) -> R:
        return cast(R, self.description.x_as_written(x))


def once_per_ship(compute: Callable[Concatenate[Ship, P], R]) -> Callable[Concatenate[Ship, P], R]:
    """Keep a result for as long as its ship is kept, however many documents show it."""

    @wraps(compute)
    def remembered(ship: Ship, /, *args: P.args, **kwargs: P.kwargs) -> R:
        key = (compute, args, *kwargs.items())
        if key not in ship.results:
            ship.results[key] = compute(ship, *args, **kwargs)
        return cast(R, ship.results[key])

    return remembered

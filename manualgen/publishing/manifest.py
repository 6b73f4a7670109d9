"""`manifest.json`: what a build was made from, and what it made."""

import codecs
import json
from collections.abc import Mapping
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ValidationError

from manualgen.base.errors import InputError
from manualgen.base.version import __version__
from manualgen.inputs.files import read_file
from manualgen.inputs.fingerprint import sha256
from manualgen.render.layout.overrides import overriding_files
from manualgen.ship.input_file import InputHash
from manualgen.ship.ship import Ship

MANIFEST_NAME = "manifest.json"
RULES = {
    "grain": "International Grain Code, MSC.23(59), as amended by MSC.552(108)",
    "intact": "2008 IS Code, MSC.267(85)",
    "hold_mass": "CCS guidelines for loading manuals, 4.5; IACS CSR for bulk carriers, Part 1, Chapter 4, Appendix 1",
    "strength": "IACS UR S1A, S11 and S17",
    "flooding": "SOLAS XII/4; Load Line Convention, regulation 27",
}
_LIBRARIES = ("fonttools", "lxml", "numpy", "openpyxl", "scipy", "uharfbuzz", "weasyprint")


class BuildOptions(BaseModel, frozen=True):
    """What a build made, so that `verify` can make the same again."""

    documents: tuple[str, ...]
    formats: tuple[str, ...]
    language: str
    # The hash of each of the yard's own templates.
    templates: dict[str, str] = {}
    # The condition that the office workbook opens with.
    condition: str | None = None


class Build(BaseModel, frozen=True):
    """One run of `build`, with the hash of each file of it that is still in the folder."""

    version: str
    fingerprint: str
    options: BuildOptions
    outputs: dict[str, str]


class Manifest(BaseModel, frozen=True):
    """The content of `manifest.json`. `inputs` and `outputs` hold the hash of each file, by its name."""

    format: Literal[1]
    version: str
    libraries: dict[str, str]
    rules: dict[str, str]
    ship: str
    fingerprint: str
    options: BuildOptions
    inputs: dict[str, InputHash]
    outputs: dict[str, str]
    # The builds whose files this one did not replace, the latest first.
    earlier: tuple[Build, ...] = ()

    @property
    def builds(self) -> list[Build]:
        """This build, and then the earlier ones."""
        own = Build(
            version=self.version, fingerprint=self.fingerprint, options=self.options, outputs=self.outputs
        )
        return [own, *self.earlier]

    def to_bytes(self) -> bytes:
        """The JSON file, in UTF-8."""
        return (json.dumps(self.model_dump(), indent=2, ensure_ascii=False) + "\n").encode()


def template_hashes(folder: Path | None, line_end: bytes = b"\n") -> dict[str, str]:
    """The hash of each of a yard's templates, by name, with its line ends changed to `line_end`."""
    if folder is None:
        return {}
    return {
        name: sha256(read_file(folder / name).content().replace(b"\r\n", b"\n").replace(b"\n", line_end))
        for name in overriding_files(folder)
    }


@cache
def library_versions() -> dict[str, str]:
    """The installed version of each library that can affect the bytes of an output."""
    return {name: metadata.version(name) for name in _LIBRARIES}


def manifest_of(ship: Ship, options: BuildOptions, files: Mapping[str, bytes]) -> Manifest:
    """The manifest of a build that made these files, with no record of earlier builds."""
    return Manifest(
        format=1,
        version=__version__,
        libraries=library_versions(),
        rules=RULES,
        ship=ship.name,
        fingerprint=ship.fingerprint,
        options=options,
        inputs=ship.inputs.hashes.value,
        outputs={name: sha256(files[name]) for name in sorted(files)},
    )


def read_manifest(folder: Path) -> Manifest:
    """The manifest in an output folder. Raises InputError if it is missing or cannot be read."""
    path = folder / MANIFEST_NAME
    if path.is_symlink():
        raise InputError(f"{path}: this is a link, and is not read. Ask for the file itself.")
    try:
        return Manifest.model_validate_json(read_file(path).content().removeprefix(codecs.BOM_UTF8))
    except ValidationError as error:
        first = error.errors()[0]
        place = "".join(f", {step}" for step in first["loc"])
        raise InputError(
            f"{path}{place}: this is not a manifest that this version can read: {first['msg']}."
        ) from None

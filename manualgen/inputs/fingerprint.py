"""Hashes of a ship's input files: of their bytes, and of what they say however they are saved."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel

from manualgen.errors import InputError
from manualgen.inputs.files import code_pages, decoded, read_bytes, unicode_encoding
from manualgen.inputs.sheets import readings
from manualgen.inputs.toml_file import read_toml
from manualgen.ship.ship import Ship, once_per_ship
from manualgen.ship.table_files import File

_MOST_BYTES = 500 * 2**20


@dataclass(frozen=True)
class InputHash:
    sha256: str
    content: str


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _named_files(value: object) -> Iterator[File]:
    if isinstance(value, File):
        yield value
    elif isinstance(value, BaseModel):
        for _, field in value:
            yield from _named_files(field)
    elif isinstance(value, tuple):
        for item in value:
            yield from _named_files(item)


def _content(path: Path, raw: bytes, encoding: str | None) -> bytes:
    if path.suffix == ".toml":
        data = {key: value for key, value in read_toml(path)[0].items() if key != "encoding"}
        return json.dumps(data, sort_keys=True, default=str).encode()
    if raw.startswith(b"PK\x03\x04"):
        sheets = next(readings(path, None))
        return json.dumps([(sheet.name, [row.cells for row in sheet.rows]) for sheet in sheets]).encode()
    if path.suffix.lower() in (".pdf", ".png", ".jpg", ".jpeg"):
        return raw
    return decoded(path, raw, encoding or unicode_encoding(raw) or code_pages(raw)[0]).rstrip().encode()


def _hashed(path: Path, encoding: str | None) -> InputHash:
    try:
        raw = read_bytes(path, _MOST_BYTES)
    except InputError:
        return InputHash("", "")  # an error of its own, if anything needs the file
    try:
        return InputHash(sha256(raw), sha256(_content(path, raw, encoding)))
    except InputError:
        return InputHash(sha256(raw), sha256(raw))  # not text, such as a binary mesh


@once_per_ship
def input_hashes(ship: Ship) -> dict[str, InputHash]:
    """By the files' names within the ship's folder."""
    files: dict[str, str | None] = {"ship.toml": None}
    files |= {named.path: getattr(named, "encoding", None) for named in _named_files(ship.description)}
    files |= {
        f"{name.replace('.', '/', 1)}.toml": None
        for name in ship.loaders
        if name.startswith(("conditions.", "sequences."))
    }
    return {name: _hashed(ship.folder / name, files[name]) for name in sorted(files)}


def fingerprint(ship: Ship) -> str:
    """Short enough to print on every page and to compare by eye."""
    digest = sha256(
        json.dumps({name: each.content for name, each in input_hashes(ship).items()}).encode()
    ).upper()
    return f"{digest[:4]}-{digest[4:8]}-{digest[8:12]}"

"""Hashes of a ship's input files: of their bytes, and of what they say however they are saved."""

import hashlib
import json
from collections.abc import Mapping

from manualgen.base.errors import InputError
from manualgen.inputs.folder import named_files
from manualgen.inputs.formats import COMPOUND_SIGNATURE, ZIP_SIGNATURE
from manualgen.inputs.sheets.readings import read_sheets
from manualgen.inputs.text import file_text
from manualgen.inputs.toml_file import read_toml
from manualgen.ship.description import Description
from manualgen.ship.input_file import InputFile, InputHash


def sha256(content: bytes) -> str:
    """The SHA-256 hash, in hexadecimal."""
    return hashlib.sha256(content).hexdigest()


def _content(file: InputFile, encoding: str | None) -> bytes:
    """What a file says, in a form that does not depend on how it was saved."""
    raw = file.content()
    suffix = file.path.suffix
    if suffix == ".toml":
        data = {key: value for key, value in read_toml(file).items() if key != "encoding"}
        return json.dumps(data, sort_keys=True, default=str).encode()
    if suffix.lower() in (".pdf", ".png", ".jpg", ".jpeg") and not raw.startswith(ZIP_SIGNATURE):
        return raw
    if raw.startswith((ZIP_SIGNATURE, COMPOUND_SIGNATURE)):
        sheets = read_sheets(file)
        return json.dumps([(sheet.name, [row.cells for row in sheet.rows]) for sheet in sheets]).encode()
    # An SVG picture is XML, which the folder's encoding does not govern.
    return file_text(file, "utf-8" if suffix.lower() == ".svg" else encoding).rstrip().encode()


def _hashed(file: InputFile, encoding: str | None) -> InputHash:
    if file.fault:
        return InputHash("", "")  # an error of its own, if anything needs the file
    try:
        return InputHash(sha256(file.data), sha256(_content(file, encoding)))
    except InputError:
        return InputHash(sha256(file.data), sha256(file.data))  # not text, such as a binary mesh


def input_hashes(files: Mapping[str, InputFile], description: Description) -> dict[str, InputHash]:
    """The hashes of each file, by its name within the ship's folder."""
    encodings = {named.path: getattr(named, "encoding", None) for named in named_files(description)}
    encodings |= {name: each.encoding for each in description.chapters for name in each.paths.values()}
    return {name: _hashed(file, encodings.get(name)) for name, file in files.items()}


def fingerprint(hashes: Mapping[str, InputHash]) -> str:
    """Twelve hexadecimal digits that stand for what all the files say, such as 1D2E-E5EA-34E1."""
    digest = sha256(json.dumps({name: each.content for name, each in hashes.items()}).encode()).upper()
    return f"{digest[:4]}-{digest[4:8]}-{digest[8:12]}"

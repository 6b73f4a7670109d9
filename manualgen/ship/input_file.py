"""One of a ship's files, as it was when she was loaded."""

from dataclasses import dataclass, field
from pathlib import Path

from manualgen.base.errors import InputError

MEGABYTE = 2**20


@dataclass(frozen=True, eq=False)
class InputFile:
    """A file's bytes, read once, so that results and fingerprint agree even if the file changes afterwards."""

    # As the user would write it, for messages.
    path: Path
    # Absolute, with every link followed.
    real_path: Path
    data: bytes = field(default=b"", repr=False)
    # Why it could not be read. That is an error only when something needs the file.
    fault: str = ""
    # That of its ship's folder: `encoding` in ship.toml, or UTF-8. None for a file that is given by itself.
    folder_encoding: str | None = None

    def content(self, most_megabytes: int | None = None) -> bytes:
        """The file's bytes. Raises InputError if it could not be read, or is larger than a limit."""
        if self.fault:
            raise InputError(f"{self.path}: {self.fault}.")
        if most_megabytes and len(self.data) > most_megabytes * MEGABYTE:
            raise InputError(f"{self.path}: the file is larger than the limit, {most_megabytes} MB.")
        return self.data


@dataclass(frozen=True)
class InputHash:
    """Two SHA-256 hashes of one file, in hexadecimal."""

    # Of its bytes.
    sha256: str
    # Of what it says, whatever its line ends and its encoding.
    content: str

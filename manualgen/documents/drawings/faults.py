"""Finds the things that the messages of `check` name, so that each can be drawn in red with its number."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Faults:
    """The messages, numbered from 1. Each method gives a tag such as "3: hull.csv, row 196", or else ""."""

    folder: Path
    messages: Sequence[str] = ()

    def _tag(self, shown: str, pattern: str, among: str) -> str:
        # Most places are in no message, and a search for a plain text shows that quickly.
        numbers = [
            str(number)
            for number, message in enumerate(self.messages, 1)
            if among in message and re.search(rf"(?<![\w.-])(?:{pattern})", message)
        ]
        return f"{', '.join(numbers)}: {shown}" if numbers else ""

    def _short(self, place: str) -> str:
        return place.removeprefix(f"{self.folder}{os.sep}")

    def at(self, place: str) -> str:
        """For a row or a cell of a file. Row 19 is not named by a message about row 196."""
        short = self._short(place)
        return self._tag(short, rf"{re.escape(short)}(?!\d)", short) if self.messages else ""

    def in_whole(self, file: str) -> str:
        """For a file, if a message is about all of it and names no row."""
        short = self._short(file)
        return self._tag(short, rf'{re.escape(short)}(, sheet "[^"]*")?:', short)

    def of(self, kind: str, name: str) -> str:
        """For a "hold", a "tank" or an "opening": by its key, or as the other party to a fault."""
        quoted = re.escape(f'"{name}"')
        return self._tag(f'{kind}s["{name}"]', rf"{kind}s\[{quoted}\]|(?i:{kind}) {quoted}", name)

    def of_key(self, key: str) -> str:
        """For a key of ship.toml, such as "operation.engine_room"."""
        return self._tag(key, re.escape(key), key)

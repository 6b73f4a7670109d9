"""Turns Text into words, in one language or several."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from pathlib import Path

from manualgen.content.text import Label, Text
from manualgen.errors import InputError
from manualgen.resources import TEMPLATES

_GAP = re.compile(r"\{(\w+)(?::([^{}]*))?\}")


@cache
def read_wording(path: Path) -> dict[str, str]:
    sections = tomllib.loads(path.read_text(encoding="utf-8"))
    return {
        f"{name}.{key}": text.strip("\n")
        for name, section in sections.items()
        for key, text in section.items()
    }


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    texts: dict[str, str]

    def __call__(self, label: Label) -> str:
        if isinstance(label, str):
            return label

        def filled(gap: re.Match[str]) -> str:
            value = label.values[gap[1]]
            if isinstance(value, tuple):
                return self.texts["common.list_separator"].join(map(self, value))
            return self(value) if isinstance(value, Text | str) else format(value, gap[2] or "g")

        return _GAP.sub(filled, self.texts[label.key])


@dataclass(frozen=True, eq=False)
class Wording:
    languages: tuple[Language, ...]

    def versions(self, label: Label) -> list[str]:
        """The label in each language, without repeats."""
        return list(dict.fromkeys(language(label) for language in self.languages))

    def __call__(self, label: Label, separator: str = " / ") -> str:
        return separator.join(self.versions(label))

    def paragraphs(self, label: Label) -> list[list[str]]:
        """Each line of the text, in each language."""
        lines = zip_longest(*(version.split("\n") for version in self.versions(label)), fillvalue="")
        return [list(filter(None, dict.fromkeys(line))) for line in lines if any(line)]


def wording(codes: str = "en") -> Wording:
    """For "en", "zh" or "en+zh". A text that a language's file lacks is given in English."""
    files = {path.stem: path for path in sorted((TEMPLATES / "text").glob("*.toml"))}
    for code in codes.split("+"):
        if code not in files:
            raise InputError(f'There is no language "{code}". Known: {", ".join(files)}; join two with "+".')
    return Wording(
        tuple(
            Language(code, read_wording(files["en"]) | read_wording(files[code])) for code in codes.split("+")
        )
    )

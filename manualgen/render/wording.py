"""Turns Text into words, in one language or several."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from pathlib import Path

from manualgen.base.errors import InputError, suggest
from manualgen.base.numeric import nearest
from manualgen.base.resources import TEMPLATES
from manualgen.base.toml_text import parsed_toml
from manualgen.content.text import Label, Text

_GAP = re.compile(r"\{(\w+)(?::([^{}]*))?\}")


def read_wording(path: Path) -> dict[str, str]:
    try:
        sections = parsed_toml(path.read_text(encoding="utf-8-sig"))
        return {
            f"{name}.{key}": text.strip("\n")
            for name, section in sections.items()
            for key, text in section.items()
        }
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read as TOML in UTF-8: {error}.") from None
    except AttributeError:
        raise InputError(f"{path}: every entry must be a text in quotes, under a [section].") from None


@cache
def _own_wording(code: str) -> dict[str, str]:
    path = TEMPLATES / "text" / f"{code}.toml"
    return read_wording(path) if path.exists() else {}


def _yard_wording(path: Path) -> dict[str, str]:
    texts, english = read_wording(path), _own_wording("en")
    for key, text in texts.items():
        if key not in english:
            raise InputError(f'{path}: there is no text "{key}". {suggest(key, english)[:100]}')
        # A number left out, or rounded otherwise, would change what the document says.
        if (gaps := set(_GAP.findall(english[key]))) != set(_GAP.findall(text)):
            listed = ", ".join(sorted(f"{{{name}{':' * bool(form)}{form}}}" for name, form in gaps))
            raise InputError(f'{path}, "{key}": it must have the same gaps as ours: {listed or "none"}.')
    return texts


def _number(value: float, form: str) -> str:
    """With fixed decimals, it is rounded as it would be in a table."""
    fixed = re.search(r"\.(\d+)f$", form)
    return format(nearest(value, int(fixed[1])) if fixed else value, form)


@dataclass(frozen=True, eq=False)
class Language:
    code: str
    texts: dict[str, str]

    def __call__(self, label: Label) -> str:
        if isinstance(label, str):
            return label

        if label.key not in self.texts:
            raise LookupError(f'There is no text "{label.key}". Add it to each file under templates/text.')

        def filled(gap: re.Match[str]) -> str:
            value = label.values[gap[1]]
            if isinstance(value, tuple):
                return self.texts["common.list_separator"].join(map(self, value))
            return self(value) if isinstance(value, Text | str) else _number(value, gap[2] or "g")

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


def wording(codes: str = "en", templates: Path | None = None) -> Wording:
    """For "en", "zh" or "en+zh". A text that a language lacks is given in English."""
    yard = {path.stem: path for path in (templates.glob("text/*.toml") if templates else ())}
    known = sorted({*yard, *(path.stem for path in TEMPLATES.glob("text/*.toml"))})
    languages = []
    for code in codes.split("+"):
        if code not in known:
            raise InputError(f'There is no language "{code}". Known: {", ".join(known)}; join two with "+".')
        texts = _own_wording("en") | _own_wording(code) | (_yard_wording(yard[code]) if code in yard else {})
        languages.append(Language(code, texts))
    return Wording(tuple(languages))

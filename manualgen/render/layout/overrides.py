"""A yard's own templates, which take the place of ours by having the same names."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import tinycss2  # type: ignore[import-untyped]

from manualgen.base.errors import InputError
from manualgen.base.resources import TEMPLATES
from manualgen.render.text.wording import read_wording, wording

_PATTERNS = ("*.html", "*.css", "text/*.toml")
# A rule for one of these, or a typeface, would be lost on a table that is drawn.
_TABLE_ELEMENTS = ("table", "thead", "tbody", "tr", "th", "td")
_TABLE_CLASSES = ("ruled", "facts", "form", "unit", "caption")
_TYPEFACE_PROPERTIES = ("font", "font-family")


def _selects_tables(selector: list[Any]) -> bool:
    """Whether the tokens of a selector name an element or a class of our tables, also within `:is()` and the like."""
    waiting = [selector]
    while waiting:
        tokens = waiting.pop()
        for before, token in zip([None, *tokens], tokens):
            if token.type == "function":
                waiting.append(token.arguments)
            elif token.type == "ident" and token.lower_value in (
                _TABLE_CLASSES if before == "." else _TABLE_ELEMENTS
            ):
                return True
    return False


def _bears_on_tables(css: str) -> bool:
    """Whether any rule, at any depth, selects a part of a table or sets a typeface."""
    waiting = tinycss2.parse_stylesheet(css, skip_comments=True)
    while waiting:
        node = waiting.pop()
        if node.type == "declaration" and node.lower_name in _TYPEFACE_PROPERTIES:
            return True
        if node.type == "qualified-rule" and _selects_tables(node.prelude):
            return True
        if node.type in ("qualified-rule", "at-rule") and node.content:
            waiting += tinycss2.parse_blocks_contents(node.content)
    return False


def restyles_tables(folder: Path | None) -> bool:
    """Whether a yard's style sheets bear on tables, which must then be set cell by cell."""
    sheets = folder.glob("*.css") if folder else ()
    return any(_bears_on_tables(path.read_text(encoding="utf-8-sig", errors="replace")) for path in sheets)


def _templates_in(folder: Path) -> list[str]:
    found = (path for pattern in _PATTERNS for path in folder.glob(pattern) if path.is_file())
    return sorted(path.relative_to(folder).as_posix() for path in found)


def overriding_files(folder: Path | None) -> list[str]:
    """The names of the templates in a yard's folder, relative to it. A folder that replaces nothing is refused."""
    if folder is None:
        return []
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder of templates.")
    names = _templates_in(folder)
    ours = _templates_in(TEMPLATES)
    if not any(name in ours or name.startswith("text/") for name in names):
        raise InputError(f"{folder}: it holds none of the templates, which are {', '.join(ours)}.")
    return names


@dataclass(frozen=True)
class ReplacedText:
    """A text of ours, by its file and its key, and what a yard's templates say in its place."""

    file: str
    key: str
    ours: str
    theirs: str


def replaced_texts(folder: Path | None) -> list[ReplacedText]:
    """Each text of a yard's folder that differs from ours. A language that we lack is set against English."""
    ours = {language.code: language.texts for language in wording("en+zh").languages}
    found = []
    for path in sorted(folder.glob("text/*.toml")) if folder else ():
        texts = ours.get(path.stem, ours["en"])
        found += [
            ReplacedText(f"text/{path.name}", key, texts[key], theirs)
            for key, theirs in read_wording(path).items()
            if theirs != texts.get(key, theirs)
        ]
    return found


def replaced_by(folder: Path | None) -> list[str]:
    """What a yard's folder changes: the key of each text that differs from ours, and each other file by its name."""
    of_ours = [
        name for name in overriding_files(folder) if name.startswith("text/") and (TEMPLATES / name).exists()
    ]
    keys = [each.key for each in replaced_texts(folder) if each.file in of_ours]
    return list(dict.fromkeys([*keys, *(name for name in overriding_files(folder) if name not in of_ours)]))

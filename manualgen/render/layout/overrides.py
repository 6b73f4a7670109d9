"""A yard's own templates, which take the place of ours by having the same names."""

import re
from pathlib import Path

from manualgen.base.errors import InputError
from manualgen.base.resources import TEMPLATES

_PATTERNS = ("*.html", "*.css", "text/*.toml")


# A rule for one of these, or a typeface, would be lost on a table that is drawn.
_OF_TABLES = re.compile(
    r"\b(table|thead|tr|th|td)\b[^{}]*\{|\.(ruled|facts|form|unit|caption)\b|font-family|\bfont\s*:"
)


def restyles_tables(folder: Path | None) -> bool:
    """Whether a yard's style sheets bear on tables, which must then be set cell by cell."""
    sheets = folder.glob("*.css") if folder else ()
    return any(_OF_TABLES.search(path.read_text(encoding="utf-8-sig", errors="replace")) for path in sheets)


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

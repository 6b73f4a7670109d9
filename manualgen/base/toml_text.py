"""TOML text as data, within a limit on its nesting."""

import re
import tomllib
from typing import Any

# Our formats need five levels. The parser's time and memory grow with the square of the depth.
MOST_NESTING = 32
_STRINGS_AND_COMMENTS = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+"{0,5}'
    r"|'''(?:[^']|'(?!''))*+'{0,5}"
    r'|"(?:[^"\\\n]|\\.)*+"?'
    r"|'[^'\n]*+'?"
    r"|#[^\n]*+",
    re.DOTALL,
)


def _line_too_deep(text: str) -> int | None:
    """The first line on which brackets, or the parts of a dotted key, go beyond the limit."""
    # Brackets and dots in strings and comments do not count. Their line ends stay, for the line number.
    bare = _STRINGS_AND_COMMENTS.sub(lambda match: "\n" * match[0].count("\n"), text)
    brackets = dots = 0
    for mark in re.finditer(r"[][{}.,=\n]", bare):
        dots = dots + 1 if mark[0] == "." else 0
        if mark[0] in "[{":
            brackets += 1
        elif mark[0] in "]}":
            brackets -= 1
        if brackets + dots > MOST_NESTING:
            return bare.count("\n", 0, mark.start()) + 1
    return None


def parsed_toml(text: str) -> dict[str, Any]:
    """The keys and values. Raises ValueError, with the line, for text that is not TOML or is nested too deep."""
    if line := _line_too_deep(text):
        raise ValueError(f"it is nested deeper than the limit, {MOST_NESTING} levels (at line {line})")
    return tomllib.loads(text)

"""TOML text as data."""

import re
import tomllib
from typing import Any

# The parser does not recurse on a dotted key, but its memory grows with the square of the number of parts.
_ENDLESS_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){100}""")
_TOO_DEEP = "it is nested too deep"


def parsed_toml(text: str) -> dict[str, Any]:
    """The keys and values. Raises ValueError for text that is not TOML, or is nested too deep."""
    if _ENDLESS_KEY.search(text):
        raise ValueError(_TOO_DEEP)
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise ValueError(_TOO_DEEP) from None

"""Values as JSON can hold them."""

import math
from typing import Any


def json_ready(value: Any) -> Any:
    """A copy in plain dicts, lists, texts and numbers. Numbers have nine decimals, and NaN and infinity are None."""
    if isinstance(value, dict):
        return {key: json_ready(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [json_ready(each) for each in value]
    if isinstance(value, float):
        if not math.isfinite(value):
            return None
        return round(float(value), 9) + 0.0  # adding zero turns -0 into 0
    if isinstance(value, str):
        return str(value)  # a member of an enumeration, or a NumPy string, becomes plain text
    return value

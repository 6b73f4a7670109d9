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
        return round(float(value), 9) + 0.0 if math.isfinite(value) else None
    return str(value) if isinstance(value, str) else value

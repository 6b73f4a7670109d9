"""The objects that a PDF's pages are made of."""

from collections.abc import Iterator, Sequence
from typing import Any

from pypdf.generic import DictionaryObject, NullObject

# Left, bottom, right and top.
Box = tuple[float, float, float, float]


class NotKept(Exception):
    """Why a file cannot be attached as a viewer shows it, with the cure if that is not to print it to a new PDF."""

    def __init__(self, cause: str, cure: str = "") -> None:
        super().__init__(cause)
        self.cure = cure


def entry(holder: Any, key: str, default: Any = None) -> Any:
    """A dictionary's value, with a reference followed. In a PDF, null is the same as no entry."""
    value = holder[key] if isinstance(holder, DictionaryObject) and key in holder else None
    return default if value is None or isinstance(value, NullObject) else value


def is_true(holder: Any, key: str) -> bool:
    # pypdf's own false counts as true in some of its versions.
    return getattr(entry(holder, key), "value", False) is True


def numbers(array: Sequence[Any]) -> list[float]:
    return [float(each.get_object()) for each in array]


def box(array: Sequence[Any]) -> Box:
    """A rectangle, which a PDF may give by any two opposite corners."""
    x0, y0, x1, y1 = numbers(array)[:4]
    return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)


def dictionaries(start: Any) -> Iterator[Any]:
    """Each dictionary and stream that can be reached from `start`, once. The caller may prune each as it comes."""
    seen: dict[int, Any] = {}
    waiting = [start]
    while waiting:
        each = waiting.pop().get_object()
        if id(each) in seen or not isinstance(each, dict | list):
            continue
        seen[id(each)] = each
        if isinstance(each, dict):
            yield each
        waiting += each.values() if isinstance(each, dict) else each

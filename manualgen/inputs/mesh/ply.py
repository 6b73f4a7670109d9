"""The vertices and faces of a PLY file, as text or as binary in either byte order."""

import io
import re
import struct
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array

# PLY's two names for each type, with its code in `struct`.
_TYPES = {
    name: code
    for code, names in {
        "b": ("char", "int8"),
        "B": ("uchar", "uint8"),
        "h": ("short", "int16"),
        "H": ("ushort", "uint16"),
        "i": ("int", "int32"),
        "I": ("uint", "uint32"),
        "f": ("float", "float32"),
        "d": ("double", "float64"),
    }.items()
    for name in names
}
_BYTE_ORDERS = {"binary_little_endian": "<", "binary_big_endian": ">"}
_MOST_ROWS = 6_000_000
# Gives the next so many values of a type.
Take = Callable[[str, int], Sequence[Any]]


@dataclass(frozen=True)
class _Element:
    """A table in the file."""

    name: str
    count: int
    # By the name of each property: its type; or for a list, the types of its length and of its items.
    properties: dict[str, list[str]]


def read_ply(path: Path, content: bytes) -> tuple[Array, list[Sequence[int]]]:
    """The vertices, and each face as their indices from 0."""
    place = "header"
    try:
        header, data = re.split(rb"(?m)^end_header[ \t]*\r?\n", content, maxsplit=1)
        form, elements = _header(header.decode("latin-1"))
        take = _from_text(data) if form == "ascii" else _from_binary(data, _BYTE_ORDERS[form])
        tables = {}
        for element in elements:
            place = f'element "{element.name}"'
            tables[element.name] = _columns(element, take)
        place = 'element "vertex"'
        vertices = np.array([tables["vertex"][axis] for axis in "xyz"], dtype=np.float64).reshape(3, -1).T
        place = 'element "face"'
        faces = tables["face"].get("vertex_indices") or tables["face"]["vertex_index"]
        return vertices, [[int(corner) for corner in face] for face in faces]
    except (ValueError, LookupError, OverflowError, struct.error):
        raise InputError(
            f"{path}, {place}: it is missing, cut short or damaged. Export the PLY file again, with its faces."
        ) from None


def _header(text: str) -> tuple[str, list[_Element]]:
    """The file's format, and its elements in order."""
    form = ""
    elements = []
    for line in text.split("\n"):
        key, *words = line.split() or [""]
        if key == "format":
            form = words[0]
        elif key == "element":
            elements.append(_Element(words[0], int(words[1]), {}))
        elif key == "property":
            elements[-1].properties[words[-1]] = [_TYPES[word] for word in words[:-1] if word != "list"]
    if sum(abs(element.count) for element in elements) > _MOST_ROWS:
        raise ValueError
    return form, elements


def _columns(element: _Element, take: Take) -> dict[str, list[Sequence[Any]]]:
    """The values of each property, row by row."""
    columns: dict[str, list[Sequence[Any]]] = {name: [] for name in element.properties}
    for _ in range(element.count):
        for name, types in element.properties.items():
            length = int(take(types[0], 1)[0]) if len(types) == 2 else 1
            columns[name].append(take(types[-1], length))
    return columns


def _from_text(data: bytes) -> Take:
    words = (word for line in io.BytesIO(data) for word in line.split())

    def take(_: str, count: int) -> list[float]:
        values = [float(word) for word in islice(words, count)]
        if len(values) < count:
            raise ValueError
        return values

    return take


def _from_binary(data: bytes, byte_order: str) -> Take:
    stream = io.BytesIO(data)

    def take(code: str, count: int) -> tuple[Any, ...]:
        layout = f"{byte_order}{count}{code}"
        return struct.unpack(layout, stream.read(struct.calcsize(layout)))

    return take

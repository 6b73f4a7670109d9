"""A binary PLY file whose faces have different numbers of corners, as Blender writes it. trimesh cannot read one."""

import io
import struct

import numpy as np


def as_text(content: bytes) -> str:
    """The same file as a text PLY. Raises struct.error if it is cut short."""
    from trimesh.exchange.ply import _parse_header

    stream = io.BytesIO(content)
    elements, *_ = _parse_header(stream)
    header = content[: stream.tell()].decode("ascii", "replace")

    def numbers(kind: np.dtype, count: int) -> tuple[float, ...]:
        layout = f"{kind.str[0].replace('|', '<')}{count}{kind.char}"
        return struct.unpack(layout, stream.read(count * kind.itemsize))

    lines = [header.replace("binary_little_endian", "ascii").replace("binary_big_endian", "ascii").strip()]
    for element in elements.values():
        # A list has two types: that of its length, and that of its items.
        kinds = [list(map(np.dtype, each.split(", ($LIST,)"))) for each in element["properties"].values()]
        for _ in range(element["length"]):
            row: list[float] = []
            for first, *items in kinds:
                row += numbers(first, 1)
                if items:
                    row += numbers(items[0], int(row[-1]))
            lines.append(" ".join(map(repr, row)))
    return "\n".join(lines)

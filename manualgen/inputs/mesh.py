"""Reads a hull from an STL file, binary or text."""

import io
from pathlib import Path

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.numeric import Array
from manualgen.geometry.body import Body
from manualgen.geometry.mesh import flaws, shell_volumes
from manualgen.inputs.reader import Reader
from manualgen.ship.description import Description
from manualgen.ship.mesh_file import MeshFile
from manualgen.ship.units import size_of

MOST_TRIANGLES = 2_000_000
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])


def _triangles(path: Path, content: bytes) -> Array:
    """The corners of each triangle, in the file's units."""
    # A binary file has a header of 80 bytes, the number of triangles in 4, and then just that many triangles.
    count = int.from_bytes(content[80:84], "little")
    spare_bytes = len(content) - 84 - count * _FACET.itemsize
    if 0 <= spare_bytes < 2:
        return np.frombuffer(content, _FACET, count, 84)["corners"].astype(np.float64)
    lines = (line.lower().strip() for line in io.BytesIO(content))
    try:
        numbers = np.fromiter(
            (word for line in lines if line.startswith(b"vertex") for word in line.split()[1:]), float
        )
        return numbers.reshape(-1, 3, 3)
    except ValueError:
        raise InputError(
            f"{path}: this is not a whole STL file: a vertex is missing, or is not three numbers."
        ) from None


def read_hull_mesh(reader: Reader, settings: MeshFile, description: Description) -> Body:
    """The closed body in an STL file: in m, with x forward of the aft perpendicular and its faces outward."""
    file, context = reader.file(settings), reader.context
    path = file.path
    with np.errstate(invalid="ignore"):
        triangles = _triangles(path, file.content())
    if not 4 <= len(triangles) <= MOST_TRIANGLES or not (np.abs(triangles) < 1e9).all():
        raise InputError(
            f"{path}: an STL file must hold from 4 to {MOST_TRIANGLES:,} triangles, of ordinary numbers."
        )
    size = size_of(settings.units, "length")
    # Corners that were written to different digits are joined.
    body = Body.from_triangles((triangles * size).round(5))

    def where(boxes: list[Array]) -> str:
        """The bounds of the first few flaws, in the file's own units."""
        texts = []
        for box in boxes[:5]:
            lows, highs = box / size
            spans = [f"{axis} {low:.3f} to {high:.3f}" for axis, low, high in zip("xyz", lows, highs)]
            texts.append(", ".join(spans))
        if len(boxes) > 5:
            texts.append("and more")
        return "; ".join(texts)

    holes, seams = flaws(body)
    if holes:
        raise InputError(
            f"{path}: the mesh has holes, at {where(holes)}. It must be closed, with a deck and both sides."
        )
    if seams:
        raise InputError(f"{path}: some faces point inward and some outward; they meet at {where(seams)}.")
    volumes = shell_volumes(body)
    if volumes.min() < -1e-6 and volumes.max() > 1e-6:
        raise InputError(f"{path}: of its separate surfaces, some point inward and some outward.")
    zero, sign = context.conventions.datum(context.length_bp, settings.x_origin, settings.x_positive)
    # Reversing x turns the faces inside out, and so does reversing the order of their corners.
    points_outward = volumes.sum() > 0
    if sign < 0:
        points_outward = not points_outward
    faces = body.faces if points_outward else body.faces[:, ::-1]
    return Body(body.vertices * [sign, 1, 1] + [zero, 0, 0], faces)

"""Reads the yard's logo."""

import io
from pathlib import Path
from xml.etree import ElementTree

from manualgen.errors import InputError
from manualgen.inputs.files import read_bytes

_MOST_BYTES = 5 * 2**20


def read_logo(path: Path) -> tuple[bytes, str]:
    """The file, and its media type."""
    from PIL import Image

    content = read_bytes(path, _MOST_BYTES)
    try:
        if path.suffix.lower() != ".svg":
            with Image.open(io.BytesIO(content), formats=["PNG", "JPEG"]) as picture:
                picture.load()
                return content, "image/png" if picture.format == "PNG" else "image/jpeg"
        if b"<!ENTITY" not in content and ElementTree.fromstring(content).tag.endswith("}svg"):
            return content, "image/svg+xml"
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        pass
    raise InputError(f"{path}: cannot be read as a logo, which is a PNG, a JPEG, or an SVG without entities.")

"""Reads the yard's logo."""

import io
import warnings
from xml.etree import ElementTree

from manualgen.base.errors import InputError
from manualgen.ship.input_file import InputFile

_MOST_MEGABYTES = 5
# A small file can unpack to gigabytes. The logo is printed 14 mm high.
_MOST_PIXELS = 50_000_000


def _media_type(file: InputFile) -> str:
    """The media type of a PNG or a JPEG. Its size is judged from its header, before any pixel is unpacked."""
    from PIL import Image

    too_large = InputError(
        f"{file.path}: the logo has more than the limit of {_MOST_PIXELS:,} pixels. "
        "Scale it down; a height of 600 pixels is plenty."
    )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            picture = Image.open(io.BytesIO(file.data), formats=["PNG", "JPEG"])
    except Image.DecompressionBombError:
        raise too_large from None
    with picture:
        if picture.width * picture.height > _MOST_PIXELS:
            raise too_large
        picture.load()
        return "image/png" if picture.format == "PNG" else "image/jpeg"


def read_logo(file: InputFile) -> tuple[bytes, str]:
    """The logo's bytes, and its media type. Raises InputError if it is not a usable picture."""
    content = file.content(_MOST_MEGABYTES)
    try:
        if file.path.suffix.lower() != ".svg":
            return content, _media_type(file)
        if b"<!ENTITY" not in content and ElementTree.fromstring(content).tag.endswith("}svg"):
            return content, "image/svg+xml"
    except InputError:
        raise
    except (OSError, ValueError, SyntaxError):
        pass
    raise InputError(
        f"{file.path}: cannot be read as a logo, which is a PNG, a JPEG, or an SVG without entities."
    )

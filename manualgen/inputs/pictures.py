"""Reads the yard's logo, and the pictures of its chapters."""

import io
import warnings
from xml.etree import ElementTree

from manualgen.base.errors import InputError
from manualgen.ship.input_file import InputFile

MOST_PICTURE_MEGABYTES = 5
# A small file can unpack to gigabytes.
_MOST_PIXELS = 50_000_000


def _media_type(file: InputFile, what: str) -> str:
    """The media type of a PNG or a JPEG. Its size is judged from its header, before any pixel is unpacked."""
    from PIL import Image

    too_large = InputError(
        f"{file.path}: the {what} has more than the limit of {_MOST_PIXELS:,} pixels. "
        f"Scale it down; a height of {600 if what == 'logo' else 3000} pixels is plenty."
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


def _read(file: InputFile, what: str) -> tuple[bytes, str]:
    """The file's bytes, and its media type. Raises InputError if it is not a usable picture."""
    content = file.content(MOST_PICTURE_MEGABYTES)
    try:
        if file.path.suffix.lower() != ".svg":
            return content, _media_type(file, what)
        if b"<!ENTITY" not in content and ElementTree.fromstring(content).tag.endswith("}svg"):
            return content, "image/svg+xml"
    except InputError:
        raise
    except (OSError, ValueError, SyntaxError, LookupError):
        pass
    raise InputError(
        f"{file.path}: cannot be read as a {what}, which is a PNG, a JPEG, or an SVG without entities."
    )


def read_logo(file: InputFile) -> tuple[bytes, str]:
    """The logo's bytes, and its media type."""
    return _read(file, "logo")


def read_picture(file: InputFile) -> tuple[bytes, str]:
    """The bytes and the media type of a chapter's picture. An SVG must hold all that it shows."""
    content, media_type = _read(file, "picture")
    for element in ElementTree.fromstring(content).iter() if media_type == "image/svg+xml" else ():
        for name, address in element.items():
            is_shown = name.endswith("href") and not element.tag.endswith("}a")
            if is_shown and not address.strip().startswith(("#", "data:")):
                raise InputError(
                    f'{file.path}: it shows "{address[:80]}", and nothing is fetched. Embed that in the SVG, '
                    "or save the whole as a PNG."
                )
    return content, media_type

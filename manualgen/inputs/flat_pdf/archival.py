"""Whether the pages of a PDF can go into a PDF/A-2b file whose colours are sRGB."""

import re
from typing import Any

from manualgen.inputs.flat_pdf.parts import dictionaries, entry, is_true

# What parts 1 and 3 allow on a page, part 2 allows too.
_CLAIM = re.compile(rb"""pdfaid:part\s*(=\s*["']|>)\s*[123]\b""")
_FONT_FILES = ("/FontFile", "/FontFile2", "/FontFile3")


def is_archival(catalogue: Any, pages: Any) -> bool:
    """True for a file that declares PDF/A, with no colours for a printing press and nothing that belies it.

    Only a validator could tell that of any other file. `pages` holds all that is taken from the file.
    """
    metadata = entry(catalogue, "/Metadata")
    if not hasattr(metadata, "get_data") or not _CLAIM.search(metadata.get_data()):
        return False
    profiles = [
        entry(each.get_object(), "/DestOutputProfile") for each in entry(catalogue, "/OutputIntents", ())
    ]
    if not profiles or any(entry(each, "/N") not in (1, 3) for each in profiles):
        return False
    return not any(map(_is_forbidden, dictionaries(pages)))


def _is_forbidden(part: Any) -> bool:
    if entry(part, "/Subtype") in ("/Type1", "/MMType1", "/TrueType", "/CIDFontType0", "/CIDFontType2"):
        return not any(entry(entry(part, "/FontDescriptor"), key) is not None for key in _FONT_FILES)
    return is_true(part, "/Interpolate") or entry(part, "/ColorSpace") == "/DeviceCMYK"

"""The document font within a web page, so that its columns and labels have their measured widths on any machine."""

import uharfbuzz

from manualgen.render.layout.svg import data_uri
from manualgen.render.text import fonts


def _subset(characters: set[str], bold: bool) -> bytes:
    wanted = uharfbuzz.SubsetInput()
    wanted.unicode_set.update({ord(character) for character in characters})
    return bytes(uharfbuzz.subset(uharfbuzz.Face(fonts.font_file(bold).read_bytes()), wanted).blob.data)


def with_fonts(style: str, text: str) -> str:
    """The style sheet with the font itself at each of its addresses, cut down to the characters of the text."""
    # A browser makes up page numbers and bullets, and a style may change the case of letters.
    characters = {*text, *map(chr, range(32, 127)), *"•\u00a0\u2003"}
    for address, bold in (("url(font:regular)", False), ("url(font:bold)", True)):
        known = characters & fonts.advances(bold).keys()
        style = style.replace(address, f'url("{data_uri(_subset(known, bold), "font/ttf")}")', 1)
    return style

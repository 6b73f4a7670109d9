"""Whether the font in a web page shows its text as ours does. Another library cuts a font down to other bytes."""

import base64
import io
from collections.abc import Collection

import uharfbuzz
from fontTools.pens.recordingPen import DecomposingRecordingPen
from fontTools.ttLib import TTFont


def _shown(content: bytes, texts: Collection[str]) -> list[object]:
    """The shape and the place of each letter of each text, after any substitutions that the font makes."""
    face = TTFont(io.BytesIO(content))
    glyphs = face.getGlyphSet()
    outlines = []
    for name in face.getGlyphOrder():
        pen = DecomposingRecordingPen(glyphs)
        glyphs[name].draw(pen)
        outlines.append(pen.value)
    font = uharfbuzz.Font(uharfbuzz.Face(content))
    shown: list[object] = [font.face.upem]
    for text in filter(None, texts):
        letters = uharfbuzz.Buffer()
        letters.add_str(text)
        letters.guess_segment_properties()
        uharfbuzz.shape(font, letters)
        for letter, place in zip(letters.glyph_infos, letters.glyph_positions):
            # A browser takes a character that the font lacks from another.
            shown.append(letter.codepoint and (outlines[letter.codepoint], place.position))
    return shown


def is_same_font(theirs: str, ours: str, texts: Collection[str]) -> bool:
    """Whether two fonts, in base 64, draw these texts alike."""
    if theirs == ours:
        return True
    try:
        submitted, regenerated = base64.b64decode(theirs), base64.b64decode(ours)
        their_tables, our_tables = (set(TTFont(io.BytesIO(each)).keys()) for each in (submitted, regenerated))
        # A further table may hold pictures or colours that are drawn in place of the outlines.
        return their_tables <= our_tables and _shown(submitted, texts) == _shown(regenerated, texts)
    except Exception:  # there is no one error type for all that can be wrong in a font
        return False

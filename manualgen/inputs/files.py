"""Bytes and text from the user's files."""

import codecs
import os
import re
from pathlib import Path

from manualgen.base.errors import InputError
from manualgen.ship.input_file import MEGABYTE, InputFile

MOST_MEGABYTES = 50
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_file(path: Path, most_megabytes: int = MOST_MEGABYTES) -> InputFile:
    """A file's bytes. If it cannot be read, that is an error only when the result's content is asked for."""
    real_path = path.absolute()
    try:
        real_path = Path(os.path.realpath(path))
        if path.exists() and not path.is_file():
            return InputFile(path, real_path, fault="cannot be read: it is not a file")
        if path.stat().st_size > most_megabytes * MEGABYTE:
            return InputFile(path, real_path, fault=f"the file is larger than the limit, {most_megabytes} MB")
        return InputFile(path, real_path, path.read_bytes())
    except (OSError, ValueError) as error:
        return InputFile(path, real_path, fault=f"cannot be read: {getattr(error, 'strerror', error)}")


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except ValueError:
        return False
    return True


def unicode_encoding(content: bytes) -> str | None:
    """The Unicode encoding that these bytes are in; None for a legacy code page, which they do not name."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte in each ASCII character: the second byte, if little-endian.
    start = content[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return "utf-8" if _decodes(content, "utf-8") else None


def code_pages(content: bytes) -> list[str]:
    """The Windows code pages that could have written these bytes, the likeliest first.

    General detectors need running text; a table has a few headings among its digits.
    """
    runs = re.findall(rb"[\x80-\xff]+", content[:100_000])
    # Everyday Chinese characters start with a byte below 0xD8, and Cyrillic small letters with one above.
    first_bytes = [byte for run in runs for byte in run[::2]]
    if _decodes(content, "gb2312") and 3 * sum(byte > 0xD7 for byte in first_bytes) <= len(first_bytes):
        order = ["gb18030", "cp1251", "cp1252"]
    elif max(map(len, runs), default=0) > 3:
        # Whole words outside ASCII are Cyrillic; Western text has an accent or a symbol here and there.
        order = ["cp1251", "gb18030", "cp1252"]
    else:
        order = ["cp1252", "gb18030", "cp1251"]
    return [encoding for encoding in order if _decodes(content, encoding)] or ["latin-1"]


def decoded(path: Path, content: bytes, encoding: str) -> str:
    """A file's text, with plain line ends. Raises InputError if it is not text in this encoding."""
    try:
        text = content.decode(encoding)
    except ValueError:
        raise InputError(
            f'{path}: the file is not {encoding} text. Save it as UTF-8, or set "encoding".'
        ) from None
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # A byte order mark may stand before the text, and a DOS end-of-file mark or padding after it.
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError(
            f"{path}: this is not text, a workbook or a PDF. Export the table from its program as one of those."
        )
    return text

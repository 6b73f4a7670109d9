"""Bytes into text. The encoding is never guessed: a title in the wrong one loses its units and its density."""

import codecs
import re

import webencodings  # type: ignore[import-untyped, unused-ignore]

from manualgen.base.errors import InputError
from manualgen.ship.input_file import InputFile

# Some programs on Windows write the carriage return twice.
_LINE_END = re.compile(r"\r\r\n|\r\n?")
# A DOS end-of-file mark, or zeros that fill the last block.
_PADDING = "\x1a\x00"


def file_text(file: InputFile, own_encoding: str | None = None) -> str:
    """A file's text, with plain line ends. Raises InputError if its bytes are not text in its encoding.

    The encoding is that of its byte order mark; or else its own setting, that of its folder, or UTF-8.
    """
    content = file.content()
    name = own_encoding or file.folder_encoding or "utf-8"
    # The name keeps Python's meaning. To a web browser "latin-1" is another code page, and "cp437" is none.
    encoding = webencodings.Encoding(name, codecs.lookup(name))
    try:
        text, used = webencodings.decode(content, encoding, errors="strict")
    except UnicodeError as error:
        raise _undecodable(file, encoding, error) from None
    text = _LINE_END.sub("\n", text).lstrip("\ufeff").rstrip(_PADDING)
    if "\x00" in text:
        raise InputError(
            f"{_place(file, text[: text.index(chr(0))])}: this is not {used.name} text, as it holds a zero byte. "
            f"Save or export it as UTF-8 text; or, if it is UTF-16, {_how_to_set(file, 'utf-16-le')}."
        )
    if used is encoding:
        _refuse_unmarked_utf8(file, name)
    return text


def _undecodable(file: InputFile, encoding: webencodings.Encoding, error: UnicodeError) -> InputError:
    # The error counts its position from after the byte order mark.
    unread = len(error.object) - error.start if isinstance(error, UnicodeDecodeError) else len(file.data)
    before, used = webencodings.decode(file.data[: len(file.data) - unread], encoding)
    if used is not encoding:
        return InputError(
            f"{_place(file, before)}: its byte order mark says {used.name}, and this line is not. "
            "Save it again as UTF-8."
        )
    _refuse_unmarked_utf8(file, encoding.name)
    with_mark = "" if encoding.name == "utf-8" else " with a byte order mark (BOM)"
    folder = ", or in the first line of ship.toml for the whole folder" * (
        file.folder_encoding == "utf-8" == encoding.name
    )
    return InputError(
        f"{_place(file, before)}: this is not {encoding.name} text. Save it as UTF-8{with_mark}; or "
        f"{_how_to_set(file, 'NAME')}{folder}. NAME is the encoding that it is in, such as gbk, cp1251 or cp1252."
    )


def _refuse_unmarked_utf8(file: InputFile, encoding: str) -> None:
    """Raises InputError for a file that is good UTF-8, and says something else in the encoding that is set.

    Most code pages take any bytes, so a file that was saved again as UTF-8 would be misread without an error.
    """
    content = file.data.rstrip(_PADDING.encode())
    if encoding.startswith("utf-8") or b"\x00" in content:
        return
    as_utf8 = content.decode("utf-8", "ignore")
    if as_utf8.encode() != content:
        return
    as_set = content.decode(encoding, "replace")
    if as_set != as_utf8:
        same = next((i for i, (one, other) in enumerate(zip(as_set, as_utf8)) if one != other), 0)
        # The line in ship.toml serves the other files too, so it cannot simply be changed.
        others = ", and give the other files their own" * (file.path.name == "ship.toml")
        raise InputError(
            f"{_place(file, as_utf8[:same])}: the encoding is set to {encoding}, but this file reads as UTF-8. "
            f"Save it as UTF-8 with a byte order mark (BOM); or {_how_to_set(file, 'utf-8')}{others}."
        )


def _place(file: InputFile, text_before: str) -> str:
    line = _LINE_END.sub("\n", text_before).count("\n") + 1
    return f"{file.path}, line {line}"


def _how_to_set(file: InputFile, name: str) -> str:
    """Where this one file is given an encoding."""
    if file.path.suffix.lower() == ".toml":
        return f'write encoding = "{name}" in its first line'
    if file.folder_encoding:
        return f'write encoding = "{name}" beside its "file" in ship.toml'
    return f"give --settings \"encoding = '{name}'\""

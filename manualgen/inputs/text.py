"""Bytes into text. A code page is never guessed: a title in the wrong one loses its units and its density."""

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

    The encoding is that of its byte order mark; or else its own setting; or else UTF-8. The folder's setting serves
    only what is not UTF-8, as a stored folder often has tables in a code page beside a ship.toml in UTF-8.
    """
    content = file.content()
    name = own_encoding or ("utf-8" if _is_utf8(content) else file.folder_encoding or "utf-8")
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
    folder = ", or in the first line of ship.toml for the whole folder" * (
        file.folder_encoding == "utf-8" == encoding.name
    )
    return InputError(
        f"{_place(file, before)}: this is not {encoding.name} text. Save it as UTF-8; or "
        f"{_how_to_set(file, 'NAME')}{folder}. NAME is the encoding that it is in, such as gbk, cp1251 or cp1252."
    )


def _is_utf8(content: bytes) -> bool:
    """Whether it has characters beyond ASCII, all in good UTF-8. Text in a code page hardly ever does."""
    text = content.decode("utf-8", "ignore")
    return not text.isascii() and text.encode() == content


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

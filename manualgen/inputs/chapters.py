"""Reads the yard's own chapters, and finds their pictures. No file outside the ship's folder is opened."""

import contextlib
import os
import posixpath
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from manualgen.base.errors import InputError
from manualgen.content.document import Block, Section
from manualgen.content.translated import translated
from manualgen.content.written import Passage, Written
from manualgen.inputs.files import read_in_folder, stored_as
from manualgen.inputs.formats import COMPOUND_SIGNATURE, ZIP_SIGNATURE
from manualgen.inputs.pictures import MOST_PICTURE_MEGABYTES, read_picture
from manualgen.inputs.text import file_text
from manualgen.ship.chapter import Chapter
from manualgen.ship.input_file import MEGABYTE, InputFile

if TYPE_CHECKING:
    from markdown_it.token import Token

_MOST_TEXT_MEGABYTES = 1
# Of one file's pictures, each counted as often as it is shown.
_MOST_PICTURES, _MOST_MEGABYTES_OF_PICTURES = 100, 50
# A scheme such as "https:", a drive, the root, or a way up.
_ELSEWHERE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|/|\.\.(/|$)")


@dataclass(frozen=True)
class _Part:
    """A heading, and what follows it up to the next. The chapter's title has depth 0."""

    depth: int
    title: str
    tokens: list["Token"]


def _read_within(folder: Path, name: str, encoding: str, most_megabytes: int) -> InputFile:
    path = folder / name
    if not _ELSEWHERE.match(posixpath.normpath(name)) and "\0" not in name:
        real_paths = (Path(os.path.realpath(each)) for each in stored_as(path, encoding))
        if all(each.is_relative_to(os.path.realpath(folder)) for each in real_paths):
            return read_in_folder(path, encoding, most_megabytes)
    fault = "it is not inside the ship's folder. Copy it into the folder, and give its name there"
    return InputFile(path, Path(os.path.realpath(folder)), fault=fault)


def _picture_name(chapter_name: str, address: str) -> str | None:
    """A picture's name within the ship's folder, from its address in a chapter. None if it is not there."""
    address = address.replace("\\", "/")
    name = posixpath.normpath(posixpath.join(posixpath.dirname(chapter_name), address))
    return None if _ELSEWHERE.match(name) or (_ELSEWHERE.match(address) and address[0] != ".") else name


def _tokens(file: InputFile, encoding: str | None) -> list["Token"]:
    # Only a ship with chapters waits for the library to load.
    from manualgen.inputs.markdown import parsed, pictures_in

    if file.content().startswith((ZIP_SIGNATURE, COMPOUND_SIGNATURE, b"%PDF", b"{\\rtf")):
        raise InputError(
            f"{file.path}: a chapter is a Markdown text file, and this is not. Save it as plain text; or give "
            "a PDF of it under [[attachments]]."
        )
    tokens = parsed(file_text(file, encoding), str(file.path))
    if len(list(pictures_in(tokens))) > _MOST_PICTURES:
        raise InputError(f"{file.path}: it has more than the limit of {_MOST_PICTURES} pictures. Divide it.")
    return tokens


def chapter_files(folder: Path, chapter: Chapter, encoding: str) -> dict[str, InputFile]:
    """The chapter's Markdown files and their pictures, by their names within the ship's folder."""
    from manualgen.inputs.markdown import pictures_in

    files = {}
    for name in dict.fromkeys(chapter.paths.values()):
        files[name] = _read_within(folder, name, encoding, _MOST_TEXT_MEGABYTES)
        # A fault is reported when the chapter is needed.
        with contextlib.suppress(InputError):
            for address, _ in pictures_in(_tokens(files[name], chapter.encoding)):
                if (picture := _picture_name(name, address)) and picture not in files:
                    files[picture] = _read_within(folder, picture, encoding, MOST_PICTURE_MEGABYTES)
    return files


def _pictures(
    name: str, tokens: Sequence["Token"], files: Mapping[str, InputFile]
) -> dict[str, tuple[bytes, str]]:
    """The bytes and the media type of each picture of one Markdown file, by its address."""
    from manualgen.inputs.markdown import pictures_in

    found: dict[str, tuple[bytes, str]] = {}
    size = 0
    for address, line in pictures_in(tokens):
        place = f"{files[name].path}, line {line}"
        picture = _picture_name(name, address)
        if picture is None:
            raise InputError(
                f'{place}: the picture "{address[:80]}" is not a file inside the ship\'s folder, and nothing is '
                "fetched. Copy it beside this file, and give its name."
            )
        try:
            found[address] = found.get(address) or read_picture(files[picture])
        except InputError as error:
            cure = " A picture is named from the folder of this file." if files[picture].fault else ""
            raise InputError(f"{place}: {error}{cure}") from None
        size += len(found[address][0])
        if size > _MOST_MEGABYTES_OF_PICTURES * MEGABYTE:
            raise InputError(
                f"{place}: the pictures so far exceed the limit of {_MOST_MEGABYTES_OF_PICTURES} MB. Scale them down."
            )
    return found


def _parts(file: InputFile, tokens: list["Token"], *, is_divided: bool) -> list[_Part]:
    """The file divided at its headings; or else whole, under its title."""
    from manualgen.inputs.markdown import line_of, pictures_in, words_of

    starts = [at for at, token in enumerate(tokens) if token.type == "heading_open" and token.level == 0]
    if not starts:
        raise InputError(
            f'{file.path}: it has no heading. Start it with the chapter\'s title, as "# Title", with a space after #.'
        )
    starts = starts if is_divided else starts[:1]
    parts: list[_Part] = []
    # The tags, such as "h2", of the headings under which the next may stand.
    above: list[str] = []
    for start, end in zip(starts, [*starts[1:], len(tokens)]):
        opening, heading = tokens[start : start + 2]
        title = words_of(heading)
        if not 0 < len(title) <= 200 or any(pictures_in([heading])):
            raise InputError(
                f"{file.path}, line {line_of(opening)}: a heading shall have from 1 to 200 characters and no "
                "picture. If this is a paragraph, leave an empty line between it and the --- below."
            )
        if parts:
            above = [*(tag for tag in above if tag < opening.tag), opening.tag]
        # What stands before the title is printed after it.
        parts.append(_Part(len(above), title, ([] if parts else tokens[:start]) + tokens[start + 3 : end]))
    return parts


def read_chapter(chapter: Chapter, files: Mapping[str, InputFile]) -> Section:
    """The chapter as a section, with a subsection for each further heading."""
    from manualgen.inputs.markdown import passage

    tokens = {name: _tokens(files[name], chapter.encoding) for name in chapter.paths.values()}
    parts = {name: _parts(files[name], each, is_divided=True) for name, each in tokens.items()}
    if len({tuple(part.depth for part in each) for each in parts.values()}) > 1:
        # One number cannot stand for different sections in two languages.
        parts = {name: _parts(files[name], each, is_divided=False) for name, each in tokens.items()}
    passages: dict[str, list[Passage]] = {}
    for name, each in parts.items():
        pictures = _pictures(name, tokens[name], files)
        passages[name] = [passage(part.tokens, pictures.__getitem__) for part in each]

    # From the last heading to the first, each takes the deeper sections that follow it.
    following: list[tuple[int, Section]] = []
    for number, part in reversed(list(enumerate(parts[chapter.paths["en"]]))):
        written = Written({code: passages[name][number] for code, name in chapter.paths.items()})
        blocks: list[Block] = [written] if any(each.html for each in written.versions.values()) else []
        while following and following[-1][0] > part.depth:
            blocks.append(following.pop()[1])
        title = translated({code: parts[name][number].title for code, name in chapter.paths.items()})
        following.append((part.depth, Section(title, tuple(blocks), new_page=number == 0)))
    return following[0][1]

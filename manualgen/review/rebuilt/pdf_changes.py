"""Compares a PDF of a build with the regenerated one, by its text and its charts.

Other fonts move the line and page breaks. With them move the page numbers, the running headings, and the
headings that a table repeats on each page. Those are checked against the file's own pages; all else must be equal.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile, zip_longest

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.version import __version__
from manualgen.review.rebuilt.changes import change
from manualgen.review.rebuilt.pdf_content import Box, Graphic, Page, PdfContent, Run, pdf_content
from manualgen.review.rebuilt.word_stream import PrintedWord, WordStream, differences, unequal_parts, words_of

_LIST_MARKER = re.compile(r"\d+\.|[•◦▪]")
# In points. Curves are drawn to a tenth of a point, and dropping needless points moves them by as much again.
_CURVE_TOLERANCE = 0.25
# Stands in for a page number that agrees with the page that its link leads to.
_CORRECT_PAGE = "→"


@dataclass(frozen=True)
class _PageText:
    """Links and the labels of charts are painted after the rest of their page, so each is a stream of its own."""

    body: list[Run]
    links: list[Run]
    labels: list[Run]
    margins: list[Run]


def _with_markers_in_place(runs: Sequence[Run]) -> list[Run]:
    """The numbers and bullets of a list are painted last; each is put back before its item."""
    ordered: list[Run] = []
    for run in runs:
        place = len(ordered)
        if _LIST_MARKER.fullmatch(run.text):
            beside = (i for i, each in enumerate(ordered) if abs(each.y - run.y) < 3 and each.x > run.x)
            place = next(beside, place)
        ordered.insert(place, run)
    return ordered


def _page_text(page: Page, usual_area: Box | None) -> _PageText:
    """The text of a page, sorted into its kinds.

    `usual_area` serves if the page does not state its margins: a program that saves a PDF again may drop them.
    """
    area = page.area or usual_area
    bottom, top = -np.inf, np.inf
    if area:
        _, bottom, _, top = area
    inside = [run for run in page.runs if bottom <= run.y <= top]
    return _PageText(
        _with_markers_in_place([run for run in inside if not run.link]),
        _without_page_numbers([run for run in inside if run.link]),
        page.labels,
        [run for run in page.runs if not bottom <= run.y <= top],
    )


def _without_page_numbers(runs: list[Run]) -> list[Run]:
    """The runs of links, with a fixed mark for each page number that is correct for its own file."""
    marked = []
    for run, following in zip_longest(runs, runs[1:]):
        ends_link = following is None or following.link != run.link
        if run.link and ends_link and run.text == str(run.link.target):
            marked.append(replace(run, text=_CORRECT_PAGE))
        else:
            marked.append(run)
    return marked


def _joined(words: Sequence[PrintedWord]) -> str:
    return " ".join(word.text for word in words)


def _text_changes(theirs: WordStream, ours: WordStream, built_with: str) -> Iterator[str]:
    for near, their_words, our_words in differences(theirs, ours):
        submitted, regenerated = _joined(their_words), _joined(our_words)
        if (submitted, regenerated) == (built_with, __version__):
            continue
        if regenerated == _CORRECT_PAGE and near and near.run.link:
            regenerated = str(near.run.link.target)
        place = "page 1"
        if near:
            place = f"page {near.page}"
            line = " ".join(near.run.text.split())[:60]
            if line and line != submitted:
                place += f', in "{line}"'
        yield change(place, submitted, regenerated)


def _margin_words(text: _PageText, page: int, bookmarks: Sequence[tuple[str, int]]) -> list[str]:
    """The words in a page's margins, without the running heading.

    That is the title of a section begun by this page, or as much of the title as fits on a line.
    """
    words = [word.text for word in words_of(text.margins, page)]
    titles = [
        [word.text for word in words_of([Run(title, 0, 0)], 0)] for title, at in bookmarks if at <= page
    ]
    # The longest heading that is found, as its length and its place.
    found = (0, 0)
    for start, word in enumerate(words):
        for title in (each for each in titles if each[:1] == [word]):
            length = len(list(takewhile(lambda pair: pair[0] == pair[1], zip(words[start:], title))))
            is_cut = words[start + length : start + length + 1] == ["…"]
            if length == len(title) or is_cut or title[length] == "/":
                found = max(found, (length + is_cut, start))
    length, start = found
    return words[:start] + words[start + length :]


def _expected_margin(ours: list[list[str]], page: int, page_count: int) -> list[str]:
    """The words that our margins would have on this page of a file with `page_count` pages.

    `ours` holds the words in the margins of each regenerated page.
    """
    our_page = min(page, len(ours))
    neighbour = our_page + 1 if our_page < len(ours) else our_page - 1
    words = list(ours[our_page - 1])
    neighbour_words = ours[neighbour - 1]
    # A word is the page number if the neighbouring page has its own number in the same place.
    pairs = enumerate(zip(words, neighbour_words))
    page_numbers = [index for index, pair in pairs if pair == (str(our_page), str(neighbour))]
    for index in page_numbers:
        # The count of pages follows the page's number closely, in any language.
        for later in range(index + 1, min(index + 6, len(words), len(neighbour_words))):
            if words[later] == neighbour_words[later] == str(len(ours)):
                words[later] = str(page_count)
        words[index] = str(page)
    return words


def _margin_changes(
    theirs: PdfContent, their_texts: list[_PageText], ours: PdfContent, our_texts: list[_PageText]
) -> Iterator[str]:
    """A line for each difference in the margins, given once, for the first page that has it."""
    our_margins = [_margin_words(text, page, ours.bookmarks) for page, text in enumerate(our_texts, 1)]
    seen = set()
    for page, text in enumerate(their_texts, 1):
        submitted = _margin_words(text, page, theirs.bookmarks or ours.bookmarks)
        expected = _expected_margin(our_margins, page, len(their_texts))
        for their_part, our_part in unequal_parts(submitted, expected):
            pair = " ".join(submitted[their_part]), " ".join(expected[our_part])
            if pair not in seen:
                seen.add(pair)
                yield change(f"page {page}, in the margin", *pair)


def _furthest_distance(points: Sequence[tuple[float, float]], line: Sequence[tuple[float, float]]) -> float:
    """How far the furthest of the points lies from a polyline, in their own unit."""
    corners = np.array([*line, line[-1]])
    starts, steps = corners[:-1], np.diff(corners, axis=0)
    furthest = 0.0
    for point in np.array(points):
        along = np.clip(
            ((point - starts) * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-12), 0, 1
        )
        furthest = max(furthest, np.linalg.norm(starts + along[:, None] * steps - point, axis=1).min())
    return furthest


def _is_same_curve(theirs: Graphic, ours: Graphic) -> bool:
    """Whether two unequal graphics are one curve, within the tolerance.

    Another library may keep other points of a curve. With as many points as ours, a point was moved.
    """
    if theirs.style != ours.style or not (theirs.points and ours.points):
        return False
    if len(theirs.points) == len(ours.points):
        return False
    return (
        max(_furthest_distance(theirs.points, ours.points), _furthest_distance(ours.points, theirs.points))
        <= _CURVE_TOLERANCE
    )


def _graphic_changes(theirs: PdfContent, ours: PdfContent) -> Iterator[str]:
    submitted = [graphic for page in theirs.pages for graphic in page.graphics]
    regenerated = [graphic for page in ours.pages for graphic in page.graphics]
    for their_part, our_part in unequal_parts(submitted, regenerated):
        for their_graphic, our_graphic in zip_longest(submitted[their_part], regenerated[our_part]):
            if their_graphic and our_graphic and _is_same_curve(their_graphic, our_graphic):
                continue
            graphic = our_graphic if their_graphic is None else their_graphic
            what = f'the drawing under "{graphic.caption}"' if graphic.points else "a picture"
            if their_graphic:
                yield f"page {graphic.page}: {what} is not as regenerated"
            else:
                yield f"regenerated page {graphic.page}: {what} is missing, or a part of it"


def _bookmark_changes(theirs: PdfContent, ours: PdfContent) -> Iterator[str]:
    # Some programs drop all the bookmarks when they save a file, which changes nothing that it says.
    if not theirs.bookmarks:
        return
    submitted = [title for title, _ in theirs.bookmarks]
    regenerated = [title for title, _ in ours.bookmarks]
    for their_part, our_part in unequal_parts(submitted, regenerated):
        yield change("bookmarks", "; ".join(submitted[their_part]), "; ".join(regenerated[our_part]))


def _page_changes(theirs: PdfContent, ours: PdfContent) -> Iterator[str]:
    sizes = {page.size for page in ours.pages}
    their_overlays = sum(page.overlays for page in theirs.pages)
    our_overlays = sum(page.overlays for page in ours.pages)
    for page in theirs.pages:
        if page.size not in sizes:
            yield change(f"page {page.number}, size", page.size, ours.pages[0].size)
        if page.overlays and their_overlays > our_overlays:
            yield f"page {page.number}: a note, a stamp or a patch lies over it"


def pdf_changes(submitted: bytes, regenerated: bytes, built_with: str = __version__) -> list[str]:
    """A line for each word, number or drawing that differs. `built_with` is the version on the submitted cover."""
    try:
        theirs = pdf_content(submitted)
    except Exception:  # there is no one error type for all that can be wrong in a file
        raise InputError("it can no longer be read as a PDF") from None
    ours = pdf_content(regenerated)
    area = ours.pages[-1].area
    their_texts = [_page_text(page, area) for page in theirs.pages]
    our_texts = [_page_text(page, area) for page in ours.pages]
    found: list[str] = []
    for part in ("body", "links", "labels"):
        their_words = WordStream([getattr(text, part) for text in their_texts])
        our_words = WordStream([getattr(text, part) for text in our_texts])
        found += _text_changes(their_words, our_words, built_with)
    found += dict.fromkeys(_graphic_changes(theirs, ours))
    found += _margin_changes(theirs, their_texts, ours, our_texts)
    found += _bookmark_changes(theirs, ours)
    return found + list(_page_changes(theirs, ours))

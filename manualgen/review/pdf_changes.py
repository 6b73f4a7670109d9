"""Compares a PDF of a build with the regenerated one, by its text and its charts.

Other fonts move the line and page breaks. With them move the page numbers, the running headings, and the
headings that a table repeats on each page. Those are checked against the file's own pages; all else must be equal.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from itertools import zip_longest

import numpy as np

from manualgen.base.errors import InputError
from manualgen.base.version import __version__
from manualgen.review.changes import change
from manualgen.review.pdf_content import Box, Drawing, Page, PdfContent, Run, pdf_content
from manualgen.review.word_stream import Word, WordStream, differences, words_of

_LIST_MARKER = re.compile(r"\d+\.|[•◦▪]")
# In points. Curves are drawn to a tenth of a point, and thinned by as much.
_THINNING = 0.25
_RIGHT_PAGE = "→"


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
    _, bottom, _, top = page.area or usual_area or (0, -np.inf, 0, np.inf)
    inside = [run for run in page.runs if bottom <= run.y <= top]
    return _PageText(
        _with_markers_in_place([run for run in inside if not run.link]),
        _without_page_numbers([run for run in inside if run.link]),
        page.labels,
        [run for run in page.runs if not bottom <= run.y <= top],
    )


def _without_page_numbers(runs: list[Run]) -> list[Run]:
    """A link ends in a page number. If that is the page it leads to, it equals any other that is right."""
    return [
        replace(run, text=_RIGHT_PAGE)
        if run.link and run.text == str(run.link.target) and (following is None or following.link != run.link)
        else run
        for run, following in zip_longest(runs, runs[1:])
    ]


def _joined(words: Sequence[Word]) -> str:
    return " ".join(word.text for word in words)


def _text_changes(theirs: WordStream, ours: WordStream, built_with: str) -> Iterator[str]:
    for near, their_words, our_words in differences(theirs, ours):
        submitted, regenerated = _joined(their_words), _joined(our_words)
        if (submitted, regenerated) == (built_with, __version__):
            continue
        if regenerated == _RIGHT_PAGE and near and near.run.link:
            regenerated = str(near.run.link.target)
        line = " ".join(near.run.text.split())[:60] if near else ""
        context = f', in "{line}"' if line and line != submitted else ""
        yield change(f"page {near.page if near else 1}{context}", submitted, regenerated)


def _margin_words(text: _PageText, page: int, bookmarks: Sequence[tuple[str, int]]) -> list[str]:
    """Without the running heading, which is the title of a section that has begun by this page."""
    words = [word.text for word in words_of(text.margins, page)]
    titles = (
        [word.text for word in words_of([Run(title, 0, 0)], 0)] for title, at in bookmarks if at <= page
    )
    for title in sorted(titles, key=len, reverse=True):
        for start in reversed(range(len(words) - len(title) + 1)):
            if words[start : start + len(title)] == title:
                return words[:start] + words[start + len(title) :]
    return words


def _expected_margin(ours: list[list[str]], page: int, page_count: int) -> list[str]:
    """The words of our margins, page by page, as they would stand on one page of so many."""
    model = min(page, len(ours))
    neighbour = model + 1 if model < len(ours) else model - 1
    words = list(ours[model - 1])
    pairs = enumerate(zip(words, ours[neighbour - 1]))
    for index in [index for index, pair in pairs if pair == (str(model), str(neighbour))]:
        # The count of pages follows the page's number closely, in any language.
        for later in range(index + 1, min(index + 6, len(words))):
            if (
                words[later] == str(len(ours))
                and words[later : later + 1] == ours[neighbour - 1][later : later + 1]
            ):
                words[later] = str(page_count)
        words[index] = str(page)
    return words


def _margin_changes(
    theirs: PdfContent, their_texts: list[_PageText], ours: PdfContent, our_texts: list[_PageText]
) -> Iterator[str]:
    """Each difference once, on the first page that has it."""
    our_margins = [_margin_words(text, page, ours.bookmarks) for page, text in enumerate(our_texts, 1)]
    seen = set()
    for page, text in enumerate(their_texts, 1):
        submitted = _margin_words(text, page, theirs.bookmarks or ours.bookmarks)
        expected = _expected_margin(our_margins, page, len(their_texts))
        for kind, a, b, c, d in SequenceMatcher(None, submitted, expected, False).get_opcodes():
            pair = " ".join(submitted[a:b]), " ".join(expected[c:d])
            if kind != "equal" and pair not in seen:
                seen.add(pair)
                yield change(f"page {page}, in the margin", *pair)


def _distance(points: Sequence[tuple[float, float]], line: Sequence[tuple[float, float]]) -> float:
    """How far the furthest of the points lies from a polyline."""
    corners = np.array([*line, line[-1]])
    starts, steps = corners[:-1], np.diff(corners, axis=0)
    furthest = 0.0
    for point in np.array(points):
        along = np.clip(
            ((point - starts) * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-12), 0, 1
        )
        furthest = max(furthest, np.linalg.norm(starts + along[:, None] * steps - point, axis=1).min())
    return furthest


def _is_same_curve(theirs: Drawing, ours: Drawing, earlier_version: bool) -> bool:
    """Another library may thin a curve to other points, and an earlier version may have rounded them otherwise."""
    if theirs.style != ours.style or not (theirs.points and ours.points):
        return False
    if len(theirs.points) == len(ours.points) and not earlier_version:
        return False
    return max(_distance(theirs.points, ours.points), _distance(ours.points, theirs.points)) <= _THINNING


def _drawing_changes(theirs: PdfContent, ours: PdfContent, earlier_version: bool) -> Iterator[str]:
    submitted, regenerated = (
        [each for page in pdf.pages for each in page.drawings] for pdf in (theirs, ours)
    )
    for kind, a, b, c, d in SequenceMatcher(None, submitted, regenerated, False).get_opcodes():
        if kind == "equal":
            continue
        for their_drawing, our_drawing in zip_longest(submitted[a:b], regenerated[c:d]):
            if their_drawing and our_drawing and _is_same_curve(their_drawing, our_drawing, earlier_version):
                continue
            drawing = their_drawing or our_drawing
            what = f'the drawing under "{drawing.caption}"' if drawing.points else "a picture"
            if their_drawing:
                yield f"page {drawing.page}: {what} is not as regenerated"
            else:
                yield f"regenerated page {drawing.page}: {what} is missing, or a part of it"


def _bookmark_changes(theirs: PdfContent, ours: PdfContent) -> Iterator[str]:
    """Some programs drop all the bookmarks when they save a file, which changes nothing that it says."""
    if theirs.bookmarks:
        submitted, regenerated = ([title for title, _ in pdf.bookmarks] for pdf in (theirs, ours))
        for kind, a, b, c, d in SequenceMatcher(None, submitted, regenerated, False).get_opcodes():
            if kind != "equal":
                yield change("bookmarks", "; ".join(submitted[a:b]), "; ".join(regenerated[c:d]))


def _page_changes(theirs: PdfContent, ours: PdfContent) -> Iterator[str]:
    sizes = {page.size for page in ours.pages}
    has_more_overlays = sum(page.overlays for page in theirs.pages) > sum(
        page.overlays for page in ours.pages
    )
    for page in theirs.pages:
        if page.size not in sizes:
            yield change(f"page {page.number}, size", page.size, ours.pages[0].size)
        if page.overlays and has_more_overlays:
            yield f"page {page.number}: a note, a stamp or a patch lies over it"


def pdf_changes(submitted: bytes, regenerated: bytes, built_with: str = __version__) -> list[str]:
    """A line for each word, number or drawing that differs. `built_with` is the version on the submitted cover."""
    try:
        theirs = pdf_content(submitted)
    except Exception:  # there is no one error type for all that can be wrong in a file
        raise InputError("it can no longer be read as a PDF") from None
    ours = pdf_content(regenerated)
    area = ours.pages[-1].area
    their_texts, our_texts = ([_page_text(page, area) for page in pdf.pages] for pdf in (theirs, ours))
    found: list[str] = []
    for part in ("body", "links", "labels"):
        their_words = WordStream([getattr(text, part) for text in their_texts])
        our_words = WordStream([getattr(text, part) for text in our_texts])
        found += _text_changes(their_words, our_words, built_with)
    found += dict.fromkeys(_drawing_changes(theirs, ours, built_with != __version__))
    found += _margin_changes(theirs, their_texts, ours, our_texts)
    found += _bookmark_changes(theirs, ours)
    return found + list(_page_changes(theirs, ours))

"""The pages of a PDF as one sheet: with scans named, and running headers and footers kept out of the tables."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pypdfium2
from pypdfium2 import raw as pdfium

from manualgen.base.errors import InputError
from manualgen.base.page_numbers import page_ranges
from manualgen.inputs.sheets.lines import Line
from manualgen.inputs.sheets.listing import listing_rows
from manualgen.inputs.sheets.pdf_words import Letters, page_lines, page_words
from manualgen.inputs.sheets.rows import Sheet, refuse_beyond

MOST_PAGES = 2000
# A picture that covers this share of its page is no logo, and may be a table.
_LARGE_PICTURE = 0.2
# A scanner may lay its picture over the text that it has recognised, and leave wide margins around it.
_PICTURE_OVER_TEXT = 0.5
_PAGE_NUMBER = re.compile(
    r"\b(?:page|sheet|seite|стр|лист)\.? ?\d+\b|第 ?\d+ ?页|^- ?\d+ ?-$|^\d+ ?(?:/|of) ?\d+$", re.I
)
SCAN_ADVICE = "Digits are not guessed from a picture: type the table in, or ask for the PDF that was printed."


class NoText(InputError):
    """A PDF has no text to read, as a scan has not."""


def pdf_sheet(path: Path, content: bytes, pages: tuple[int, ...]) -> Sheet:
    """The text on these pages, or on all. Raises NoText if they have none."""
    try:
        pdf = pypdfium2.PdfDocument(content)
        try:
            by_page, scans = _read(path, pdf, pages or tuple(range(1, len(pdf) + 1)))
        finally:
            pdf.close()
    except pypdfium2.PdfiumError as error:
        cause = "it has a password" if "password" in str(error).lower() else "it is damaged"
        raise InputError(f"{path}: this PDF cannot be read: {cause}. Ask for another copy.") from None
    has_figures = any(line.has_figures and len(line.words) > 1 for lines in by_page for line in lines)
    if scans and not has_figures:
        raise NoText(f"{path}, {page_ranges(scans)}: this is a scan. {SCAN_ADVICE}")
    if not any(by_page):
        raise NoText(
            f"{path}: it has no text here. It may be a scan, or have its letters drawn as lines. {SCAN_ADVICE}"
        )
    return Sheet(
        str(path), "", listing_rows(str(path), list(_with_margins_marked(by_page))), scans=tuple(scans)
    )


def _read(path: Path, pdf: Any, pages: tuple[int, ...]) -> tuple[list[list[Line]], list[int]]:
    """The lines on each page, and the pages that are scans."""
    if max(pages, default=0) > len(pdf):
        raise InputError(f'{path}: it has no page {max(pages)}; the last is {len(pdf)}. Correct "pages".')
    if len(pages) > MOST_PAGES:
        raise InputError(f'{path}: no more than {MOST_PAGES:,} pages are read. Choose some with "pages".')
    words: dict[int, list[Letters]] = {}
    pictured = set()
    count = 0
    for number in pages:
        page = pdf[number - 1]
        has_picture, hides_text = _picture(page)
        # The text that a scanner hides behind its picture is a guess at each digit.
        words[number] = [] if hides_text else page_words(page)
        page.close()
        if has_picture:
            pictured.add(number)
        count += len(words[number])
        refuse_beyond(path, 0, count)
    # PDFium finds only some of the spaces that Chrome and Edge print.
    is_from_browser = "Skia" in pdf.get_metadata_value("Producer")
    has_spaces = not is_from_browser and any(word.follows_space for each in words.values() for word in each)
    by_page = {number: page_lines(each, number, file_has_spaces=has_spaces) for number, each in words.items()}
    refuse_beyond(path, sum(map(len, by_page.values())), count)
    scans = [number for number in sorted(pictured) if sum(line.has_figures for line in by_page[number]) < 2]
    return list(by_page.values()), scans


def _picture(page: Any) -> tuple[bool, bool]:
    """Whether pictures cover much of a page, and whether most of its text is invisible or lies under them."""
    width, height = page.get_size()
    covered = 0.0
    texts = visible = 0
    for item in page.get_objects(filter=(pdfium.FPDF_PAGEOBJ_IMAGE, pdfium.FPDF_PAGEOBJ_TEXT), max_depth=4):
        if item.type == pdfium.FPDF_PAGEOBJ_TEXT:
            texts += 1
            visible += pdfium.FPDFTextObj_GetTextRenderMode(item.raw) != pdfium.FPDF_TEXTRENDERMODE_INVISIBLE
            continue
        a, b, c, d, _, _ = item.get_matrix().get()
        share = abs(a * d - b * c) / max(width * height, 1)
        covered += share
        if share > _PICTURE_OVER_TEXT:
            visible = 0
    has_picture = covered > _LARGE_PICTURE
    return has_picture, has_picture and 2 * visible < texts


def _page_counters(line: Line) -> set[tuple[str, int, int]]:
    """For each whole number in a line: the line without its digits, which number it is, and it less the page."""
    pattern = re.sub(r"\d+", "0", line.text)
    numbers = re.findall(r"(?<![\d.,])\d{1,4}(?![.,]?\d)", line.text)
    return {(pattern, i, int(number) - line.page) for i, number in enumerate(numbers)}


def _margins(by_page: list[list[Line]]) -> set[Line]:
    """The running headers and footers: outer lines that count the pages, or stand apart and come again."""
    outer = [line for lines in by_page for line in {*lines[:2], *lines[-2:]}]
    texts = Counter(line.text for line in outer)
    counters = Counter(each for line in outer for each in _page_counters(line))
    # The start of a running header also stands on pages of prose, as the start of a table's headings does not.
    starts = Counter(line.phrases[0].text for lines in by_page for line in lines[:2])
    over_prose = {
        lines[0].phrases[0].text
        for lines in by_page
        if lines and not any(each.has_figures for each in lines[:8])
    }
    found = set()
    for lines in by_page:
        for index in {0, 1, len(lines) - 2, len(lines) - 1} & set(range(len(lines))):
            line, is_top = lines[index], index < 2
            stands_apart = any(
                each.is_apart for each in (lines[index + 1 : 3] if is_top else lines[-2 : index + 1])
            )
            counts_pages = any(counters[each] > 1 for each in _page_counters(line))
            start = line.phrases[0].text
            is_header = is_top and starts[start] > 2 and start in over_prose
            comes_again = is_header or (stands_apart and (texts[line.text] > 1 or counts_pages))
            is_row = line.has_figures and len(line.phrases) > 3
            if _PAGE_NUMBER.search(line.text) or (comes_again and not is_row):
                found.update(lines[: index + 1] if is_header else [line])
    return found


def _with_margins_marked(by_page: list[list[Line]]) -> Iterator[Line]:
    """Every line, but for a header that only repeats the title of a section.

    Such a header may name a section that starts further down, and not the table that runs on beneath it.
    """
    margins = _margins(by_page)
    titles: list[str] = []
    for lines in by_page:
        titles = titles[-8:] + [line.text for line in lines if line.is_section_title and line not in margins]
        for index, line in enumerate(lines):
            is_outer = line in margins or (index == 0 and not line.is_section_title)
            phrases = [
                phrase.text for phrase in line.phrases if len(phrase.text) > 12 and is_outer and index < 2
            ]
            if not any(
                phrase[:20] in title
                for phrase in phrases
                for title in titles
                if line in margins or phrase == title
            ):
                yield replace(line, is_in_margin=True) if line in margins else line

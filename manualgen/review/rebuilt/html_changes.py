"""Compares a web page of a build with the regenerated one: its text, its charts, and its markup."""

import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from manualgen.base.version import __version__
from manualgen.review.rebuilt.changes import change
from manualgen.review.rebuilt.html_content import Passage, html_content
from manualgen.review.rebuilt.html_fonts import is_same_font
from manualgen.review.rebuilt.word_stream import unequal_parts

# A number, a word, or any other one character, as Chinese has no spaces.
_WORD = re.compile(r"[-−]?\d+(?:\.\d+)*|[A-Za-z]+|\S")
# The page or its manifest says which version wrote it, so that must not be a way to bring in other text.
_VERSION = re.compile(r"\d+(\.\d+){1,3}((a|b|rc|\.dev|\.post)\d+)?", re.ASCII)
_LONGEST_QUOTED = 60
# In words. A longer text is not searched for equal parts, which would take too long.
_LONGEST_REFINED = 2000


def _text_changes(place: str, theirs: str, ours: str) -> Iterator[str]:
    """A line for each run of words that differs, with what stands before it in a longer text."""
    their_words, our_words = list(_WORD.finditer(theirs)), list(_WORD.finditer(ours))
    parts = []
    if 2 < max(len(their_words), len(our_words)) <= _LONGEST_REFINED:
        parts = unequal_parts([word[0] for word in their_words], [word[0] for word in our_words])
    if not parts:
        yield change(place, theirs, ours)
    for their_part, our_part in parts:
        submitted, regenerated = their_words[their_part], our_words[our_part]
        before = theirs[: their_words[their_part.start - 1].end()] if their_part.start else ""
        yield change(
            f'{place}, after "{before[-_LONGEST_QUOTED:]}"' if before else place,
            theirs[submitted[0].start() : submitted[-1].end()] if submitted else "",
            ours[regenerated[0].start() : regenerated[-1].end()] if regenerated else "",
        )


def _place(passage: Passage) -> str:
    """With the first cell of a row, or the title of a chart."""
    name = next(iter(passage.texts), "")[:_LONGEST_QUOTED]
    if passage.tag == "figure":
        return f'{passage.place}, the chart "{name}"'
    return f'{passage.place} ("{name}")' if passage.tag == "tr" and name else passage.place


def _passage_changes(theirs: Passage, ours: Passage) -> Iterator[str]:
    place = _place(ours)
    if theirs.tag == "style":
        yield f"line {theirs.line}: the style sheet is not as regenerated"
        return
    if theirs.tag == "figure":
        for their_part, our_part in unequal_parts(theirs.texts, ours.texts):
            yield change(place, " ".join(theirs.texts[their_part]), " ".join(ours.texts[our_part]))
    else:
        for column, (submitted, regenerated) in enumerate(
            zip_longest(theirs.texts, ours.texts, fillvalue=""), 1
        ):
            if submitted != regenerated:
                cell = f"{place}, column {column}" if theirs.tag == "tr" else place
                yield from _text_changes(cell, submitted, regenerated)
    if theirs.markup != ours.markup and theirs.tag == "figure":
        yield f"{place}: the drawing is not as regenerated"
    elif theirs.markup != ours.markup and theirs.texts == ours.texts:
        yield f"{place}, at line {theirs.line} of the file: the markup is not as regenerated"


def _unequal_passages(theirs: Sequence[Passage], ours: Sequence[Passage]) -> Iterator[str]:
    """A line for each difference between two runs of passages that have none in common."""
    for submitted, regenerated in zip_longest(theirs, ours):
        if submitted and regenerated and submitted.tag == regenerated.tag:
            yield from _passage_changes(submitted, regenerated)
            continue
        if submitted:
            what = " ".join(submitted.texts).strip() or f"<{submitted.tag}>"
            yield change(f"{submitted.place}, at line {submitted.line} of the file", what, "")
        if regenerated:
            yield change(regenerated.place, "", " ".join(regenerated.texts).strip() or f"<{regenerated.tag}>")


def _without_layout(passages: list[Passage]) -> list[Passage]:
    """Only what the page says: its texts, and the lines of its charts."""
    return [
        Passage(each.tag, each.place, each.line, each.texts, each.markup if each.tag == "figure" else [])
        for each in passages
        if each.texts and each.tag != "style"
    ]


def _first_unequal_line(theirs: str, ours: str) -> int:
    pairs = zip_longest(theirs.split("\n"), ours.split("\n"))
    return next(
        number for number, (submitted, regenerated) in enumerate(pairs, 1) if submitted != regenerated
    )


def html_changes(
    submitted: bytes, regenerated: bytes, built_with: str = __version__, *, as_built: bool = False
) -> list[str]:
    """A line for each difference. `built_with` is the version that wrote the submitted page.

    If it is `as_built` by another version, that version's layout takes one line. It is still no pass, as an
    edited manifest could say the same of a page with a hidden row.
    """
    if _VERSION.fullmatch(built_with):
        submitted = submitted.replace(f"manualgen {built_with}".encode(), f"manualgen {__version__}".encode())
    theirs, ours = html_content(submitted), html_content(regenerated)
    passages = [theirs.passages, ours.passages]
    is_of_other_version = as_built and built_with != __version__
    if is_of_other_version:
        passages = [_without_layout(each) for each in passages]
    their_keys, our_keys = ([(*each.texts, None, *each.markup) for each in side] for side in passages)
    found: list[str] = []
    for their_part, our_part in unequal_parts(their_keys, our_keys):
        found += _unequal_passages(passages[0][their_part], passages[1][our_part])
    if found:
        return found
    # The passages only serve to name a difference. A browser reads some markup otherwise than our parser does.
    if theirs.source != ours.source:
        if is_of_other_version:
            return [
                "its words, figures and charts agree, but its layout is not today's and may hide some of them; "
                f"verify it with manualgen {built_with}, or use today's page"
            ]
        return [f"line {_first_unequal_line(theirs.source, ours.source)}: the markup is not as regenerated"]
    texts = {text for passage in ours.passages if passage.tag != "style" for text in passage.texts}
    if not all(is_same_font(*pair, texts) for pair in zip(theirs.fonts, ours.fonts)):
        return ["the head: a font is not as regenerated"]
    return []

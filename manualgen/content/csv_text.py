"""Names in CSV, written so that a spreadsheet never takes one for a formula."""

import re

# Excel in Chinese also starts a formula at the full-width signs. Leading apostrophes count, so that a name
# which begins with one of its own can be told from one that was given it here.
_FORMULA_START = re.compile(r"'*[=+\-@＝＋－＠\t\r]")
_NEEDS_QUOTES = re.compile(r'[,"\r\n]')


def csv_field(text: str) -> str:
    """The text as one field: after an apostrophe if it starts like a formula, and in quotes if need be."""
    if _FORMULA_START.match(text):
        text = "'" + text
    if _NEEDS_QUOTES.search(text):
        text = '"' + text.replace('"', '""') + '"'
    return text


def as_typed(field: str) -> str:
    """A field's text without the apostrophe that `csv_field` gave it."""
    if field.startswith("'") and _FORMULA_START.match(field):
        return field[1:]
    return field

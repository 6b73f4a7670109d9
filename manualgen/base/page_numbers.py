"""Sets of page numbers, as people write them: 3, 12-15."""

import re
from collections.abc import Iterable

_LAST_PAGE = 100_000


def parsed_pages(text: str) -> tuple[int, ...]:
    """The pages in a text such as "3, 12-15", rising. Raises ValueError for any other text."""
    pages: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\d{1,6})\s*(?:[-–]\s*(\d{1,6})\s*)?", part)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last <= _LAST_PAGE:
            raise ValueError(
                f'"{text}" is not a list of pages; write it as "12-15" or "3, 7-9", counting from 1'
            )
        pages.update(range(first, last + 1))
    return tuple(sorted(pages))


def ranges(numbers: Iterable[int]) -> str:
    """The numbers as "3, 12-15"."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][-1] == number - 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def page_ranges(pages: Iterable[int]) -> str:
    """The pages as "page 3" or "pages 3, 12-15"."""
    text = ranges(pages)
    return f"page {text}" if text.isdigit() else f"pages {text}"

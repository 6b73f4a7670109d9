"""Where each part of a manual stands, for text that points to it."""

from collections.abc import Mapping
from dataclasses import dataclass

from manualgen.content.text import Text


@dataclass(frozen=True)
class Contents:
    """The parts that one document prints, by their keys."""

    # Such as "14.6".
    numbers: Mapping[str, str]
    # Those that are printed only to say that their data is to be supplied.
    empty: frozenset[str]

    def __contains__(self, key: str) -> bool:
        return key in self.numbers

    def __getitem__(self, key: str) -> Text:
        """The words that point to a part, such as "section 14.6"."""
        number = self.numbers[key]
        return Text("contents.section" if "." in number else "contents.chapter", number=number)

    def has_data(self, key: str) -> bool:
        """Whether the part is printed, with more than a demand for its data."""
        return key in self.numbers and key not in self.empty

    def among(self, *keys: str) -> tuple[Text, ...]:
        """The words that point to those of these parts that are printed."""
        return tuple(self[key] for key in keys if key in self.numbers)

"""Wording that is chosen when a document is rendered, so that one document serves every language."""

from typing import TypeAlias


class Text:
    """A key into `templates/text/<language>.toml`, with the values for its placeholders."""

    __slots__ = ("key", "values")

    def __init__(self, key: str, /, **values: "Label | float | tuple[Label, ...]") -> None:
        self.key = key
        self.values = values

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and (self.key, self.values) == (other.key, other.values)

    def __hash__(self) -> int:
        return hash((self.key, *self.values.items()))

    def __repr__(self) -> str:
        return f"Text({self.key!r}, **{self.values!r})"


class Unit(str):
    """A unit such as "t m", whose factors each language joins in its own way."""

    __slots__ = ()


# Any other string is the user's own text, and is printed as it is, or in its translation if it carries one.
Label: TypeAlias = Text | str

"""A chapter that the yard writes itself."""

from manualgen.content.translated import LANGUAGES, in_language
from manualgen.ship.fields import Name, Record
from manualgen.ship.table_files import Encoding
from manualgen.ship.title_block import DocumentNames


class Chapter(Record):
    """`[[chapters]]`: a Markdown file that is printed as a chapter. Its first heading is its title."""

    file: Name
    """The file's name within the ship's folder; or { en = "...", zh = "..." }, a file for each language."""
    documents: DocumentNames = ("loading-manual",)
    """The documents in which it is printed."""
    encoding: Encoding | None = None
    """The encoding of its files, if that is not UTF-8."""

    @property
    def paths(self) -> dict[str, str]:
        """By language, the file's name within the ship's folder, with / between folders."""
        return {code: in_language(self.file, code).replace("\\", "/") for code in LANGUAGES}

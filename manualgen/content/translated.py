"""A user's name or title in more than one language."""

from collections.abc import Iterable, Mapping

# Those in which a name may be given. The first is the one by which files and programs know it.
LANGUAGES = ("en", "zh")


class Translated(str):
    """The English text, carrying its translations.

    It compares, hashes and formats as the English, so references, CSV and JSON need know nothing of it. Only the
    wording reads the translations. An f-string drops them: build longer names with `joined_names`.
    """

    versions: Mapping[str, str]

    def __new__(cls, versions: Mapping[str, str]) -> "Translated":
        text = super().__new__(cls, versions["en"])
        text.versions = {code: str(version) for code, version in versions.items()}
        return text

    def __reduce__(self) -> tuple[type, tuple[Mapping[str, str]]]:
        return Translated, (self.versions,)


def translated(versions: Mapping[str, str]) -> str:
    """The text with these versions, by language; a plain string where they are all the same."""
    given = {code: text for code, text in versions.items() if text}
    if len(set(given.values())) > 1:
        return Translated(given)
    return str(next(iter(given.values()), ""))


def in_language(text: str, code: str) -> str:
    """The text in one language, or as it is if it has no such version."""
    return text.versions.get(code, str(text)) if isinstance(text, Translated) else text


def spellings(text: str) -> list[str]:
    """Each way in which the text is written, the English first."""
    return list(text.versions.values()) if isinstance(text, Translated) else [text]


def joined_names(separator: str, parts: Iterable[str]) -> str:
    """As `separator.join(parts)`, in each language."""
    parts = list(parts)
    return translated(
        {
            code: in_language(separator, code).join(in_language(part, code) for part in parts)
            for code in LANGUAGES
        }
    )


def name_among(written: str, names: Iterable[str]) -> str:
    """The one of `names` that is written so in either language, with its translations; else `written` itself."""
    names = list(names)
    in_english = (name for name in names if name == written)
    in_any_language = (name for name in names if written in spellings(name))
    return next(in_english, next(in_any_language, written))

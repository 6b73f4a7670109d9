"""The columns and the warnings that give verdicts in a table of several conditions."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from manualgen.content.table import Column
from manualgen.content.text import Label, Text
from manualgen.loading.verdict import Judgement, combined
from manualgen.tables.glossary import words


def verdict_columns(judgements: Sequence[Judgement]) -> tuple[Column, Column]:
    """The verdicts, and beside them the subjects not covered, as their codes. A page says the latter in words."""
    return (
        words("verdict", [each.verdict for each in judgements], "verdict"),
        words("not_covered", [" ".join(each.not_covered) for each in judgements]),
    )


def adverse_rows(judgements: Sequence[Judgement]) -> frozenset[int]:
    """The numbers of the rows that fail or are incomplete, for printing in bold."""
    return frozenset(row for row, each in enumerate(judgements) if each.verdict.is_adverse)


def not_covered_warnings(judgements: Sequence[Judgement]) -> tuple[Text, ...]:
    """The one warning that names what these verdicts do not cover; or none."""
    return combined(judgements).not_covered_warnings


def by_cause(key: str, causes: Iterable[tuple[Label, Iterable[Text]]]) -> tuple[Text, ...]:
    """For names that each have some causes, one text for each cause. The wording `key` takes `names` and `cause`."""
    names: dict[Text, dict[Label, None]] = defaultdict(dict)
    for name, own_causes in causes:
        for cause in own_causes:
            names[cause][name] = None
    return tuple(Text(key, names=tuple(each), cause=cause) for cause, each in names.items())

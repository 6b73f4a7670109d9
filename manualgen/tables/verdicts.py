"""The columns and the warnings that give verdicts in a table of several conditions."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from manualgen.content.table import Column, Table
from manualgen.content.text import Label, Text
from manualgen.loading.verdict import Judgement, Purpose, Verdict, combined
from manualgen.tables.glossary import words


def verdict_columns(judgements: Sequence[Judgement]) -> tuple[Column, Column, Column]:
    """The verdicts, the subjects not covered, and what each verdict is for, as their codes. A page has words."""
    return (
        words("verdict", [each.verdict for each in judgements], "verdict"),
        words("not_covered", [" ".join(each.not_covered) for each in judgements]),
        words("kind", [each.purpose for each in judgements]),
    )


def verdicts_in_words(table: Table) -> Table:
    """A table that has the `verdict_columns`, for a page: each verdict says what it is for, as "Pass (harbour)"."""
    said = [Purpose(kind).beside(Verdict(code).label) for code, kind in zip(table["verdict"], table["kind"])]
    columns = (words("verdict", said) if each.name == "verdict" else each for each in table.columns)
    return replace(table, columns=tuple(columns)).without("kind")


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

"""What the readers say of a ship's files: how they understood each, and what they left unused."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class ColumnReading:
    """How one column of a table was understood; or a row of like columns, such as KN under each heel."""

    heading: str
    # The name of a quantity.
    meaning: str
    # As in the file.
    unit: str
    # Its origin and direction in the file, and anything else that was done to its values.
    sign: str
    # Of its values as they are used: metric, and in the ship's conventions. NaN for a column of text.
    low: float
    high: float


@dataclass(frozen=True)
class TableReading:
    """How one file, or one sheet, was understood as a table."""

    # Such as "hydrostatics" or "tank".
    table: str
    label: str
    rows: int
    columns: tuple[ColumnReading, ...]
    # Each says what was not used: a column, a run of rows, a title, another sheet.
    unused: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Account:
    """It grows as her files are read, so it speaks only of those that have been needed."""

    tables: list[TableReading] = field(default_factory=list)
    # What was left unread, or looks wrong.
    warnings: list[str] = field(default_factory=list)
    # What was done to an input to make it usable, such as mirroring a half hull.
    notes: list[str] = field(default_factory=list)
    # Notes that only `check` prints, as there may be one for each tank.
    details: list[str] = field(default_factory=list)
    # By file and by what is said of it: the sheets of which it is said. Sixty tanks need only one warning.
    sheet_warnings: dict[tuple[str, str], list[str]] = field(default_factory=dict)

    def warn(self, file: str, label: str, message: str) -> None:
        """Adds a warning on the file or the sheet with this label."""
        labels = self.sheet_warnings.setdefault((file, message), [])
        if label not in labels:
            labels.append(label)

    def all_warnings(self) -> list[str]:
        """Every warning so far."""
        of_sheets = [
            f"{first}{f' and {len(more)} more' if more else ''}: {message}"
            for (_, message), (first, *more) in self.sheet_warnings.items()
        ]
        return [*of_sheets, *self.warnings]

"""The righting levers of one condition, intact or flooded, as one line of a table."""

from manualgen.base.numeric import Array, floats
from manualgen.content.table import Column, Table
from manualgen.loading.results import Assessment
from manualgen.tables.glossary import axis, numbers, words

# In degrees.
_HEELS = (0, 5, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60)


def gz_table(result: Assessment, last_heel: float) -> Table:
    """GZ in m of an intact condition, at the usual heels up to `last_heel` degrees."""
    heels = floats([each for each in _HEELS if each <= last_heel])
    columns = words("curve", ["GZ"] * len(heels)), axis("heel", heels), numbers("gz", result.gz(heels))
    return Table("gz", columns, axes=("curve", "heel"), across="heel")


def flooded_gz_table(heels: Array, gz: Array) -> Table:
    """GZ in m of a flooded condition, at those of its heels that are multiples of 10 degrees."""
    columns = (
        Column(f"{heel:g}", floats(lever), f"GZ {heel:g}°", "m", 3, "down")
        for heel, lever in zip(heels, gz)
        if heel % 10 == 0
    )
    return Table("gz", tuple(columns))

"""Blocks of a document as text for the terminal. Charts are left out."""

import errno
import sys
from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.table import Table as Ruled
from rich.text import Text as Plain

from manualgen.base.numeric import digits
from manualgen.content.document import Block, Facts, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.render.grid import grid_of
from manualgen.render.wording import Wording


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Rich would end with status 1, which here says that a criterion failed."""
        raise BrokenPipeError(errno.EPIPE, "the pipe was closed")


def print_blocks(blocks: Iterable[Block], say: Wording) -> None:
    # Wide enough that no number is ever cut short; a narrow terminal wraps the line instead.
    _print(_Console(file=sys.stdout, width=240, highlight=False), blocks, say)


def _print(console: Console, blocks: Iterable[Block], say: Wording) -> None:
    for block in blocks:
        if isinstance(block, Section):
            console.print(Plain(f"\n{say(block.title)}", "bold"))
            _print(console, block.blocks, say)
        elif isinstance(block, Prose):
            for versions in say.paragraphs(block.text):
                console.print(
                    Plain("\n".join(versions), "bold" if block.style == "warning" else ""), soft_wrap=True
                )
        elif isinstance(block, Facts):
            console.print(_facts(block, say))
        elif isinstance(block, Table):
            console.print(_table(block, say))
            for mark in grid_of(block).legend:
                console.print(Plain(f"{mark.symbol} {say(mark.meaning)}"), soft_wrap=True)


def _facts(block: Facts, say: Wording) -> Ruled:
    ruled, per_row = Ruled(box=box.SIMPLE, show_header=False), 1 + block.two_columns
    for justify in ("left", "right", "left") * per_row:
        ruled.add_column(justify="right" if justify == "right" else "left")
    cells = [
        (
            say(fact.label),
            say(fact.value) if isinstance(fact.value, Text | str) else digits(fact.value, fact.decimals),
            fact.unit,
        )
        for fact in block.facts
    ]
    for first in range(0, len(cells), per_row):
        ruled.add_row(*(Plain(text) for cell in cells[first : first + per_row] for text in cell))
    return ruled


def _table(table: Table, say: Wording) -> Ruled:
    grid, ruled = grid_of(table), Ruled(box=box.SIMPLE_HEAD, collapse_padding=True)
    texts = []
    for item in grid.columns:
        column = item.column
        heading = say(column.heading).replace(" ", "\n", column.numeric) + f"\n{column.unit}"
        if item.across and grid.across:
            heading = "{:.{}f}".format(*item.across) + grid.across.unit
        ruled.add_column(Plain(heading), justify="right" if column.numeric else "left", no_wrap=True)
        cells = column.digits() if column.numeric else [say(label) for label in item.labels()]
        texts.append([cell + sign for cell, sign in zip(cells, item.signs)])
    for number, row in enumerate(zip(*texts)):
        ruled.add_row(*map(Plain, row), style="bold" if number in grid.bold_rows else None)
    return ruled

"""Blocks of a document as text for the terminal. Charts are left out."""

import errno
import sys
from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text as RichText

from manualgen.base.numeric import digits
from manualgen.content.document import Block, Facts, Prose, Section
from manualgen.content.table import Table
from manualgen.content.text import Text
from manualgen.render.layout.grid import grid_of
from manualgen.render.text.wording import Wording


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Rich would end with status 1, which here says that a criterion failed."""
        raise BrokenPipeError(errno.EPIPE, "the pipe was closed")


def print_blocks(blocks: Iterable[Block], say: Wording) -> None:
    """Prints sections, prose, facts and tables to standard output."""
    # Wide enough that no number is ever cut short; a narrow terminal wraps the line instead.
    _print(_Console(file=sys.stdout, width=240, highlight=False), blocks, say)


def _print(console: Console, blocks: Iterable[Block], say: Wording) -> None:
    for block in blocks:
        if isinstance(block, Section):
            console.print(RichText(f"\n{say(block.title)}", "bold"))
            _print(console, block.blocks, say)
        elif isinstance(block, Prose):
            for versions in say.paragraphs(block.text):
                style = "bold" if block.style == "warning" else ""
                console.print(RichText("\n".join(versions), style), soft_wrap=True)
        elif isinstance(block, Facts):
            console.print(_facts(block, say))
        elif isinstance(block, Table):
            console.print(_table(block, say))
            for mark in grid_of(block).legend:
                console.print(RichText(f"{mark.symbol} {say(mark.meaning)}"), soft_wrap=True)


def _facts(block: Facts, say: Wording) -> RichTable:
    shown = RichTable(box=box.SIMPLE, show_header=False)
    per_row = 2 if block.two_columns else 1
    for _ in range(per_row):
        # Label, value and unit.
        shown.add_column(justify="left")
        shown.add_column(justify="right")
        shown.add_column(justify="left")
    for first in range(0, len(block.facts), per_row):
        texts = []
        for fact in block.facts[first : first + per_row]:
            value = (
                say(fact.value) if isinstance(fact.value, Text | str) else digits(fact.value, fact.decimals)
            )
            texts += [say(fact.label), value, say(fact.unit)]
        shown.add_row(*map(RichText, texts))
    return shown


def _table(table: Table, say: Wording) -> RichTable:
    grid = grid_of(table)
    shown = RichTable(box=box.SIMPLE_HEAD, collapse_padding=True)
    texts = []
    for item in grid.columns:
        column = item.column
        heading = say(column.heading)
        if column.numeric:
            # Numbers are narrow, so their heading takes two lines.
            heading = heading.replace(" ", "\n", 1)
        heading += f"\n{say(column.unit)}"
        if item.across and grid.across:
            value, decimals = item.across
            heading = f"{value:.{decimals}f}{say(grid.across.unit)}"
        shown.add_column(RichText(heading), justify="right" if column.numeric else "left", no_wrap=True)
        cells = column.digits() if column.numeric else [say(label) for label in item.labels()]
        texts.append([cell + sign for cell, sign in zip(cells, item.signs)])
    for number, row in enumerate(zip(*texts)):
        shown.add_row(*map(RichText, row), style="bold" if number in grid.bold_rows else None)
    return shown

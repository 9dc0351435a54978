"""Text for a terminal: safe to print, and lined up."""

import sys
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress


def printable(text: str) -> str:
    """The text with control characters spelled out, so that a job's id cannot drive the terminal."""
    if text.isprintable():
        return text
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)


def tell(message: str) -> None:
    """Write a line on standard error, if there is one."""
    if sys.stderr:
        with suppress(OSError):
            print(printable(message), file=sys.stderr, flush=True)


def table(rows: Sequence[Sequence[str]], *, right: int = 0) -> Iterator[str]:
    """Lines with the cells in columns, of which the first ``right`` are set flush right."""
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in list(zip(*rows, strict=True))[:-1]]
    for *cells, last in rows:
        gaps = (" " * (width - _width(cell)) for cell, width in zip(cells, widths, strict=True))
        padded = [
            gap + cell if column < right else cell + gap
            for column, (cell, gap) in enumerate(zip(cells, gaps, strict=True))
        ]
        yield "  ".join([*padded, last]).rstrip()


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        1 + (unicodedata.east_asian_width(each) in "WF") - bool(unicodedata.combining(each)) for each in text
    )

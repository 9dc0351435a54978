"""Which rows below a header are jobs, and which are totals, notes or decoration."""

import re
from math import fsum, isclose

from makespan.core.errors import InputError, quote
from makespan.core.fields import ID
from makespan.formats.grid import Row, Unreadable
from makespan.formats.headers import unit_of
from makespan.formats.layout import Layout
from makespan.formats.numerals import SECONDS, parse
from makespan.formats.options import Question

_TOTAL = r"(?:grand |sub-? ?)?totals?|totale|totaal|sum|summe|suma|somme|gesamt|итого|合计|合計|σ|∑"
_AVERAGE = r"average|avg|mean"
_SUMMARY = re.compile(rf"(?<![\w-])(?:{_TOTAL}|({_AVERAGE}))(?![\w-])", re.IGNORECASE)
_RULE = re.compile(r"[-=_:+ ]*")


class Sieve:
    """Sorts the rows of a layout into jobs and the rest."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._numeric = [column for field, column in layout.columns.items() if field.kind != "text"]
        self._required = [column for field, column in layout.columns.items() if field.required]
        self.jobs: list[Row] = []
        #: Each row that is no job, and what it is instead.
        self.ignored: list[tuple[Row, str]] = []
        #: A row of units just below the header.
        self.units: Row | None = None
        #: For each required column, its running sums under each decimal mark, as far as they were needed.
        self._sums = {(column, mark): [0.0] for column in self._required for mark in ".,"}
        self._group_start = 0

    def sort(self) -> None:
        """Fill ``jobs``, ``ignored`` and ``units``. Raises InputError."""
        body = self._layout.body
        last = next((row for row in reversed(body) if self._has_number(row)), body[-1])
        apart = False
        for previous, row in zip([self._layout.header, *body], body, strict=False):
            apart = row.number > last.number and (apart or row.number > (previous or row).number + 1)
            if not self.jobs and not self.units and self._names_units(row):
                self.units = row
            elif what := self._summary(row, row is last) or self._decoration(
                row, apart, row.number > last.number
            ):
                self.ignored.append((row, what))
            else:
                self.jobs.append(row)
        self._require_aligned()

    def _has_number(self, row: Row) -> bool:
        return any(parse(row.cell(column)) for column in self._numeric)

    def _names_units(self, row: Row) -> bool:
        cells = [cell for column in self._numeric if (cell := row.cell(column))]
        unnamed = ID not in self._layout.columns or not row.cell(self._layout.columns[ID])
        return (
            bool(self._layout.header and cells)
            and unnamed
            and any(map(unit_of, cells))
            and not self._has_number(row)
        )

    def _decoration(self, row: Row, apart: bool, trailing: bool) -> str | None:
        """What a row without numbers is, unless it may be a job whose numbers are missing."""
        if row.cell(self._required[0])[:1].isdecimal() or self._has_number(row):
            return None
        texts = [cell for cell in row.cells if cell]
        if (header := self._layout.header) and texts == [cell for cell in header.cells if cell]:
            return "the header again"
        if all(map(_RULE.fullmatch, texts)) and len(texts[0]) > 2:
            return "a rule"
        if any(isinstance(cell, Unreadable) for cell in texts):
            return None
        if re.match(r"#(?!\w*$|N/A|DIV/|\w+[!?])|//", texts[0]):
            return "a comment"
        prose = len(texts) == 1 and texts[0].count(" ") > 1 + self._spaces_in_ids()
        if trailing and (prose or (apart and (len(texts) == 1 and " " in texts[0]))):
            return "a note"
        return None

    def _spaces_in_ids(self) -> int:
        column = self._layout.columns.get(ID)
        return (
            0 if column is None else max((row.cell(column).count(" ") for row in self.jobs[:50]), default=0)
        )

    def _summary(self, row: Row, last: bool) -> str | None:
        """Whether a row sums up those above it: it must say so, or be last and nameless, and add up."""
        label = next(cell for cell in row.cells if cell)
        named = row.cell(self._layout.columns[ID]) if ID in self._layout.columns else None
        found = _SUMMARY.search(named or label)
        if not self.jobs or not (found or (last and named == "" and self._all_named())):
            return None
        label = named or label
        average = bool(found and found[1])
        plainly = bool(found) and re.fullmatch(r"\W*(\(.*\))?\W*", _SUMMARY.sub("", label)) is not None
        columns = [column for column in self._required if parse(row.cell(column))]
        if any(self._adds_up(row, column, average) for column in columns) or (plainly and not columns):
            self._group_start = len(self.jobs)
            return "an average" if average else "a total"
        if plainly:
            cause = (
                f"this looks like a summary row, but {quote(row.cell(columns[0]))} is not the "
                f"{'average' if average else 'sum'} of the rows above. If it is a job, give it another name"
            )
            answers = {"leaving the row out": [row.number]}
            raise Question(cause, "skip_rows", answers, place=self._layout.place(row, columns[0]))
        return None

    def _all_named(self) -> bool:
        return len(self.jobs) > 1 and all(row.cell(self._layout.columns[ID]) for row in self.jobs)

    def _adds_up(self, row: Row, column: int, average: bool) -> bool:
        for mark in ".,":
            sums = self._sums[column, mark]
            for job in self.jobs[len(sums) - 1 :]:
                sums.append(fsum((sums[-1], _rough(job.cell(column), mark))))
            for start in {0, self._group_start} - {len(self.jobs)}:
                expected = (sums[-1] - sums[start]) / (len(self.jobs) - start if average else 1)
                # A spreadsheet adds the full values but saves the rounded ones that it shows.
                if isclose(_rough(row.cell(column), mark), expected, rel_tol=0.05 if average else 0.005):
                    return True
        return False

    def _require_aligned(self) -> None:
        """Refuse a row whose cells have slipped, as they do when 1,5 or 1,234 is left unquoted in a CSV."""
        grid, header = self._layout.grid, self._layout.header
        if grid.delimiter is None or not self.jobs:
            return
        shortest = min(len(row.cells) for row in self.jobs)
        width = len(header.cells) if header else shortest
        for row in self.jobs:
            if grid.delimiter == " ":
                slipped = len(row.cells) != width
            else:
                split = grid.delimiter == "," and any(row.cell(at + 1).isdecimal() for at in self._numeric)
                longer = len(row.cells) > max(width, shortest)
                slipped = (split and longer) or bool(header and any(row.cells[width:]))
            if slipped:
                cause = f"the row has {len(row.cells)} cells where {width} are expected"
                hint = ". Put a number or name that holds a comma in quotes" if grid.delimiter == "," else ""
                raise InputError(cause + hint, place=self._layout.place(row, min(width, len(row.cells))))


def _rough(text: str, mark: str) -> float:
    """A cell's value, near enough to recognise a total; 0 if it has none."""
    if not (amount := parse(text)):
        return 0.0
    value = amount.values.get(mark, next(iter(amount.values.values())))
    scale = {"%": 0.01, ":": 60, **SECONDS}.get(amount.unit, 1)
    return float(min(abs(value), 1e250) * scale)

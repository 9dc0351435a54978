"""Line plots as SVG documents. The command and the page share them, and need no plotting library."""

from collections.abc import Iterator, Sequence
from html import escape
from math import ceil, floor, log10
from typing import NamedTuple

Point = tuple[float, float]

WIDTH, LEFT, RIGHT, TOP, BOTTOM = 640, 72, 612, 48, 320
LEGEND_TOP, LEGEND_ROW, LEGEND_COLUMNS = 388, 20, 3
#: Okabe and Ito's colours, which suit colour-blind readers; with the dashes, lines differ in grey print too.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333")
DASHES = ("none", "7 3", "2 3", "9 3 2 3")


class Axis(NamedTuple):
    """A linear axis starts at 0."""

    label: str
    logarithmic: bool = False
    #: Whether the data's own values, if few, are the ticks.
    whole: bool = False
    most: float | None = None


class Series(NamedTuple):
    """A named line, and faint dots in its colour."""

    name: str
    line: Sequence[Point]
    dots: Sequence[Point]


class Scale:
    """Round ticks that cover some values, and where a value falls between two pixels."""

    def __init__(self, axis: Axis, values: Sequence[float], start: float, end: float) -> None:
        self._start, self._end, self._logarithmic = start, end, axis.logarithmic
        distinct = sorted(set(values)) or [1]
        if axis.whole and len(distinct) <= 8:
            self.ticks = distinct
        elif axis.logarithmic:
            self.ticks = _powers(distinct[0], distinct[-1])
        else:
            self.ticks = _multiples(axis.most or distinct[-1] or 1)
        low, high = self._warp(self.ticks[0]), self._warp(self.ticks[-1])
        margin = ((high - low) * 0.05 or 1) if axis.whole else 0
        self._low, self._high = low - margin, high + margin

    def _warp(self, value: float) -> float:
        return log10(value) if self._logarithmic else value

    def __call__(self, value: float) -> float:
        share = (self._warp(value) - self._low) / (self._high - self._low)
        return round(self._start + share * (self._end - self._start), 1)


def _powers(least: float, most: float) -> list[float]:
    low = floor(log10(least))
    span = max(ceil(log10(most)) - low, 1)
    step = ceil(span / 8)
    return [10.0 ** (low + step * count) for count in range(ceil(span / step) + 1)]


def _multiples(most: float) -> list[float]:
    unit = 10.0 ** floor(log10(most / 6))
    step = next(unit * factor for factor in (1, 2, 5, 10) if most / (unit * factor) <= 6.001)
    return [step * count for count in range(ceil(most / step - 1e-9) + 1)]


def draw(title: str, x_axis: Axis, y_axis: Axis, series: Sequence[Series]) -> str:
    """A plot with a legend below it."""
    points = [point for each in series for point in (*each.line, *each.dots)]
    x = Scale(x_axis, [point[0] for point in points], LEFT, RIGHT)
    y = Scale(y_axis, [point[1] for point in points], BOTTOM, TOP)
    height = LEGEND_TOP + LEGEND_ROW * ceil(len(series) / LEGEND_COLUMNS)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" role="img" font-family="sans-serif" font-size="13" fill="#222">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{WIDTH}" height="{height}" fill="#fff"/>',
        _text(LEFT, 28, title, 'font-size="15" font-weight="bold"'),
        *_axes(x_axis, y_axis, x, y),
        *(part for number, each in enumerate(series) for part in _series(number, each, x, y)),
    ]
    if not points:
        parts.append(_text((LEFT + RIGHT) / 2, TOP + 24, "No run gave a schedule.", 'text-anchor="middle"'))
    return "\n".join([*parts, "</svg>", ""])


def _axes(x_axis: Axis, y_axis: Axis, x: Scale, y: Scale) -> Iterator[str]:
    labelled = -WIDTH * 1.0
    for tick in x.ticks:
        yield f'<path d="M{x(tick)} {TOP}V{BOTTOM}" stroke="#e4e4e4"/>'
        if x(tick) - labelled > 40:
            labelled = x(tick)
            yield _text(labelled, BOTTOM + 18, f"{tick:,.7g}", 'text-anchor="middle"')
    for tick in y.ticks:
        yield f'<path d="M{LEFT} {y(tick)}H{RIGHT}" stroke="#e4e4e4"/>'
        yield _text(LEFT - 6, y(tick) + 4, f"{tick:,.7g}", 'text-anchor="end"')
    yield f'<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="#777"/>'
    yield _text((LEFT + RIGHT) / 2, BOTTOM + 40, x_axis.label, 'text-anchor="middle"')
    yield _text(-(TOP + BOTTOM) / 2, 18, y_axis.label, 'text-anchor="middle" transform="rotate(-90)"')


def _series(number: int, series: Series, x: Scale, y: Scale) -> Iterator[str]:
    colour = COLOURS[number % len(COLOURS)]
    pen = f'fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{DASHES[number % len(DASHES)]}"'

    def pixels(points: Sequence[Point]) -> dict[Point, None]:
        return dict.fromkeys((x(across), y(up)) for across, up in points)

    for left, top in pixels(series.dots):
        yield f'<circle cx="{left}" cy="{top}" r="2.5" fill="{colour}" opacity="0.35"/>'
    for left, top in pixels(series.line if series.dots else ()):
        yield f'<circle cx="{left}" cy="{top}" r="3.5" fill="{colour}"/>'
    yield f'<polyline points="{" ".join(f"{left},{top}" for left, top in pixels(series.line))}" {pen}/>'
    row, place = divmod(number, LEGEND_COLUMNS)
    left, top = 24 + place * (WIDTH - 24) // LEGEND_COLUMNS, LEGEND_TOP + row * LEGEND_ROW
    yield f'<path d="M{left} {top - 4}h24" {pen}/>'
    yield _text(left + 30, top, series.name, 'font-size="12"')


def _text(left: float, top: float, text: str, attributes: str) -> str:
    return f'<text x="{left:g}" y="{top:g}" {attributes}>{escape(text)}</text>'

"""What all charts have in common: colours, type and the way that they carry their data."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import altair as alt

Chart = alt.LayerChart
Records = Sequence[Mapping[str, Any]]

# Okabe and Ito, "Color Universal Design", without the yellow, which is faint on white.
BLUE, VERMILION, GREEN, PINK, ORANGE, SKY, BLACK = PALETTE = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#cc79a7",
    "#e69f00",
    "#56b4e9",
    "#000000",
)
GREY = "#8a929c"
INK = "#2b3038"

_DASHES = ((1, 0), (7, 3), (2, 2), (8, 2, 2, 2), (12, 4))
_SHAPES = ("circle", "square", "triangle-up", "diamond", "cross", "triangle-down")
_LINE_SAMPLE = {"symbolType": "stroke", "symbolSize": 600}
_LINE_LENGTH, _SHORTEST_LINE = 44, 34
_LINE = (
    f".{{1,{_LINE_LENGTH}}}$|.{{{_SHORTEST_LINE - 1},{_LINE_LENGTH - 1}}}[ ,(]|.{{{_LINE_LENGTH}}}"
)
WRAPPED_LABEL = f"split(trim(replace(datum.label, regexp('{_LINE}', 'g'), '$&\\n')), '\\n')"
"""In Vega's language, the lines of a legend's or an axis's label."""
_FONT = "Helvetica, Arial, Liberation Sans, sans-serif"


class Look(NamedTuple):
    """How a series is drawn. Dashes and shapes tell series apart in black and white too."""

    colour: str
    dash: tuple[int, ...]
    shape: str


Looks = Mapping[str, Look]
"""The series of a chart by name, in the order of its legend."""


def look(place: int) -> Look:
    """The look of the series in this place. The numbers of choices share no divisor."""
    return Look(
        PALETTE[place % len(PALETTE)], _DASHES[place % len(_DASHES)], _SHAPES[place % len(_SHAPES)]
    )


def legend(names: Iterable[str] = (), **more: Any) -> alt.Legend:
    """Long names get fewer columns, and then several lines. They are never cut."""
    longest = max(map(len, [" ", *names]))
    columns = max(1, min(3, 44 // longest))
    if longest > _LINE_LENGTH:
        more |= {"labelExpr": WRAPPED_LABEL, "clipHeight": 15 * -(-longest // _SHORTEST_LINE)}
    return alt.Legend(
        title=None, orient="bottom", columns=columns, labelLimit=0, symbolOpacity=1, **more
    )


def colours(field: str, colour_of: Mapping[str, str], **of_legend: Any) -> alt.Color:
    scale = alt.Scale(domain=list(colour_of), range=list(colour_of.values()))
    # An empty legend has no extent, and a chart with one cannot be saved as PDF or PNG.
    key = legend(colour_of, **of_legend) if colour_of else None
    return alt.Color(f"{field}:N", scale=scale, legend=key)


def series_colours(looks: Looks, lines: bool = True) -> alt.Color:
    colour_of = {name: each.colour for name, each in looks.items()}
    return colours("config", colour_of, **_LINE_SAMPLE if lines else {})


def series_dashes(looks: Looks) -> alt.StrokeDash:
    scale = alt.Scale(domain=list(looks), range=[list(each.dash) for each in looks.values()])
    return alt.StrokeDash("config:N", scale=scale, legend=legend(looks, **_LINE_SAMPLE))


def series_shapes(looks: Looks) -> alt.Shape:
    scale = alt.Scale(domain=list(looks), range=[each.shape for each in looks.values()])
    return alt.Shape("config:N", scale=scale, legend=legend(looks))


def tooltip(*fields: str, **formats: str) -> list[alt.Tooltip]:
    """Fields shown as they are, and then numbers with their formats."""
    numbers = [alt.Tooltip(f"{field}:Q", format=format) for field, format in formats.items()]
    return [*(alt.Tooltip(f"{field}:N") for field in fields), *numbers]


def layer(dataset: str) -> alt.Chart:
    """A layer on one of the datasets that `assemble` is given."""
    return alt.Chart(alt.NamedData(name=dataset))


def assemble(
    layers: Sequence[alt.Chart],
    datasets: Mapping[str, Records],
    *,
    description: str,
    note: str | list[str] = "",
    width: int = 520,
    height: int = 340,
) -> Chart:
    """One self-contained chart. The note is printed on it, so that it follows it into a paper."""
    chart = alt.LayerChart(
        layer=list(layers), width=width, height=height, description=description, background="white"
    )
    # Set afterwards, as Altair's constructor would validate every row.
    chart.datasets = {name: list(records) for name, records in datasets.items()}
    if note:
        chart.title = {"text": note, "anchor": "start", "fontWeight": "normal", "color": "#5b6470"}
    labels = {"labelFontSize": 12, "labelColor": INK}
    chart.config = {
        "font": _FONT,
        "view": {"stroke": None},
        "title": {"fontSize": 12, "offset": 10},
        "legend": {
            **labels,
            "symbolStrokeWidth": 2,
            "columnPadding": 16,
            "clipHeight": 14,
            "offset": 10,
        },
        "axis": {
            **labels,
            "titleFontSize": 13,
            "titleFontWeight": "normal",
            "titleColor": INK,
            "titlePadding": 8,
            "gridColor": "#e8ebef",
            "domainColor": GREY,
            "tickColor": GREY,
        },
    }
    return chart

"""Charts as files. The renderer is part of vl-convert, and is allowed no address to fetch."""

from pathlib import Path
from typing import Any

from boundbook.catalog.common.errors import UsageError
from boundbook.catalog.warehouse.charts.style import Chart

FORMATS = ("svg", "pdf", "png")


def specification(chart: Chart) -> dict[str, Any]:
    """The chart in Vega-Lite. The tests validate it; here that would only take time."""
    return chart.to_dict(validate=False, ignore=["datasets"]) | {"datasets": dict(chart.datasets)}


def render(chart: Chart, format: str) -> bytes:
    """`format` is one of `FORMATS`."""
    import vl_convert

    spec = specification(chart)
    if format == "svg":
        return vl_convert.vegalite_to_svg(spec, allowed_base_urls=[]).encode()
    if format == "pdf":
        return vl_convert.vegalite_to_pdf(spec, allowed_base_urls=[])
    return vl_convert.vegalite_to_png(spec, scale=3, allowed_base_urls=[])


def format_of(path: Path) -> str:
    format = path.suffix.lower().removeprefix(".")
    if format not in FORMATS:
        raise UsageError(f"{path}: a figure's file name ends in .svg, .pdf or .png.")
    return format


def save(chart: Chart, path: Path | str) -> None:
    """Write the format that the suffix names."""
    path = Path(path)
    path.write_bytes(render(chart, format_of(path)))

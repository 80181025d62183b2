"""The Bokeh figures, written here and filled with data by the page.

A model's `tags` hold {property: CSS variable}, from which static/js/figures.js takes its colours.
"""

from typing import Any

from bokeh import models
from bokeh.embed.util import OutputDocumentFor, standalone_docs_json_and_render_items
from bokeh.model import Model

PLOTS = ("angle", "ratio", "acceleration", "obliquity", "curvature")

_FONT = "system-ui, sans-serif"


def figures() -> dict[str, Any]:
    """Two documents, so that the stage need not wait for the plots."""
    shared = models.Range1d(start=0, end=360, name="driver_angle")
    return {
        "stage": _document([_stage()]),
        "plots": _document([_plot(name, shared) for name in PLOTS]),
    }


def _document(plots: list[Any]) -> dict[str, Any]:
    with OutputDocumentFor(plots):
        documents, items = standalone_docs_json_and_render_items(plots)
    item = items[0].to_json() | {"roots": {plot.id: f"figure-{plot.name}" for plot in plots}}
    return {"documents": documents, "items": [item]}


def _themed(kind: type[Model], colours: dict[str, str], **properties: Any) -> Any:
    return kind(tags=[colours], **properties)


def _blank(name: str, **properties: Any) -> Any:
    plot: Any = models.Plot
    return plot(
        name=name,
        y_range=models.Range1d(start=-100, end=100),
        sizing_mode="stretch_both",
        toolbar_location=None,
        background_fill_color=None,
        border_fill_color=None,
        outline_line_color=None,
        lod_threshold=None,
        title=None,
        context_menu=None,
        **properties,
    )


def _layer(plot: Any, name: str, kind: type[Model], colours: dict[str, str], **style: Any) -> None:
    """A glyph with its own source, named `name`, whose columns are xs and ys."""
    source = models.ColumnDataSource(name=name, data={"xs": [], "ys": []})
    columns = {"x": "xs", "y": "ys"} if kind is models.Scatter else {"xs": "xs", "ys": "ys"}
    glyph = _themed(kind, colours, **columns, **style)
    plot.add_glyph(source, glyph, selection_glyph=None, nonselection_glyph=None)


def _line(plot: Any, name: str, colour: str, width: float, **style: Any) -> None:
    style |= {"line_width": width, "line_join": "round"}
    _layer(plot, name, models.MultiLine, {"line_color": colour}, **style)


def _dots(plot: Any, name: str, fill: str, edge: str, size: float, **style: Any) -> None:
    colours = {"fill_color": fill, "line_color": edge}
    _layer(plot, name, models.Scatter, colours, size=size, **style)


def _stage() -> Any:
    plot = _blank("stage", x_range=models.Range1d(start=-100, end=200), min_border=0)
    zoom = models.WheelZoomTool(zoom_on_axis=False)
    plot.add_tools(models.PanTool(), zoom)
    plot.toolbar.active_scroll = zoom
    ticker = models.SingleIntervalTicker(interval=20, name="grid")
    for dimension in (0, 1):
        plot.add_layout(
            _themed(models.Grid, {"grid_line_color": "--grid"}, dimension=dimension, ticker=ticker)
        )
    for wheel in ("driven", "driver"):
        fill = {"fill_color": f"--{wheel}-fill"}
        _layer(plot, f"{wheel}_body", models.MultiPolygons, fill, line_color=None, fill_alpha=0.85)
    _line(plot, "fan", "--muted", 1, line_alpha=0.55)
    _line(plot, "orbit", "--muted", 1.25, line_dash=[6, 5])
    for wheel in ("driven", "driver"):
        _line(plot, f"{wheel}_edge", f"--{wheel}", 1.5)
        _line(plot, f"{wheel}_radius", f"--{wheel}", 2.5)
    _line(plot, "rolled", "--ink", 3)
    _line(plot, "path", "--accent", 1.75)
    _dots(plot, "centres", "--paper", "--muted", 6)
    _dots(plot, "axles", "--paper", "--ink", 11, line_width=2)
    _dots(plot, "contact", "--ink", "--paper", 11, line_width=2)
    _dots(plot, "flags", "--fault", "--fault", 28, line_width=2, fill_alpha=0.15)
    return plot


def _plot(name: str, driver_angle: Any) -> Any:
    plot = _blank(name, x_range=driver_angle, min_border=6, min_border_left=46, min_border_right=20)
    zoom = models.WheelZoomTool(dimensions="width", modifiers={"ctrl": True})
    plot.add_tools(zoom)
    plot.toolbar.active_scroll = zoom
    tickers = (
        models.AdaptiveTicker(base=2, mantissas=[45 / 32], desired_num_ticks=4),
        models.BasicTicker(desired_num_ticks=4),
    )
    formats = (
        models.PrintfTickFormatter(format="%.5g°"),
        models.BasicTickFormatter(precision=3, power_limit_low=-4),
    )
    for dimension, side in enumerate(("below", "left")):
        axis = _themed(
            models.LinearAxis,
            {"major_label_text_color": "--muted"},
            ticker=tickers[dimension],
            formatter=formats[dimension],
            axis_line_color=None,
            major_tick_line_color=None,
            minor_tick_line_color=None,
            major_tick_out=0,
            major_label_text_font=_FONT,
            major_label_text_font_size="11px",
        )
        plot.add_layout(axis, side)
        plot.add_layout(
            _themed(models.Grid, {"grid_line_color": "--grid"}, dimension=dimension, axis=axis)
        )
    _line(plot, f"{name}_0", "--driven", 2)
    _line(plot, f"{name}_1", "--driver", 2, line_dash=[5, 3])
    return plot

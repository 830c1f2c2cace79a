"""The pile designer's page: its figures, checks and diagrams in one file that needs no network."""

from collections.abc import Mapping, Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly import graph_objects as go
from plotly.offline import get_plotlyjs

from loadpath.model.pile_design import PileDesign
from loadpath.model.results import CheckResult, Drawing
from loadpath.reports import wording
from loadpath.reports.verdict import STATUS_COLOURS

_FILLS = {"concrete": "#dfe2e6", "bar": "#24292f"}
_LINES = ("#1f5fa8", "#c77700", "#7a828c", "#2e7d32", "#8e44ad")


def charts_page(design: PileDesign) -> bytes:
    """Returns the page of one pile."""
    return _page(f"{design.title} ({design.code})", design.member.drawings, design.figures, design.shown_checks())


def study_page(title: str, drawings: Sequence[Drawing]) -> bytes:
    """Returns a page of dimensionless charts."""
    symbols = {
        "mu, nu": "M / (D³ fcd) and N / (D² fcd), compression positive; in service, times 1.425",
        "omega": "As fyd / (D² fcd)",
        "beta, chi": "From the edge to the bars' centres, and the cage's shift to the compressed side, over D",
    }
    return _page(title, drawings, symbols, ())


def _page(title: str, drawings: Sequence[Drawing], figures: Mapping[str, str], checks: Sequence[CheckResult]) -> bytes:
    environment = Environment(loader=PackageLoader(__package__, ""), autoescape=True, undefined=StrictUndefined)
    config = {"displaylogo": False, "responsive": True}
    charts = [
        Markup(_figure(drawing).to_html(config, include_plotlyjs=False, full_html=False, div_id=f"chart-{number}"))
        for number, drawing in enumerate(drawings)
    ]
    template = environment.get_template("pile_charts.html")
    return template.render(
        title=title,
        figures=figures,
        checks=checks,
        charts=charts,
        plotly=Markup(get_plotlyjs()),
        words=wording,
        colours=STATUS_COLOURS,
    ).encode()


def _figure(drawing: Drawing) -> go.Figure:
    figure = go.Figure()
    figure.update_layout(
        title=drawing.title,
        template="simple_white",
        colorway=_LINES,
        height=460,
        margin={"l": 60, "r": 50, "t": 50, "b": 110},
        legend={"orientation": "h", "y": -0.2},
        showlegend=bool(drawing.x_label),
        xaxis={"title": drawing.x_label or "mm", "showgrid": True},
        yaxis={"title": drawing.y_label or "mm", "showgrid": True, "zeroline": True},
    )
    if drawing.x_label:
        _add_curves(figure, drawing)
    else:
        _add_section(figure, drawing)
    return figure


def _add_curves(figure: go.Figure, drawing: Drawing) -> None:
    for shape in drawing.shapes:
        x, y = zip(*shape.points, strict=True)
        if shape.form == "line":
            figure.add_scatter(x=x, y=y, name=shape.label, mode="lines")
        else:
            marker = {"color": "#c62828" if shape.role == "action" else "#24292f", "size": 9}
            label = {
                "text": shape.label,
                "textposition": "bottom right" if shape.role == "highlight" else "top center",
                "showlegend": False,
                "cliponaxis": False,
            }
            figure.add_scatter(x=x, y=y, name=shape.label, mode="markers+text", marker=marker, **label)


def _add_section(figure: go.Figure, drawing: Drawing) -> None:
    reach = 1.1 * max(
        abs(value) + shape.radius for shape in drawing.shapes for point in shape.points for value in point
    )
    figure.update_xaxes(range=[-reach, reach], showgrid=False, constrain="domain")
    figure.update_yaxes(range=[-reach, reach], showgrid=False, zeroline=False, scaleanchor="x", constrain="domain")
    for shape in drawing.shapes:
        style = {
            "fillcolor": _FILLS.get(shape.role, "rgba(0,0,0,0)"),
            "line": {"color": "#24292f", "width": 1},
            "opacity": 1,
        }
        if shape.form == "polygon":
            figure.add_shape(type="path", path=f"M{'L'.join(f'{x},{y}' for x, y in shape.points)}Z", **style)
            continue
        for x, y in shape.points:
            r = shape.radius
            figure.add_shape(type="circle", x0=x - r, x1=x + r, y0=y - r, y1=y + r, **style)

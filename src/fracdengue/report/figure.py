"""A figure as data. Studies describe figures with these; only `drawing` knows Matplotlib."""

from collections.abc import Sequence
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, field_validator


class Record(BaseModel):
    """The base of all that a study hands on, as JSON, to the rules that draw and judge."""

    model_config = ConfigDict(extra="forbid", frozen=True, ser_json_inf_nan="constants")

    @field_validator("*", mode="before")
    @classmethod
    def _from_numpy(cls, value: Any) -> Any:
        return _plain(value)


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [item if type(item) is float else _plain(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


class Layer(Record):
    """One series. What its arrays mean depends on its kind:

    line, points, steps   y against x
    band                  from low to high against x
    bars                  height y for each category or position x, with optional low and high
    histogram             height y in bins centred on x
    heatmap, contour,     z on the grid of x and y, row by row: z[j * len(x) + i];
      surface             `levels` are drawn as labelled contour lines
    vline, hline          a rule at each x, or at each y
    """

    kind: Literal[
        "line", "points", "steps", "band", "bars", "histogram",
        "heatmap", "contour", "surface", "vline", "hline",
    ]  # fmt: skip
    label: str = ""  # in the legend, unless empty; for z, on the colour bar
    x: list[float] | list[str] = []
    y: list[float] = []
    low: list[float] = []
    high: list[float] = []
    z: list[float] = []
    levels: list[float] = []
    texts: list[str] = []  # written beside each bar or point
    #: A place in the palette, so that related layers match. By default each label takes the next.
    colour: int | Literal["black", "grey"] | None = None
    dash: Literal["solid", "dashed", "dotted"] | None = None


class Panel(Record):
    """Labels carry their units, and may use $math$."""

    x_label: str
    y_label: str
    layers: list[Layer]
    title: str = ""
    #: Dates are days since the start of 1970.
    x_scale: Literal["linear", "log", "date"] = "linear"
    y_scale: Literal["linear", "log"] = "linear"
    x_limits: tuple[float, float] | None = None
    y_limits: tuple[float, float] | None = None


class Arrow(Record):
    source: str | None
    target: str | None
    label: str
    is_infection: bool = False


class Diagram(Record):
    """Compartments, in one group for each species, and the flows between them."""

    groups: dict[str, list[str]]
    infected: list[str]
    arrows: list[Arrow]


class Figure(Record):
    caption: str  # plain text, of our own
    panels: Sequence[Panel | None] = []  # row by row; None leaves a gap
    columns: int | None = None  # by default, what suits the number of panels
    layout: Literal["grid", "pairs"] = "grid"  # pairs: a compact triangle with shared axes
    diagram: Diagram | None = None
    #: For a time series: the paper's scheme, and its largest distance from the accurate solver as
    #: a share of each curve's peak.
    scheme: str = ""
    scheme_gap: float | None = None


def line(x: Any, y: Any, label: str = "", **options: Any) -> Layer:
    return Layer(kind="line", x=x, y=y, label=label, **options)


def points(x: Any, y: Any, label: str = "", **options: Any) -> Layer:
    return Layer(kind="points", x=x, y=y, label=label, **options)


def band(x: Any, low: Any, high: Any, label: str = "", **options: Any) -> Layer:
    return Layer(kind="band", x=x, low=low, high=high, label=label, **options)


def bars(x: Any, y: Any, label: str = "", **options: Any) -> Layer:
    return Layer(kind="bars", x=x, y=y, label=label, **options)


def vline(x: float, label: str = "", **options: Any) -> Layer:
    return Layer(kind="vline", x=[x], label=label, **options)


def hline(y: float, label: str = "", **options: Any) -> Layer:
    return Layer(kind="hline", y=[y], label=label, **options)

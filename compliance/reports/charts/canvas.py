"""The look that all figures share."""

import io
import warnings

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke

# From Okabe and Ito's set, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, VERMILION, PURPLE = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7"
INK, GREY = "#1F2933", "#7B8794"


def figure(width_in: float, height_in: float) -> Figure:
    return Figure(figsize=(width_in, height_in), dpi=150, layout="constrained")


def literal(text: str) -> str:
    """Keeps a user's dollar signs from being read as mathematics."""
    return text.replace("$", r"\$")


def label(axes: Axes, text: str, x: float, y: float, *, above: bool = True) -> None:
    """Text beside a point, readable on any background."""
    axes.annotate(
        literal(text),
        (x, y),
        xytext=(0, 7 if above else -7),
        textcoords="offset points",
        ha="center",
        va="bottom" if above else "top",
        fontsize=8.5,
        color=INK,
        path_effects=[withStroke(linewidth=2.5, foreground="white")],
        zorder=6,
    ).set_in_layout(False)


def rendered(drawing: Figure, form: str = "png") -> bytes:
    image = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        drawing.savefig(image, format=form)
    return image.getvalue()

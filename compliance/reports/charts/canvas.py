"""The look that all figures share."""

import io
import warnings
import zlib
from itertools import product
from pathlib import Path

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import LogLocator, NullFormatter

from compliance.reports.saving import check_target, save

# From Okabe and Ito's set, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, VERMILION, PURPLE = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7"
INK, GREY, GRID = "#1F2933", "#7B8794", "#E4E7EB"
LINES = tuple(product(("-", "--", ":"), (BLUE, VERMILION, GREEN, PURPLE, ORANGE)))


def figure(width_in: float, height_in: float) -> Figure:
    return Figure(figsize=(width_in, height_in), dpi=150, layout="constrained")


def literal(text: str) -> str:
    """Keeps a user's dollar signs from being read as mathematics."""
    return text.replace("$", r"\$")


def title(axes: Axes, text: str, *, size: float = 11) -> None:
    """At a stated height, which spares each pass of the layout a search for it."""
    axes.set_title(text, loc="left", y=1, fontsize=size)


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


def legend(drawing: Figure, *extra: Artist, columns: int = 3) -> None:
    """Below the figure, with each label once."""
    handles = [handle for axes in drawing.axes for handle in axes.get_legend_handles_labels()[0]]
    entries = {str(handle.get_label()): handle for handle in (*extra, *handles)}
    drawing.legend(
        entries.values(),
        entries,
        loc="outside lower center",
        ncols=columns,
        fontsize=8.5,
        frameon=False,
    )


def power_axis(axes: Axes, lowest_kw: float, highest_kw: float) -> None:
    axes.set(yscale="log", ylim=(lowest_kw, highest_kw), ylabel="Admissible power (kW)")
    if highest_kw / lowest_kw < 3000:
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.yaxis.set_major_formatter("{x:,.12g}")
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid(color=GRID)


def save_figure(drawing: Figure, path: Path) -> None:
    check_target(path, ".png", ".svg")
    save(path, rendered(drawing, path.suffix.lower()[1:]))


def rendered(drawing: Figure, form: str = "png") -> bytes:
    image = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        if form == "png":  # `savefig` would draw twice, and pack the pixels slowly
            FigureCanvasAgg(drawing).print_png(  # type: ignore[no-untyped-call]
                image, pil_kwargs={"compress_type": zlib.Z_RLE}
            )
        else:
            drawing.savefig(image, format=form)
    return image.getvalue()

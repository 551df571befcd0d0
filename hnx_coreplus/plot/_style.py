"""What all the pictures share: colours, new axes, and text that is drawn as typed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import cycle
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's palette, which is safe for colour-blind readers.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#E69F00",
    "#CC79A7",
    "#56B4E9",
)
INK, FADED = "#222222", "#C4C4C4"
SEQUENTIAL, DIVERGING = "viridis", "RdBu_r"

# Without this, Matplotlib reads whatever stands between two dollar signs as a formula.
AS_TYPED: dict[str, Any] = {"parse_math": False, "usetex": False}


def axes(ax: Axes | None, size: tuple[float, float] = (6.0, 4.0)) -> Axes:
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=size, layout="constrained")[1]


def label_axes(ax: Axes, x: object, y: object) -> None:
    ax.set_xlabel(str(x), **AS_TYPED)
    ax.set_ylabel(str(y), **AS_TYPED)


def colorbar(ax: Axes, mappable: Any, label: object, **options: Any) -> Any:
    bar = ax.figure.colorbar(mappable, ax=ax, **options)
    bar.set_label(str(label), **AS_TYPED)
    return bar


def line_styles() -> Iterator[dict[str, Any]]:
    """Colours and dashes, so that lines differ in grey print too."""
    colors = cycle([BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK])
    dashes = cycle(["-", "--", "-.", ":"])
    return (
        {"color": color, "linestyle": dash} for color, dash in zip(colors, dashes, strict=False)
    )


def legend(ax: Axes, handles: list[Any], names: Iterable[object], **options: Any) -> None:
    # The names go in afterwards, because Matplotlib hides those that start with an underscore.
    box = ax.legend(handles, ["-"] * len(handles), frameon=False, **options)
    for text, name in zip(box.get_texts(), names, strict=True):
        text.set(text=str(name), **AS_TYPED)


def plain_log_ticks(axis: Any) -> None:
    """1, 2, 5, 10 and 1,000 in place of powers of ten."""
    from matplotlib.ticker import LogLocator, NullFormatter

    low, high = sorted(axis.get_view_interval())
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
    axis.set_major_formatter(lambda value, _: f"{value:,.0f}" if value >= 1 else f"{value:g}")
    axis.set_minor_formatter(NullFormatter())

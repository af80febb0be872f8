"""Draws one attractor, for users of the library."""

import numpy as np
from matplotlib.axes import Axes

from sparflow import InputError
from sparflow.attractor.reconstruction import Attractor
from sparflow.features.feature import SIGNAL_UNIT
from sparflow.render.figures.colours import density_colours
from sparflow.render.figures.density import draw_cells

_MARGIN = 0.04


def plot_attractor(
    attractor: Attractor, ax: Axes | None = None, *, unit: str = SIGNAL_UNIT, colorbar: bool = True
) -> Axes:
    """Draw an attractor's density in the (v, w) plane. Cells without a point stay blank.

    Parameters
    ----------
    attractor : Attractor
        The result of `sparflow.reconstruct`.
    ax : matplotlib.axes.Axes, optional
        Where to draw, in the caller's own style. By default a new figure is made.
    unit : str, optional
        The signal's unit, for the labels of the axes.
    colorbar : bool, default True
        Whether to add the colour scale.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import numpy as np
    >>> from matplotlib.figure import Figure
    >>> import sparflow
    >>> pressure = 100 + 20 * np.sin(2 * np.pi * np.arange(5000) / 250)
    >>> attractor = sparflow.reconstruct(pressure, sampling_rate=250)
    >>> sparflow.plot_attractor(attractor, Figure().subplots(), unit="mmHg").get_xlabel()
    'v (mmHg)'
    """
    if not isinstance(attractor, Attractor):
        raise InputError(
            f"attractor is of type {type(attractor).__name__}. "
            "Give the result of sparflow.reconstruct(values, sampling_rate)."
        )
    if ax is None:
        # Only a new figure needs pyplot, and with it a backend.
        from matplotlib import pyplot

        _, ax = pyplot.subplots(layout="constrained")
    elif not isinstance(ax, Axes):
        raise InputError(f"ax is of type {type(ax).__name__}. Give one Matplotlib Axes, or None.")

    left, right, bottom, top = attractor.grid.extent
    percent = np.ma.masked_equal(100 * attractor.density, 0)
    colours = density_colours(float(percent.max()))
    image = draw_cells(ax, percent, attractor.grid.extent, colours)
    margin = _MARGIN * attractor.grid.side
    ax.set(xlim=(left - margin, right + margin), ylim=(bottom - margin, top + margin))
    suffix = f" ({unit})" if unit else ""
    ax.set_xlabel(f"v{suffix}", parse_math=False)
    ax.set_ylabel(f"w{suffix}", parse_math=False)
    if colorbar:
        ax.figure.colorbar(image, ax=ax, label="Points in the cell (%)")
    return ax

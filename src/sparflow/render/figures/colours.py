"""The colours of a density. The report needs them, but no axes."""

from matplotlib.cm import ScalarMappable
from matplotlib.colors import PowerNorm

# On a linear scale, a few crowded cells would leave the rest of the attractor in one colour.
_GAMMA = 0.5


def density_colours(highest: float) -> ScalarMappable:
    return ScalarMappable(PowerNorm(_GAMMA, vmin=0, vmax=highest), "viridis")

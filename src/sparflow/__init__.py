"""Symmetric projection attractor reconstruction for clinical pulse-wave studies."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sparflow.errors import InputError as InputError
    from sparflow.measures.reconstruct import reconstruct as reconstruct
    from sparflow.measures.window import measure as measure
    from sparflow.pipeline.one_recording import analyse as analyse
    from sparflow.read.channels import read_signal as read_signal
    from sparflow.render.figures.attractor import plot_attractor as plot_attractor
    from sparflow.rr.fractal import pattern_fractal_dimension as pattern_fractal_dimension
    from sparflow.rr.lyapunov import largest_lyapunov as largest_lyapunov
    from sparflow.stats.bland_altman import bland_altman as bland_altman
    from sparflow.stats.contrasts import fit_contrast as fit_contrast
    from sparflow.stats.epochs import compare_epochs as compare_epochs
    from sparflow.stats.planning import sample_size as sample_size
    from sparflow.stats.retest import reliability as reliability
    from sparflow.storage.folder import read_results as read_results

__version__ = "1.1.0"

# Loaded on first use, so that `import sparflow` does not wait for Numba or pandas.
_MODULE_OF = {
    "InputError": "sparflow.errors",
    "analyse": "sparflow.pipeline.one_recording",
    "bland_altman": "sparflow.stats.bland_altman",
    "compare_epochs": "sparflow.stats.epochs",
    "fit_contrast": "sparflow.stats.contrasts",
    "largest_lyapunov": "sparflow.rr.lyapunov",
    "measure": "sparflow.measures.window",
    "pattern_fractal_dimension": "sparflow.rr.fractal",
    "plot_attractor": "sparflow.render.figures.attractor",
    "read_results": "sparflow.storage.folder",
    "read_signal": "sparflow.read.channels",
    "reconstruct": "sparflow.measures.reconstruct",
    "reliability": "sparflow.stats.retest",
    "sample_size": "sparflow.stats.planning",
}
__all__ = list(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'sparflow' has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]

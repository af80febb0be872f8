"""How far an attractor is from threefold symmetry (Aston et al. 2014, Charlton et al. 2015)."""

import math

import numpy as np

from sparflow.attractor.embedding import delay_in_samples, threefold_excess
from sparflow.trace import Trace


def standardised(trace: Trace) -> Trace:
    values = trace.values - trace.values.mean()
    values /= math.sqrt(np.square(values).mean())
    return Trace(values, trace.sampling_rate, trace.bounds)


def symmetry_measure(standard: Trace, delay_s: float, half_width_sd: float, cells: int) -> float:
    """S = ‖D − Ds‖ of a standardised trace; NaN when no piece is longer than two delays."""
    delay, scale = delay_in_samples(standard, delay_s), cells / (2 * half_width_sd)
    excess, points = threefold_excess(standard, delay, scale, cells)
    return excess / (3 * points) if points else math.nan

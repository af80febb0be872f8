"""How many subjects a paired comparison needs, from the changes seen in an earlier cohort."""

import math
from bisect import bisect_left
from itertools import count
from numbers import Real

import numpy as np
import scipy  # It loads scipy.stats when that is first used, which the report never does.
from numpy.typing import ArrayLike

from sparflow.arrays import Floats, Row, as_series
from sparflow.errors import InputError
from sparflow.stats.attainable import smallest_epoch_p

SD_CONFIDENCE = 0.8
"""The one-sided level of the SD's upper limit."""
RANK_EFFICIENCY = 0.864
"""In large samples, Wilcoxon's test is at least this efficient beside the t-test (Hodges and
Lehmann 1956)."""
_MIN_CHANGES = 3
_MAX_SUBJECTS = 10**9
# An SD below this share of the changes' size is rounding noise.
_NOISE = 1e-9
# A difference of this many SDs is always found. Far beyond it, SciPy's noncentral t fails.
_CERTAIN_EFFECT = 100


def sample_size(
    changes: ArrayLike, difference: float, power: float = 0.8, *, alpha: float = 0.05
) -> int:
    """Find how many subjects a new cohort needs to detect a change between two epochs.

    This is the size for a paired t-test, divided by 0.864 to suit Wilcoxon's signed-rank test.
    It takes the upper 80% confidence limit of the changes' SD, since a small cohort often
    underestimates the SD. The mean of the changes plays no part.

    Parameters
    ----------
    changes : array_like
        Each subject's change between the two epochs in an earlier cohort. NaN is left out. At
        least three are needed, and they must vary.
    difference : float
        The smallest mean change that matters, in the unit of `changes`. Its sign is ignored.
    power : float
        The chance of a significant result if the true change is `difference`. Above `alpha` and
        below 1.
    alpha : float
        The two-sided level of the one planned test. Divide it by the number of tests to allow
        for several.

    Returns
    -------
    int
        The subjects needed with a value in both epochs. Recruit more to allow for losses. It is
        never below the fewest with whom Wilcoxon's test can be significant: six at 0.05.

    Examples
    --------
    Ten patients slept this many hours longer on one drug than on another (Student 1908). To
    detect a difference of one hour:

    >>> import sparflow
    >>> hours = [1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4]
    >>> sparflow.sample_size(hours, difference=1)
    26
    """
    values = as_series(changes, "changes")
    if np.isinf(values).any():
        raise InputError("changes holds an infinite value. Give finite numbers, or NaN.")
    if not (_is_between(difference, -math.inf, math.inf) and difference):
        raise InputError(
            f"difference is {difference!r}. Give the smallest change that matters, as a number "
            "other than zero."
        )
    if not _is_between(alpha, 0, 1):
        raise InputError(f"alpha is {alpha!r}. Give a number between 0 and 1, such as 0.05.")
    if not _is_between(power, alpha, 1):
        raise InputError(
            f"power is {power!r}. Give a number between alpha ({alpha:g}) and 1, such as 0.8."
        )
    row = plan(values[~np.isnan(values)], difference, power, alpha)
    if row["reason"]:
        raise InputError(f"There is no sample size: {row['reason']}. Check changes and difference.")
    return int(row["n_needed"])


def _is_between(value: object, low: float, high: float) -> bool:
    return isinstance(value, Real) and low < float(value) < high


def plan(changes: Floats, difference: float, power: float, alpha: float) -> Row:
    """`sd`, `sd_upper` and `n_needed`, as far as they exist, and the `reason` where they do not."""
    if len(changes) < _MIN_CHANGES:
        return {"reason": f"fewer than {_MIN_CHANGES} subjects have a value in both epochs"}
    sd, freedom = float(changes.std(ddof=1)), len(changes) - 1
    if sd <= _NOISE * np.abs(changes).max():
        return {"reason": "the changes do not vary between the subjects"}
    sd_upper = sd * math.sqrt(freedom / scipy.stats.chi2.isf(SD_CONFIDENCE, freedom))
    row = {"sd": sd, "sd_upper": sd_upper}
    sizes = range(fewest_subjects(alpha), _MAX_SUBJECTS + 1)
    place = bisect_left(sizes, power, key=lambda n: power_with(n, difference / sd_upper, alpha))
    if place == len(sizes):
        return row | {"reason": "the difference is so small that it needs over a billion subjects"}
    return row | {"n_needed": sizes[place], "reason": ""}


def power_with(subjects: int, effect: float, alpha: float) -> float:
    """The power for a mean change of `effect` SDs, from `fewest_subjects` up."""
    n = RANK_EFFICIENCY * subjects
    critical = scipy.stats.t.isf(alpha / 2, n - 1)
    shift = min(abs(effect), _CERTAIN_EFFECT) * math.sqrt(n)
    power = float(scipy.stats.nct.sf(critical, n - 1, [shift, -shift]).sum())
    if subjects > fewest_subjects(alpha):
        return power
    # All must then change in one direction, which can be less likely than the t-test suggests.
    return min(power, float((scipy.stats.norm.cdf([effect, -effect]) ** subjects).sum()))


def fewest_subjects(alpha: float) -> int:
    """With fewer, Wilcoxon's test is not significant even if all change in one direction."""
    return next(n for n in count(2) if smallest_epoch_p(n, 2) < alpha)


def with_losses(needed: int, measured: int, recorded: int) -> int:
    """How many to recruit so that `needed` remain, if `measured` of `recorded` have a value."""
    return -(-needed * recorded // measured)

"""Compare one value between independent groups: Mann–Whitney for two, Kruskal–Wallis for more."""

import numpy as np
import scipy  # It loads scipy.stats, which takes a second, only when a test is made.

from sparflow.arrays import Floats, Ints, Row
from sparflow.stats.epochs import not_testable
from sparflow.stats.hodges_lehmann import MIN_APPROXIMATE_GROUP, group_shift
from sparflow.stats.ranks import midranks


def compare_groups(
    values: Floats, magnitudes: Floats, members: dict[str, Ints], min_subjects: int
) -> Row:
    """Test finite `values`, of which `members` holds each group's positions.

    `magnitudes` holds the size of the numbers that each value was computed from. Groups below
    `min_subjects` are left out, and named in the note.
    """
    kept = {name: at for name, at in members.items() if len(at) >= min_subjects}
    if len(kept) < 2:
        n = sum(map(len, members.values()))
        return {"n": n} | not_testable(_too_little(n, len(members), min_subjects))
    used = np.concatenate(list(kept.values()))
    row: Row = {"n": len(used), "reason": ""}
    row["note"] = small_groups_note({name: len(at) for name, at in members.items()}, min_subjects)

    # SciPy gets ranks, so that values which differ only by rounding stay tied.
    ranks = midranks(values[used], magnitudes[used])
    distinct = len(np.unique(ranks))
    if distinct == 1:
        return row | not_testable("all tied: every subject has the same value")
    samples = np.split(ranks, np.cumsum([len(at) for at in kept.values()])[:-1])
    if len(kept) > 2:
        return row | _kruskal_wallis(samples)
    (name_a, a), (name_b, b) = kept.items()
    row |= {"group_a": name_a, "group_b": name_b} | vars(group_shift(values[a], values[b]))
    return row | _mann_whitney(samples[0], samples[1], has_ties=distinct < len(used))


def small_groups_note(sizes: dict[str, int], min_subjects: int) -> str:
    small = ", ".join(f"'{name}'" for name, size in sizes.items() if size < min_subjects)
    return f"left out with fewer than {min_subjects} subjects: {small}" if small else ""


def _too_little(n: int, n_groups: int, min_subjects: int) -> str:
    if n_groups < 2:
        return "fewer than two groups"
    if n == 0:
        return "no subject has a value"
    return f"fewer than two groups have {min_subjects} subjects with a value"


def _mann_whitney(a: Floats, b: Floats, *, has_ties: bool) -> Row:
    is_exact = not has_ties and max(len(a), len(b)) < MIN_APPROXIMATE_GROUP
    u, p = scipy.stats.mannwhitneyu(b, a, method="exact" if is_exact else "asymptotic")
    effect = 2 * float(u) / (len(a) * len(b)) - 1
    return _tested("mann_whitney", u, p, "rank_biserial", effect)


def _kruskal_wallis(samples: list[Floats]) -> Row:
    h, p = scipy.stats.kruskal(*samples)
    # Equal mean ranks can round to an H just below zero, for which SciPy has no p.
    h, p = (h, p) if h > 0 else (0.0, 1.0)
    return _tested("kruskal_wallis", h, p, "epsilon_squared", h / (sum(map(len, samples)) - 1))


def _tested(test: str, statistic: float, p: float, effect_name: str, effect: float) -> Row:
    numbers = {"statistic": float(statistic), "p": float(p), "effect": float(effect)}
    return {"test": test, "effect_name": effect_name, **numbers}

"""Adjustments of p-values for the number of tests."""

import numpy as np
import pandas as pd

from sparflow.arrays import Floats
from sparflow.stats.settings import Posthoc


def adjust_pairs(p: Floats, method: Posthoc) -> Floats:
    """The p-values of all pairs of epochs, with Holm's or else Bonferroni's correction."""
    if method != "wilcoxon_holm":
        return np.minimum(1.0, p * len(p))
    # statsmodels' Holm collects garbage at each call, which is too slow for thousands of features.
    order = np.argsort(p)
    adjusted = np.empty(len(p))
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(1.0, adjusted)


def false_discovery_rates(tests: pd.DataFrame, family: list[str]) -> pd.Series:
    """Benjamini–Hochberg for the column p, within each group of `family`. Missing p are skipped."""
    from statsmodels.stats.multitest import fdrcorrection  # The report need not wait for it.

    tested = tests[tests["p"].notna()]
    adjusted = tested.groupby(family)["p"].transform(lambda p: fdrcorrection(p.to_numpy())[1])
    return adjusted.reindex(tests.index).astype(float)

"""The cohort's mean course of each feature over the sliding windows (Hörandtner 2021, 5.2)."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.special import stdtrit
from statsmodels.stats.proportion import proportion_confint

from sparflow.arrays import Floats, Ints, Row
from sparflow.features.catalog import WAVEFORM_FEATURES
from sparflow.stats.settings import TAIL
from sparflow.stats.tidy import ordered_names, require_columns, require_unique

KEYS = ["subject", "signal", "recording", "start_s"]
COLUMNS = ["signal", "feature", "recording", "start_s", "n", "mean", "ci_low", "ci_high"]


def compute(window_features: pd.DataFrame, epochs: list[str]) -> dict[str, pd.DataFrame]:
    """The table time_courses, from the windows with status `ok`.

    A number is the difference from the subject's first window, with Student's 95% interval over
    the subjects. A flag is the share of subjects that have it, with Wilson's interval.
    """
    require_columns(window_features, [*KEYS, "status"])
    require_unique(window_features, KEYS)
    courses = [
        pd.DataFrame({"signal": str(signal)} | course)
        for signal in ordered_names(window_features["signal"])
        for course in _courses(window_features[window_features["signal"] == signal], epochs)
    ]
    table = pd.concat(courses, ignore_index=True) if courses else pd.DataFrame(columns=COLUMNS)
    return {"time_courses": table}


def _courses(rows: pd.DataFrame, epochs: list[str]) -> Iterator[Row]:
    """For each feature, its columns of the table."""
    recordings = list(dict.fromkeys(["", *epochs, *sorted(rows["recording"].unique())]))
    # Sorted, so that the sums round alike in any order of rows.
    rows = rows.assign(place=pd.Index(recordings).get_indexer(pd.Index(rows["recording"])))
    rows = rows.sort_values(["place", "start_s", "subject"], ignore_index=True)
    opens_time = ~rows.duplicated(["place", "start_s"])
    times = {column: rows.loc[opens_time, column].array for column in ("recording", "start_s")}
    time = opens_time.cumsum().to_numpy()
    first = _first_windows(rows, last_place=1 if epochs else 0)
    is_ok = (rows["status"] == "ok").to_numpy()
    for name, feature in WAVEFORM_FEATURES.items():
        if feature.kind == "category" or name not in rows:
            continue
        values = np.where(is_ok, rows[name].astype(float), np.nan)
        if feature.kind == "number":
            values = values - np.where(first >= 0, values[first], np.nan)
        by_time = pd.Series(values).groupby(time)
        n, mean, error = (
            one.to_numpy() for one in (by_time.count(), by_time.mean(), by_time.sem())
        )
        low, high = _wilson(n, mean) if feature.kind == "flag" else _student(n, mean, error)
        yield {"feature": name, **times, "n": n, "mean": mean, "ci_low": low, "ci_high": high}


def _first_windows(rows: pd.DataFrame, last_place: int) -> Ints:
    """For each of the sorted rows, the position of its subject's first window; -1 without one.

    The first window is the cohort's earliest, in the whole recording or the first epoch's file. A
    later window cannot replace it, since that may lie in an intervention.
    """
    is_earliest = rows["start_s"] == rows.groupby("place")["start_s"].transform("min")
    subjects = rows.loc[is_earliest & (rows["place"] <= last_place), "subject"].drop_duplicates()
    position = pd.Series(subjects.index, index=subjects.to_numpy())
    first: Ints = position.reindex(rows["subject"], fill_value=-1).to_numpy(np.int64)
    return first


def _student(n: Floats, mean: Floats, error: Floats) -> tuple[Floats, Floats]:
    margin = stdtrit(np.maximum(n - 1, 1), 1 - TAIL) * error
    return mean - margin, mean + margin


def _wilson(n: Floats, share: Floats) -> tuple[Floats, Floats]:
    low, high = proportion_confint(share * n, np.maximum(n, 1), 2 * TAIL, "wilson")
    # At a share of 0 or 1, rounding can put a limit just beyond the share.
    return np.clip(low, 0, share), np.clip(high, share, 1)

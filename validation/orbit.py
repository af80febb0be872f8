"""The geometry of the median orbit beside that of the image: how often, and how steady."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from pydantic import validate_call

import sparflow
from sparflow.arrays import Floats
from sparflow.errors import InputError
from sparflow.pipeline.tasks import Task, Tasks
from sparflow.render.wording import number_text
from sparflow.stats.concordance import intraclass_correlation
from sparflow.storage.csv_files import read_rows
from sparflow.subject.read import read_subject
from sparflow.subject.signals import SignalStore
from validation.page import KNOWN_MISS, percent, table, verdict
from validation.recordings import CLEAN_ICU, MARSH, PERFORM, PULSELESS, Cohort, Recordings

COHORTS = (MARSH, PERFORM, CLEAN_ICU, "dahl_rats")
MIN_MEASURED, MIN_STEADY = 0.95, 0.99
RETESTED = ("rotation_deg", "bend_angle_deg", "arm_width")
KNOWN_SHORTFALLS = {("dahl_rats", "arm_width"): 0.03}
"""By how much, at most, the orbit's ICC is known to lie below the image's."""
BITS, LENGTH_SHARE, ANGLE_DEG = 10, 0.02, 1
ANGLES = ("rotation_deg", "bend_angle_deg")
LENGTHS = ("height", "arm_width", "arm_width_0", "arm_width_120", "arm_width_240")


def completeness(recordings: Recordings) -> str:
    rows = []
    for label, stretches in _groups(recordings):
        usable = stretches[stretches["status"] == "ok"]
        image, orbit = (usable[n].notna().mean() for n in ("arm_width", "orbit_bend_angle_deg"))
        met = orbit == 0 if PULSELESS in label else orbit >= MIN_MEASURED
        counts = f"{len(usable):,} of {len(stretches):,}"
        rows.append([label, counts, percent(image), percent(orbit), verdict(met)])
    return table(["", "Usable", "With the image's geometry", "With the orbit's", "Target"], rows)


def _groups(recordings: Recordings) -> Iterator[tuple[str, pd.DataFrame]]:
    yield f"`{MARSH}` ppg, epochs", recordings.cohorts[MARSH].epochs
    for name in COHORTS:
        cohort = recordings.cohorts[name]
        details = {s.name: f", `{s.group}`" * bool(s.group) for s in cohort.study.subjects}
        details[PULSELESS] = f", `{PULSELESS}`"
        labels = cohort.windows["signal"] + cohort.windows["subject"].map(details)
        yield from ((f"`{name}` {label}", rows) for label, rows in cohort.windows.groupby(labels))


def retest(recordings: Recordings) -> str:
    rows = []
    for name in COHORTS:
        for signal, pairs in _adjacent(recordings.cohorts[name]).groupby("signal"):
            for feature in RETESTED:
                image, orbit = ([f"{f}_x", f"{f}_y"] for f in (feature, f"orbit_{feature}"))
                both, every = pairs.dropna(subset=image + orbit), pairs.dropna(subset=orbit)
                by_image, by_orbit, in_all = (
                    intraclass_correlation(*values.to_numpy(float).T)
                    for values in (both[image], both[orbit], every[orbit])
                )
                cells = [f"{len(both):,}", number_text(by_image, 2), number_text(by_orbit, 2)]
                is_known = 0 < by_image - by_orbit <= KNOWN_SHORTFALLS.get((name, feature), 0)
                outcome = KNOWN_MISS if is_known else verdict(by_orbit >= by_image)
                cells += [outcome, f"{len(every):,}", number_text(in_all, 2)]
                rows.append([f"`{name}` {signal}", f"`{feature}`", *cells])
    header = ["", "Feature", "Pairs with both", "Image", "Orbit", "Target"]
    return table([*header, "Pairs with the orbit's", "Orbit"], rows)


def _window_s(cohort: Cohort) -> float:
    if cohort.study.keys.windows is None:
        raise InputError(f"{cohort.folder / 'study.yaml'} has 'windows: off'. Remove that line.")
    return cohort.study.keys.windows.length


def _adjacent(cohort: Cohort) -> pd.DataFrame:
    """Each window beside the one that starts where it ends."""
    windows = cohort.windows
    later = windows.assign(start_s=windows["start_s"] - _window_s(cohort))
    return windows.merge(later, on=["subject", "signal", "recording", "start_s"])


def rounding(recordings: Recordings) -> str:
    found = [
        [sparflow.measure(samples, rate, species) for samples in (values, _rounded(values))]
        for name in COHORTS
        for values, rate, species in _windows(recordings.cohorts[name])
    ]
    before, after = (pd.DataFrame(side) for side in zip(*found, strict=True))
    image, orbit = (_steady(before, after, prefix) for prefix in ("", "orbit_"))
    rows = [
        [name, percent(image[name].mean()), percent(share), verdict(share >= MIN_STEADY)]
        for name, share in orbit.mean().items()
    ]
    header = [f"Image, {len(image):,} windows", f"Orbit, {len(orbit):,} windows"]
    return table(["Steady in", *header, "Target"], rows)


def _steady(before: pd.DataFrame, after: pd.DataFrame, prefix: str) -> pd.DataFrame:
    """For the windows that had every value. One that loses a value is not steady."""
    kept = before[[prefix + name for name in (*ANGLES, *LENGTHS)]].notna().all(axis=1)
    steady = pd.DataFrame()
    for name in (*ANGLES, *LENGTHS):
        old, new = before.loc[kept, prefix + name], after.loc[kept, prefix + name]
        limit = ANGLE_DEG if name in ANGLES else LENGTH_SHARE * old
        steady[f"`{name}`"] = (new - old).abs() < limit
    return steady.assign(**{"All of these": steady.all(axis=1)})


def _rounded(values: Floats) -> Floats:
    low, step = np.nanmin(values), (np.nanmax(values) - np.nanmin(values)) / (2**BITS - 1)
    return np.asarray(low + step * np.round((values - low) / step))


def _windows(cohort: Cohort) -> Iterator[tuple[Floats, float, str]]:
    """Samples, rate and species of consecutive windows: filtered and scaled, but not repaired."""
    tasks, keys = Tasks(cohort.study), cohort.study.keys
    for key in tasks.subjects:
        with TemporaryDirectory() as scratch:
            store = SignalStore(Path(scratch, "signals.npz"), Path(scratch, "recordings.csv"))
            files: Task = {"signals": store.archive, "recordings": store.table}
            validate_call(read_subject)(**tasks.read(key) | files, inputs=Path(scratch, "in.csv"))
            for row in read_rows(store.table):
                wave = store.waveform(row["signal"], row["recording"], keys.species, keys.repair)
                length = round(_window_s(cohort) * wave.sampling_rate)
                for start in range(0, len(wave.samples) - length + 1, length):
                    values = wave.samples[start : start + length]
                    if len(np.unique(values)) > 1:
                        yield values, wave.sampling_rate, keys.species

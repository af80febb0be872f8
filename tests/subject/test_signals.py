"""Slices read from disk equal those of the whole signal."""

import tracemalloc

import numpy as np
import pytest

from sparflow.preprocess.gaps import bridge_short_gaps
from sparflow.preprocess.settings import RepairSettings
from sparflow.storage.archive import StoredSamples, archive_writer
from sparflow.subject import signals

RATE = 250.0


def on_disk(folder, values):
    with archive_writer(folder / "signals.npz") as add:
        add("row_1", values)
        add("row_0", np.zeros(7))
    stored = StoredSamples.find(folder / "signals.npz", "row_1")
    return signals.BridgedSamples(stored, RATE, RepairSettings())


@pytest.mark.parametrize("around", [0, 3, 50])
def test_gaps_across_the_ends_of_a_block_are_bridged_as_in_the_whole(tmp_path, monkeypatch, around):
    monkeypatch.setattr(signals, "_READ_AROUND_SAMPLES", around)
    random = np.random.default_rng(around)
    whole = random.normal(size=400)
    whole[random.random(400) < 0.6] = np.nan
    samples, missing = on_disk(tmp_path, whole), np.isnan(whole).sum()
    bridge_short_gaps(whole, RATE, RepairSettings())
    assert 0 < np.isnan(whole).sum() < missing
    for start in random.permutation(np.arange(-20, 420)).tolist():
        part = slice(start, start + int(random.integers(-2, 30)))
        np.testing.assert_array_equal(samples[part], whole[part])


def test_a_long_signal_is_walked_through_without_being_loaded(tmp_path):
    whole = np.arange(6_000_000.0)
    samples = on_disk(tmp_path, whole)
    tracemalloc.start()
    total = sum(samples[start : start + 25_000].sum() for start in range(0, len(samples), 25_000))
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert total == len(whole) * (len(whole) - 1) / 2
    assert peak_bytes < whole.nbytes / 2


def test_a_slice_cannot_be_changed(tmp_path):
    with pytest.raises(ValueError, match="read-only"):
        on_disk(tmp_path, np.ones(9))[2:5][0] = 0

"""An archive gives back each sample bit for bit, to NumPy and a slice at a time."""

import numpy as np
import pytest

from sparflow.storage import deflated
from sparflow.storage.archive import StoredSamples, archive_writer

COUNT = 60_000


def pulse(*, quantised):
    noise = np.random.default_rng(1).normal(0, 0.05, COUNT)
    values = 100 + 20 * np.sin(np.arange(COUNT) / 30) + noise
    values = np.round(values, 1) if quantised else values
    values[1000:25_000], values[7] = np.nan, -0.0
    return values


def written(folder, values):
    with archive_writer(folder / "signals.npz") as add:
        add("empty", np.empty(0))
        add("row_0", values)
        add("row_1", np.ones(9))
    return folder / "signals.npz"


@pytest.mark.parametrize("quantised", [True, False])
def test_slices_in_any_order_equal_the_samples(tmp_path, monkeypatch, quantised):
    monkeypatch.setattr(deflated, "_BLOCK_BYTES", 10_001)
    values = pulse(quantised=quantised)
    path = written(tmp_path, values)
    with np.load(path) as archive:
        assert archive["row_0"].tobytes() == values.tobytes()
    stored = StoredSamples.find(path, "row_0")
    assert stored.length == COUNT
    ends = np.sort(np.random.default_rng(2).integers(0, COUNT, (40, 2))).tolist()
    for start, stop in [(COUNT - 1, COUNT), (5, 5), *ends, (0, COUNT)]:
        samples = stored.read(start, stop)
        assert samples.tobytes() == values[start:stop].tobytes()
        samples[:] = 0  # Gaps are bridged in place, which must not reach the next slice.


def test_a_converters_levels_take_about_the_space_of_16_bits(tmp_path):
    values = pulse(quantised=True)
    assert written(tmp_path, values).stat().st_size < 1.5 * 2 * np.isfinite(values).sum()


@pytest.mark.parametrize("quantised", [True, False])
def test_an_archive_that_was_cut_short_gives_no_samples(tmp_path, quantised):
    path = written(tmp_path, pulse(quantised=quantised))
    stored = StoredSamples.find(path, "row_0")
    path.write_bytes(path.read_bytes()[:20_000])
    with pytest.raises((EOFError, ValueError)):
        stored.read(0, COUNT)

"""A subject's third job: the features of each epoch and sliding window."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sparflow.arrays import Floats, Ints, Row
from sparflow.features.catalog import WAVEFORM_FEATURES
from sparflow.features.cycle import POOR_PULSE
from sparflow.measures.geometry.result import Line
from sparflow.measures.settings import MeasureSettings
from sparflow.measures.window import Evidence, Measurement, measure_trace, unusable
from sparflow.preprocess.settings import RepairSettings
from sparflow.preprocess.waveform import Range, Waveform
from sparflow.settings import SpeciesName
from sparflow.storage import columns
from sparflow.storage.csv_files import row_writer, write_rows
from sparflow.subject.evidence import SavedEvidence, write_evidence
from sparflow.subject.peaks import measured_peaks
from sparflow.subject.signals import SignalStore
from sparflow.subject.stretches import EpochOrWindow, read_stretches
from sparflow.trace import Trace

_EXCERPT_CYCLES = 12


def measure_subject(
    species: SpeciesName,
    repair: RepairSettings,
    measures: MeasureSettings,
    min_quality: float | None,
    signals: Path,
    recordings: Path,
    stretches: Path,
    epoch_features: Path,
    window_features: Path,
    density_profiles: Path,
    evidence: Path,
) -> None:
    store = SignalStore(signals, recordings)
    epochs: list[Row] = []
    profiles: list[Row] = []
    kept: list[SavedEvidence] = []
    peaks: dict[int, Ints] = {}
    with row_writer(window_features, [*columns.WINDOW_KEYS, *WAVEFORM_FEATURES]) as add_windows:
        for source, own in groupby(read_stretches(stretches), lambda s: (s.signal, s.recording)):
            waveform = store.waveform(*source, species, repair)
            # Epochs come first, so a window is kept only where no epoch is usable.
            count_before = len(kept)
            usable: list[tuple[EpochOrWindow, float]] = []
            for stretch in own:
                measurement = measure_ranges(
                    waveform, stretch.status, stretch.ranges, measures, min_quality
                )
                row = vars(stretch) | {"status": measurement.status} | measurement.features
                (epochs.extend if stretch.epoch else add_windows)([row])
                if not measurement.evidence:
                    continue
                usable.append((stretch, measurement.evidence.cycle.length_s))
                if stretch.epoch:
                    profiles += _profile_rows(stretch, measurement.evidence)
                if stretch.epoch or len(kept) == count_before:
                    kept.append(_to_keep(waveform, stretch, measurement.evidence))
            peaks[store.find(*source)[0]] = measured_peaks(waveform, usable)
    write_evidence(evidence, kept, peaks)
    write_rows(density_profiles, columns.DENSITY_PROFILES, profiles)
    write_rows(epoch_features, [*columns.EPOCH_KEYS, *WAVEFORM_FEATURES], epochs)


def measure_ranges(
    waveform: Waveform,
    status: str,
    ranges: list[Range],
    settings: MeasureSettings,
    min_quality: float | None,
) -> Measurement:
    """Measure what repair chose. What a poor pulse excludes keeps `pulse_quality`, to show why."""
    if status != "ok":
        return unusable(status)
    pieces = [waveform.samples[start:stop] for start, stop in ranges]
    trace = Trace.from_pieces(pieces, waveform.sampling_rate)
    measurement = measure_trace(trace, waveform.species, settings)
    quality = float(measurement.features["pulse_quality"])
    if min_quality and quality < min_quality:
        return Measurement(POOR_PULSE, unusable(POOR_PULSE).features | {"pulse_quality": quality})
    return measurement


def _profile_rows(stretch: EpochOrWindow, evidence: Evidence) -> list[Row]:
    profiles = {"radial": evidence.profiles.radial, "angular": evidence.profiles.angular}
    return [
        vars(stretch) | {"profile": name, "centre": centre, "share": share}
        for name, profile in profiles.items()
        for centre, share in zip(profile.centres, profile.shares, strict=True)
    ]


def _line_arrays(lines: Sequence[Line]) -> tuple[Floats, NDArray[np.str_]]:
    ends = np.array([(*line.v, *line.w) for line in lines]).reshape(-1, 4)
    return ends, np.array([line.kind for line in lines], dtype=np.str_)


def _to_keep(waveform: Waveform, stretch: EpochOrWindow, evidence: Evidence) -> SavedEvidence:
    start, stop = max(stretch.ranges, key=lambda piece: piece[1] - piece[0])
    length = round(_EXCERPT_CYCLES * evidence.cycle.length_s * waveform.sampling_rate)
    attractor = evidence.attractor
    lines, line_kinds = _line_arrays(evidence.geometry.lines())
    orbit_lines, orbit_line_kinds = _line_arrays(evidence.orbit_geometry.lines)
    return SavedEvidence(
        signal=stretch.signal,
        recording=stretch.recording,
        epoch=stretch.epoch,
        start_s=stretch.start_s,
        sampling_rate=waveform.sampling_rate,
        excerpt=waveform.samples[start:stop][:length].copy(),
        excerpt_start_s=waveform.time_at(start),
        delay_s=attractor.delay_s,
        density=attractor.density,
        extent=np.array(attractor.grid.extent),
        lines=lines,
        line_kinds=line_kinds,
        orbit=np.array([evidence.orbit.v, evidence.orbit.w]),
        orbit_lines=orbit_lines,
        orbit_line_kinds=orbit_line_kinds,
        cycle_curve=np.array([evidence.cycle.lags_s, evidence.cycle.curve]),
        symmetry_curve=np.array([evidence.symmetry.delays_s, evidence.symmetry.values]),
        band_curve=np.array([evidence.band.h, evidence.band.density]),
    )

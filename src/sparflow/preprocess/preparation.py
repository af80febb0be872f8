"""What is done once to all recordings of a subject's signal, before any epoch is cut from them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass

import numpy as np

from sparflow.arrays import Row
from sparflow.preprocess.clipping import clipped_share
from sparflow.preprocess.faults import FAULT_NAMES, take_out, with_faults
from sparflow.preprocess.filter_plan import FilterPlan, plan_filters
from sparflow.preprocess.flat import flat_lines
from sparflow.preprocess.polarity import orient
from sparflow.preprocess.segments import varying_segments
from sparflow.preprocess.settings import (
    FaultSettings,
    FilterSettings,
    PolaritySettings,
    ScalingSettings,
)
from sparflow.preprocess.waveform import Waveform


def prepare(
    recorded: Sequence[Waveform],
    inverts: Sequence[bool | None],
    faults: FaultSettings,
    filtering: FilterSettings,
    polarity: PolaritySettings,
    scaling: ScalingSettings,
) -> list[tuple[Waveform, Row]]:
    """Find the faults and filter, then turn and scale a PPG. The samples change in place.

    Each waveform comes with what was found and done, under the column names of recordings.csv.
    """
    # Marks and faults become gaps for now, so that they affect neither filter, polarity nor scale.
    marked = [take_out(one.samples[:], (m[:2] for m in one.marked_ranges())) for one in recorded]
    waveforms = [with_faults(waveform, faults) for waveform in recorded]
    notes = [_fault_notes(one) | {"clipped_share": clipped_share(one)} for one in waveforms]
    taken = [
        take_out(one.samples[:], (row for ranges in one.faults.values() for row in ranges.tolist()))
        for one in waveforms
    ]
    plans = plan_filters(waveforms, filtering)
    for waveform, plan, own in zip(waveforms, plans, notes, strict=True):
        apply_filters(waveform, plan, faults)
        own |= asdict(plan)
    if waveforms[0].kind == "ppg":
        scaled = _turn_and_scale(waveforms, inverts, polarity, scaling)
        notes = [own | more for own, more in zip(notes, scaled, strict=True)]
    for waveform, parts, marks, own in zip(waveforms, taken, marked, notes, strict=True):
        sign = -1 if str(own.get("polarity")).startswith("turned") else 1
        gain, offset = sign * own.get("scale_gain", 1), own.get("scale_offset", 0)
        for part, values in [*parts, *marks]:
            values *= gain  # In place, since a mark may hold most of a day.
            np.add(values, offset, out=waveform.samples[part])
    return list(zip(waveforms, notes, strict=True))


def _fault_notes(waveform: Waveform) -> Row:
    return {
        f"{FAULT_NAMES[reason]}_s": int(np.diff(ranges).sum()) / waveform.sampling_rate
        for reason, ranges in waveform.faults.items()
    }


def _turn_and_scale(
    waveforms: Sequence[Waveform],
    inverts: Sequence[bool | None],
    polarity: PolaritySettings,
    scaling: ScalingSettings,
) -> list[Row]:
    orientations = orient(waveforms, inverts, polarity)
    scale = ppg_scale(waveforms, scaling)
    for waveform in waveforms:
        samples = waveform.samples[:]
        samples *= scale.gain
        samples += scale.offset
    scaled = {"scale_gain": scale.gain, "scale_offset": scale.offset}
    return [asdict(orientation) | scaled for orientation in orientations]


def apply_filters(waveform: Waveform, plan: FilterPlan, settings: FaultSettings) -> None:
    """Filter in place. Flat lines stay as recorded, so that repair still recognises them."""
    if np.isnan([plan.low_pass_hz, plan.notch_hz, plan.high_pass_hz]).all():
        return
    from sparflow.preprocess.zero_phase import remove_drift, smooth  # SciPy is slow to load.

    samples = waveform.samples[:]
    held = take_out(samples, flat_lines(waveform, 0, len(samples), settings))
    if not np.isnan([plan.low_pass_hz, plan.notch_hz]).all():
        smooth(waveform, plan.low_pass_hz, plan.notch_hz, settings)
    if not math.isnan(plan.high_pass_hz):
        remove_drift(waveform, plan.high_pass_hz, settings)
    for part, values in held:
        samples[part] = values


@dataclass(frozen=True)
class Scale:
    """scaled = gain * x + offset"""

    gain: float
    offset: float


def ppg_scale(waveforms: Iterable[Waveform], settings: ScalingSettings) -> Scale:
    """Map the median segment's height and foot to the set levels (Hörandtner 2021, chapter 4).

    Heights are taken within segments, so baseline drift does not count as pulse. A signal that
    never varies is left as it is.
    """
    feet, heights = [np.empty(0)], [np.empty(0)]
    for waveform in waveforms:
        _, low, high = varying_segments(waveform)
        feet.append(low)
        heights.append(high - low)
    foot, height = np.concatenate(feet), np.concatenate(heights)
    if len(height) == 0:
        return Scale(1.0, 0.0)
    gain = (settings.systolic - settings.diastolic) / float(np.median(height))
    return Scale(gain, settings.diastolic - gain * float(np.median(foot)))

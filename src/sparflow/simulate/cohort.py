"""A simulated cohort on disk: records, sample sheet, true effects and study file."""

from pathlib import Path

import numpy as np
import yaml

from sparflow.errors import InputError
from sparflow.features.catalog import THESIS_GEOMETRY, suggested_features
from sparflow.simulate.layout import (
    EFFECTS_FILE,
    SHEET_FILE,
    STUDY_FILE,
    cohort_files,
    record_files,
    sheet_rows,
)
from sparflow.simulate.protocol import CHANNELS, WINDOW_STEP_S, epoch_length_s, epochs_of
from sparflow.simulate.settings import SimulationSettings
from sparflow.simulate.subject import SimulatedSubject, simulate_subject
from sparflow.simulate.true_effects import true_effect_rows
from sparflow.storage.atomic import atomic_path, write_text
from sparflow.storage.csv_files import write_rows

UNITS = {"abp": "mmHg", "ppg": "NU"}
COUNTS_PER_UNIT = {"abp": 100, "ppg": 2000}
# Format 16 reserves -32768 for a missing sample.
MAX_COUNT = 32767


def write_cohort(folder: Path, settings: SimulationSettings) -> None:
    """Write the files of `layout.cohort_files`. A refusal comes before anything is written."""
    check_room(folder, settings)
    truths = []
    for number in range(1, settings.subjects + 1):
        subject = simulate_subject(
            number,
            settings.seed,
            duration_s=settings.duration_s,
            hum_hz=settings.hum_hz,
            hum_size=settings.hum_size,
            calibration_steps=settings.calibration_steps,
        )
        write_record(folder, subject)
        truths.append(subject.truths)
    effects, sheet = true_effect_rows(truths), sheet_rows(settings)
    write_rows(folder / EFFECTS_FILE, list(effects[0]), effects)
    write_rows(folder / SHEET_FILE, list(sheet[0]), sheet)
    write_text(folder / STUDY_FILE, _study_text(settings))


def check_room(folder: Path, settings: SimulationSettings) -> None:
    paths = [folder / name for name in cohort_files(settings)]
    for parent in {parent for path in paths for parent in path.parents}:
        if parent.exists() and not parent.is_dir():
            raise InputError(f"{parent} is a file, not a folder. Simulate into another folder.")
    if taken := [path for path in paths if path.exists() or path.is_symlink()]:
        raise InputError(
            f"{taken[0]} exists, and the simulated cohort would replace it. "
            "Simulate into a new or empty folder."
        )


def _study_text(settings: SimulationSettings) -> str:
    study = {
        "title": "Guided breathing in a simulated cohort",
        "simulated": True,
        "samples": SHEET_FILE,
        "signals": {
            "abp": {"kind": "pressure", "channel": CHANNELS["abp"]},
            "ppg": {"kind": "ppg", "channel": CHANNELS["ppg"]},
        },
        "epochs": {
            name: {
                "start": epoch.start_s,
                "duration": epoch.end_s - epoch.start_s,
                "phase": {"start": epoch.phase_start_s, "end": epoch.phase_end_s},
            }
            for name, epoch in epochs_of(settings.duration_s).items()
        },
        "windows": {"length": epoch_length_s(settings.duration_s), "step": WINDOW_STEP_S},
        "agreement": {"reference": "abp", "test": "ppg"},
        "primary_features": [*suggested_features(["pressure", "ppg"]), *THESIS_GEOMETRY],
    }
    return (
        f"# Simulated by sparflow with seed {settings.seed}: no signal, age or sex is a person's.\n"
        f"# {EFFECTS_FILE} lists the effects that were put in.\n"
        + yaml.safe_dump(study, sort_keys=False, default_flow_style=None)
    )


def write_record(folder: Path, subject: SimulatedSubject) -> None:
    """Write a WFDB record in format 16. `wfdb.wrsamp` could leave half a record behind."""
    header, signal_file = (folder / name for name in record_files(subject.person.name))
    frames = np.empty((len(subject.signals["abp"]), len(CHANNELS)), dtype="<i2")
    lines = [f"{header.stem} {len(CHANNELS)} {subject.sampling_rate:g} {len(frames)}"]
    for counts, (signal, channel) in zip(frames.T, CHANNELS.items(), strict=True):
        gain = COUNTS_PER_UNIT[signal]
        counts[:] = np.rint(subject.signals[signal] * gain).clip(-MAX_COUNT, MAX_COUNT)
        checksum = counts.sum(dtype=np.int16)
        lines.append(
            f"{signal_file.name} 16 {gain}/{UNITS[signal]} 16 0 {counts[0]} {checksum} 0 {channel}"
        )
    lines.append("# Simulated by sparflow. This is not a recording of a person.")
    with atomic_path(signal_file) as partial:
        partial.write_bytes(frames.data)
    write_text(header, "\n".join(lines) + "\n")

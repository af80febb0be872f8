"""The methods text on the subjects, signals, epochs and windows."""

from collections.abc import Iterator

import pandas as pd

from sparflow.analyses.cohort.preparation import preparation_sentences
from sparflow.analyses.cohort.section import in_windows_alone, lost_subjects
from sparflow.analyses.quality.declaration import QualitySettings
from sparflow.analyses.quality.poor_pulses import poor_pulses
from sparflow.analyses.quality.rows import merged
from sparflow.analyses.results import MEASURED, Results
from sparflow.cycle.settings import MIN_CORRELATION
from sparflow.errors import counted
from sparflow.render.references import Citations, Paragraphs
from sparflow.render.wording import listed, tally, was

_KINDS = {
    "pressure": ["arterial pressure"],
    "ppg": ["photoplethysmogram", "PPG"],
    "rr": ["beat-to-beat intervals"],
    "ecg": ["electrocardiogram", "ECG"],
}


def paragraphs(results: Results, cite: Citations) -> Paragraphs:
    preprocessing = [*_marks(results), *preparation_sentences(results, cite)]
    return {"Data": _data(results, cite), "Preprocessing": preprocessing}


def _marks(results: Results) -> Iterator[str]:
    marks = results.tables.get("artefacts")
    if marks is None or marks.empty:
        return
    recording = ["subject", "signal", "recording"]
    extents = marks[recording].merge(results.tables["recordings"], on=recording, how="left")
    first_s, last_s = extents["start_s"], extents["start_s"] + extents["duration_s"]
    count = len(marks.drop_duplicates(["subject", "recording", "start_s", "end_s"]))
    within = marks.assign(**{end: marks[end].clip(first_s, last_s) for end in ("start_s", "end_s")})
    # Time that several marks or signals share counts once.
    total_s = sum(
        end_s - start_s
        for _, own in within.groupby(["subject", "recording"])
        for start_s, end_s in merged(zip(own["start_s"], own["end_s"], strict=True))
    )
    yield (
        f"{counted(count, 'artefact')} in {counted(marks['subject'].nunique(), 'subject')}, "
        f"{round(total_s, 1):g} s in all, {'was' if count == 1 else 'were'} marked for removal. "
        "Marked signal was removed before any automatic step, and never used to refill an epoch."
    )


def _data(results: Results, cite: Citations) -> Iterator[str]:
    keys = results.keys
    if keys.simulate:
        yield (
            f"All data were simulated by sparflow (random seed {keys.simulate.seed}), modelled "
            f"on a published protocol {cite('hoerandtner2021')}; none was recorded from a person "
            "or an animal."
        )
    elif keys.simulated:
        yield "All data were simulated; none was recorded from a person or an animal."
    yield from _subjects(results)
    signals = [_signal(results, name) for name in results.signals]
    yield f"The {'signal was' if len(signals) == 1 else 'signals were'} {listed(signals)}."
    if keys.epochs:
        yield _epochs(results)
    if keys.windows and results.waveforms:
        yield (
            f"Waveforms were {'also ' if keys.epochs else ''}measured in sliding windows of "
            f"{keys.windows.length:g} s, one every {keys.windows.step:g} s."
        )
    for name, noun in MEASURED.items():
        if name in results.tables:
            yield from _usable(results.tables[name], noun)
    if results.waveforms:
        yield from _pulse_quality(results)
    yield "Epochs and windows that quality control only marked as doubtful were kept."


def _pulse_quality(results: Results) -> Iterator[str]:
    limits = results.keys.of(QualitySettings)
    yield (
        "Pulse quality, sparflow's own index, was the share of the time filled by beats whose "
        f"slope correlated with the median beat's by at least {MIN_CORRELATION:g}."
    )
    if limits.exclude_pulse_quality_below:
        yield f"Epochs and windows below {limits.exclude_pulse_quality_below:g} were excluded."
    if (limits.exclude_pulse_quality_below or 0) >= limits.min_pulse_quality:
        return
    counts = [
        f"{poor.count} of {counted(poor.total, poor.noun)} for {signal}"
        for signal in results.waveforms
        if (poor := poor_pulses(results, signal)).total
    ]
    if counts:
        yield (
            f"Among those analysed, it was poor (below {limits.min_pulse_quality:g}) in "
            f"{listed(counts)}."
        )


def _subjects(results: Results) -> Iterator[str]:
    keys, subjects = results.keys, results.tables["subjects"]
    analysed = results.analysed_subjects
    noun = f"{'simulated ' if keys.simulated else ''}{keys.species} subject"
    if outcomes := lost_subjects(results):
        outcomes.append(f"{was(len(analysed))} analysed")
        yield f"Of {counted(len(subjects), noun)}, {listed(outcomes)}."
    else:
        yield f"Recordings of {counted(len(subjects), noun)} were analysed."
    if alone := in_windows_alone(results):
        yield f"Of these, {alone} had usable windows but no usable epoch."
    groups = subjects.loc[subjects["subject"].isin(analysed), "group"]
    if (groups != "").any():
        sizes = sorted(groups[groups != ""].value_counts().items())
        ungrouped = f"; {(groups == '').sum()} had no group" if (groups == "").any() else ""
        named = listed(f"{name} (n = {size})" for name, size in sizes)
        yield f"The analysed subjects belonged to {named}{ungrouped}."


def _signal(results: Results, label: str) -> str:
    """The label, and in brackets the rate and what the label does not say of the kind."""
    words = _KINDS[results.keys.signals[label].kind]
    details = [word for word in words if word.casefold() not in label.casefold()]
    recordings = results.tables["recordings"]
    if rates := sorted(recordings.loc[recordings["signal"] == label, "sampling_rate"].dropna()):
        details.append(f"{' to '.join(dict.fromkeys(f'{r:g}' for r in (rates[0], rates[-1])))} Hz")
    return f"{label} ({', '.join(details)})" if details else label


def _epochs(results: Results) -> str:
    epochs = listed(results.described_epochs())
    has_own_files = (results.tables["recordings"]["recording"] != "").any()
    clock = ", each timed within its own recording where it had one" * bool(has_own_files)
    return f"The {'epoch was' if len(results.epochs) == 1 else 'epochs were'} {epochs}{clock}."


def _usable(table: pd.DataFrame, noun: str) -> Iterator[str]:
    parts = []
    for signal, rows in table.groupby("signal", sort=False):
        lost = rows.loc[rows["status"] != "ok", "status"]
        why = f" (left out: {tally(lost)})" if len(lost) else ""
        parts.append(f"{len(rows) - len(lost)} of {len(rows)} for {signal}{why}")
    if parts:
        yield f"Usable {noun}s numbered {listed(parts)}."

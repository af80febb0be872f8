"""The arguments of each rule: only the settings that it uses, so that no others rerun it."""

import os
from pathlib import Path
from typing import Any

from pydantic_core import to_jsonable_python

from sparflow.analyses.catalog import ANALYSES, FIGURES, part_files
from sparflow.analyses.cohort.declaration import gathered_tables
from sparflow.analyses.declaration import Analysis
from sparflow.analyses.quality.declaration import QualitySettings
from sparflow.analyses.sensitivity.variants import (
    FILTER_OFF,
    LEAVE_ONE_OUT,
    MAIN,
    shift_rows,
    variants_of,
    varied_epochs,
)
from sparflow.preprocess.settings import NO_FILTER
from sparflow.settings import RR_KINDS
from sparflow.storage.names import safe_key, subject_folder
from sparflow.storage.owned import sha256_of
from sparflow.study.load import SIMULATED_FOLDER, Study
from sparflow.study.subjects import Source

Task = dict[str, Any]


def _task(**arguments: Any) -> Task:
    return dict(to_jsonable_python(arguments))


class Tasks:
    """The arguments of a study's jobs. Subjects are identified by their safe keys."""

    def __init__(self, study: Study) -> None:
        self.study, self.keys = study, study.keys
        self.subjects = {safe_key(s.name): s for s in study.subjects if s.sources}
        self.gathered = gathered_tables(self.keys)
        self.analyses = {one.job or one.name: one for one in ANALYSES if self.tables_for(one)}
        """The study's analyses that a single job computes, by the name of that job."""
        present = (one for one in ANALYSES if self._has(one))
        self.drawn = {one.name: one for one, _ in part_files(present, FIGURES)}
        """The study's analyses that have figures, by name."""
        variants = variants_of(self.keys)
        self.shifts = [
            row
            for variant in variants.values()
            if variant.shift_share
            for row in shift_rows(self.subjects.values(), variant, self.keys)
        ]
        moved = {row["variant"] for row in self.shifts if row["n_unmoved"] < row["n_subjects"]}
        # The variants that need jobs. A shift is skipped if no epoch has room to move.
        self.variants = {
            name: variant
            for name, variant in variants.items()
            if name != LEAVE_ONE_OUT and (name in moved or not variant.shift_share)
        }

    def _has(self, analysis: Analysis) -> bool:
        if analysis.reads:
            return analysis in self.analyses.values()
        return analysis.is_asked_for(self.keys)

    def measured_in(self, variant: str, *, rr: bool) -> str:
        """The variant whose measured features `variant` uses, for RR series or for waveforms."""
        return variant if self.variants[variant].measures_anew(rr=rr) else MAIN

    def sources(self, key: str, *, rr: bool) -> list[Source]:
        """A subject's RR series, or its waveforms."""
        return [source for source in self.subjects[key].sources if (source.kind in RR_KINDS) == rr]

    def recording_files(self, key: str, *, rr: bool) -> dict[str, Path]:
        """Every file of these sources, by its path from the sample sheet."""
        return {
            str(Path(source.file).parent / os.path.relpath(file, source.path.parent)): file
            for source in self.sources(key, rr=rr)
            for file in self.study.files[source.path]
        }

    def simulate(self) -> Task:
        return _task(settings=self.keys.simulate, folder=SIMULATED_FOLDER)

    def read(self, key: str) -> Task:
        subject, keys = self.subjects[key], self.keys
        return _task(
            subject=subject.name,
            sources=self.sources(key, rr=False),
            files=self.recording_files(key, rr=False),
            species=keys.species,
            filtering=keys.filter,
            faults=keys.repair.fault_settings(),
            polarity=keys.polarity,
            scaling=keys.scaling,
        )

    def repair(self, key: str, variant: str = MAIN) -> Task:
        subject, keys = self.subjects[key], self.keys
        return _task(
            species=keys.species,
            epochs=varied_epochs(subject, self.variants[variant], keys),
            left_out=subject.left_out,
            windows=keys.windows if variant == MAIN else None,
            repair=self.variants[variant].repair,
        )

    def measure(self, variant: str = MAIN) -> Task:
        keys, chosen = self.keys, self.variants[variant]
        return _task(
            species=keys.species,
            repair=chosen.repair,
            measures=keys.measure_settings(),
            min_quality=chosen.min_quality,
        )

    def measure_unfiltered(self, key: str) -> Task:
        read = self.read(key) | _task(filtering=NO_FILTER)
        return _task(
            read=read, repair=self.repair(key, FILTER_OFF), measure=self.measure(FILTER_OFF)
        )

    def measure_rr(self, key: str, variant: str = MAIN) -> Task:
        subject, keys = self.subjects[key], self.keys
        return _task(
            subject=subject.name,
            sources=self.sources(key, rr=True),
            files=self.recording_files(key, rr=True),
            epochs=varied_epochs(subject, self.variants[variant], keys),
            species=keys.species,
            settings=keys.rr,
            windows=keys.windows if variant == MAIN else None,
        )

    def tables_for(self, analysis: Analysis) -> list[str]:
        """The tables that `analysis` reads; none if it does not apply to the study."""
        if not (analysis.is_asked_for(self.keys) and analysis.applies(self.study)):
            return []
        names = analysis.reads(self.study) if callable(analysis.reads) else analysis.reads
        return [name for name in names if name in self.gathered]

    def gather(self) -> Task:
        keys = self.keys
        return _task(subjects=self.study.subjects, kinds=keys.kinds, epoch_names=list(keys.epochs))

    def analyse(self, job: str, **changed: Any) -> Task:
        analysis = self.analyses[job]
        return _task(analysis=analysis.name, arguments=analysis.arguments(self.study) | changed)

    def sensitivity(self) -> Task:
        epochs, kinds = list(self.keys.epochs), self.keys.kinds
        return _task(variants=self.variants, epochs=epochs, kinds=kinds, moves=self.shifts)

    def quality_page(self, key: str) -> Task:
        subject, keys = self.subjects[key], self.keys
        about = _task(
            subject=subject.name,
            title=keys.title,
            simulated=keys.simulated,
            species=keys.species,
            epochs=subject.epochs,
            epoch_labels=keys.display.epoch_labels,
            signal_labels=keys.signal_labels,
            cycle_method=keys.cycle.method,
            limits=keys.of(QualitySettings),
            repair=keys.repair,
            waveforms=self.sources(key, rr=False),
        )
        return _task(about=about, folder=subject_folder(subject.name))

    def review(self) -> Task:
        return _task(
            subjects={
                subject.name: sorted({source.offset_s for source in subject.sources})
                for subject in self.subjects.values()
            },
            marks=self.study.artefacts,
            artefacts=self.keys.artefacts,
            study_file=self.study.path.name,
        )

    def provenance(self) -> Task:
        documents = {name: sha256_of(path) for name, path in self.study.documents().items()}
        return _task(keys=self.keys, documents=documents, warnings=self.study.portable_warnings())

    def hidden_from_figures(self, name: str) -> list[Analysis]:
        """An analysis on request concerns only its own figures, so its keys redraw no others."""
        return [one for one in ANALYSES if one.asking_keys and one.name != name]

    def figures(self, name: str) -> Task:
        hidden = {key for one in self.hidden_from_figures(name) for key in one.asking_keys}
        keys = to_jsonable_python(self.keys, exclude={"title", *hidden})
        return _task(analysis=name, keys=keys)

    def report(self) -> Task:
        return _task(keys=self.keys)

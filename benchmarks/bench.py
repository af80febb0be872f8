"""What the cases share: their options, a scratch folder and the runs that serve several rows."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Self, TypeVar

import yaml

from benchmarks.process import Run, run_sparflow
from benchmarks.release import unpack_release

ROOT = Path(__file__).resolve().parents[1]
CORES = 2
SCALE = 10
Measured = TypeVar("Measured")


@dataclass(frozen=True)
class Sizes:
    """The defaults are the sizes for which the targets are set."""

    demo_subjects: int = 30
    long_s: int = 3000
    day_s: int = 86_400
    holter_subjects: int = 18
    dag_subjects: int = 1000
    mistake_subjects: int = 3000


@dataclass
class Bench:
    scratch: Path
    data: Path | None
    sizes: Sizes
    warm: bool
    """Use the installed kernel cache as it is, instead of filling an empty one."""
    compares: bool
    """Measure the release too."""
    checkout: Path = ROOT

    @cached_property
    def _release(self) -> Self | None:
        """The same bench for the release's code and its own demo."""
        scratch = self.scratch / "release"
        checkout = unpack_release(ROOT, scratch / "checkout") if self.compares else None
        if checkout is None:
            return None
        return replace(self, scratch=scratch, warm=False, compares=False, checkout=checkout)

    def of_release(self, measure: Callable[[Self], Measured]) -> Measured | None:
        return None if self._release is None else measure(self._release)

    @property
    def environment(self) -> dict[str, str]:
        cache = {} if self.warm else {"NUMBA_CACHE_DIR": str(self.scratch / "kernels")}
        return cache | {"PYTHONPATH": str(self.checkout / "src")}

    def run(self, study: Path, name: str, *options: str, watch_memory: bool = False) -> Run:
        """`sparflow run` into the output folder called `name`."""
        arguments: list[str | Path] = ["run", study, "--output", self.scratch / "results" / name]
        arguments += ["--cores", str(CORES), *options]
        return run_sparflow(arguments, self.environment, watch_memory=watch_memory)

    def simulated(self, name: str, subjects: int, duration_s: int) -> Path:
        """A study whose recordings are on disk already, so that simulating them is not timed."""
        folder = self.scratch / name
        options = [f"--subjects={subjects}", f"--duration={duration_s}"]
        run_sparflow(["simulate", folder, *options], self.environment)
        return folder / "study.yaml"

    def demo_study(self, subjects: int, **more_keys: str) -> Path:
        study = yaml.safe_load((self.checkout / "config.yaml").read_text("utf-8")) | more_keys
        study["simulate"]["subjects"] = subjects
        path = self.scratch / f"demo{subjects}.yaml"
        path.write_text(yaml.safe_dump(study, sort_keys=False), "utf-8")
        return path

    def run_demo(self, subjects: int, name: str, watch_memory: bool = False) -> Run:
        """The demo from its recordings on. Simulating them is not timed."""
        study = self.demo_study(subjects)
        self.run(study, name, "--", "--until", "simulate")
        return self.run(study, name, watch_memory=watch_memory)

    @property
    def few_subjects(self) -> int:
        return max(1, self.sizes.demo_subjects // SCALE)

    @cached_property
    def cold_demo(self) -> Run:
        """The small demo with no kernel compiled. Later runs use the kernels that it leaves."""
        return self.run_demo(self.few_subjects, "cold")

    def compile_kernels(self) -> Run | None:
        return None if self.warm else self.cold_demo

    @cached_property
    def small_demo(self) -> Run:
        self.compile_kernels()
        return self.run_demo(self.few_subjects, "small")

    @cached_property
    def demo(self) -> Run:
        self.compile_kernels()
        return self.run_demo(self.sizes.demo_subjects, "demo")

    def rerun_demo(self, **more_keys: str) -> Run:
        _ = self.demo
        return self.run(self.demo_study(self.sizes.demo_subjects, **more_keys), "demo")

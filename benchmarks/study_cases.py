"""Cases that run the `sparflow` command, on the wall clock."""

import csv
import shutil
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.bench import SCALE, Bench
from benchmarks.process import LAUNCHER, Run, run_sparflow
from benchmarks.table import NO_DATA, Row, megabytes, number, ratio_row, timed_row, verdict
from benchmarks.yardstick import Timing, median_timing
from sparflow.simulate.protocol import SAMPLING_RATE

HELP_LIMIT_YS = 250
DEMO_LIMIT_YS = 50_000
SMALL_DEMO_LIMIT_YS = 18_000
IDLE_LIMIT_YS = 1_500
MARK_LIMIT_YS = 20_000
DRY_RUN_SHARE = 0.25
"""Of the release's local dry run."""
HOLTER_LIMIT_YS = 45_000
MAX_GROWTH = 11
MEMORY_LIMIT_BYTES = 600 * 10**6
REPEATS = 3
DURATION_SUBJECTS = 2
RULES_SHOWN = 3
# Within the first epoch, so that it changes the statistics.
MARK = "subject,signal,start,end,reason\nsim001,ppg,40,50,movement\n"


def show_help(bench: Bench) -> Iterator[Row]:
    timing = median_timing([run_sparflow(["--help"]).wall for _ in range(REPEATS)])
    yield timed_row("`sparflow --help`", timing, HELP_LIMIT_YS)


def demo(bench: Bench) -> Iterator[Row]:
    work = f"The demo, {bench.sizes.demo_subjects} simulated subjects"
    yield _beside_release(work, bench, lambda one: one.demo, DEMO_LIMIT_YS)


def compilation(bench: Bench) -> Iterator[Row]:
    work = "What the first compilation adds to a run"
    cold = bench.compile_kernels()
    if cold is None:
        yield Row(work, result="skipped", notes="Not measured with `--warm`")
        return
    warm = bench.small_demo
    added = Timing(cold.wall.seconds - warm.wall.seconds, cold.wall.yardstick_s)
    yield timed_row(work, added, notes=f"CPU {number(cold.cpu_s - warm.cpu_s)} s")


def rerun(bench: Bench) -> Iterator[Row]:
    def idle(one: Bench) -> Timing:
        return median_timing([one.rerun_demo().wall for _ in range(REPEATS)])

    own, old = idle(bench), bench.of_release(idle)
    yield timed_row("The demo again, with nothing to do", own, IDLE_LIMIT_YS, release=old)
    (bench.scratch / "artefacts.csv").write_text(MARK, "utf-8")
    run = bench.rerun_demo(artefacts="artefacts.csv")
    yield timed_row("The demo again, after a mark for one", run.wall, MARK_LIMIT_YS, _cpu(run))


def subjects(bench: Bench) -> Iterator[Row]:
    work = f"The demo with {bench.few_subjects} subjects"
    yield _beside_release(work, bench, lambda one: one.small_demo, SMALL_DEMO_LIMIT_YS)


def duration(bench: Bench) -> Iterator[Row]:
    bench.compile_kernels()
    long_s, short_s = bench.sizes.long_s, bench.sizes.long_s // SCALE
    long, short = (
        bench.run(bench.simulated(name, DURATION_SUBJECTS, duration_s), name)
        for name, duration_s in (("long", long_s), ("short", short_s))
    )
    work = f"{long_s:,} s against {short_s:,} s, {DURATION_SUBJECTS} simulated subjects"
    yield _growth(work, long.wall, short.wall)


def day(bench: Bench) -> Iterator[Row]:
    def run_day(one: Bench) -> Run:
        study = one.simulated("day", 1, one.sizes.day_s)
        one.compile_kernels()
        return one.run(study, "day", watch_memory=True)

    run, old = run_day(bench), bench.of_release(run_day)
    work = f"{bench.sizes.day_s / 3600:.3g} h of simulated ABP and PPG at {SAMPLING_RATE} Hz"
    yield timed_row(work, run.wall, notes=_cpu(run), release=old.wall if old else None)
    row = _memory(f"{work}: largest process", run, MEMORY_LIMIT_BYTES)
    yield replace(row, release=megabytes(old.peak_bytes) if old else "")


def holter(bench: Bench) -> Iterator[Row]:
    count = bench.sizes.holter_subjects
    work = f"`holter_rr`, {count} subjects of 24 h"
    if bench.data is None:
        yield Row(work, result="skipped", notes=NO_DATA)
        return
    source = bench.data / "holter_rr"
    if not bench.warm:
        # The demo has no RR signal, so it does not compile these kernels.
        bench.run(_first_rows(source, bench.scratch / "holter_cold", 1), "holter_cold")
    run = bench.run(_first_rows(source, bench.scratch / "holter", count), "holter")
    yield timed_row(work, run.wall, HOLTER_LIMIT_YS, _cpu(run))


def dag(bench: Bench) -> Iterator[Row]:
    def plan(one: Bench, name: str, *options: str) -> Timing:
        study = one.demo_study(one.sizes.dag_subjects)
        return one.run(study, name, *options, "--", "--dry-run", "--quiet", "rules").wall

    work = f"Dry run of {bench.sizes.dag_subjects:,} subjects"
    old = bench.of_release(lambda one: plan(one, "dag"))
    local_ys, slurm_ys = (old.yardsticks * DRY_RUN_SHARE, old.yardsticks) if old else (None, None)
    yield timed_row(f"{work}, local", plan(bench, "dag"), local_ys, release=old)
    slurm = plan(bench, "dag_slurm", "--profile", "slurm")
    yield timed_row(f"{work}, with the SLURM profile", slurm, slurm_ys)


def cohort(bench: Bench) -> Iterator[Row]:
    few, count = bench.demo, bench.sizes.demo_subjects * SCALE
    many = bench.run_demo(count, "cohort", watch_memory=True)
    work = f"The demo with {count:,} subjects"
    yield timed_row(work, many.wall, notes=_cpu(many))
    cpu = (Timing(run.cpu_s, run.wall.yardstick_s) for run in (many, few))
    yield _growth(f"{work}: CPU against {bench.sizes.demo_subjects}", *cpu)
    yield _memory(f"{work}: largest process", many)


def _beside_release(work: str, bench: Bench, run: Callable[[Bench], Run], limit_ys: int) -> Row:
    own, old = run(bench), bench.of_release(lambda one: run(one).wall)
    return timed_row(work, own.wall, limit_ys, _cpu(own), old)


def _cpu(run: Run) -> str:
    return f"CPU {number(run.cpu_s)} s"


def _growth(work: str, large: Timing, small: Timing) -> Row:
    """In seconds: a yardstick taken around a run of minutes adds more noise than it removes."""
    growth = large.seconds / small.seconds
    return ratio_row(work, f"≤ {MAX_GROWTH} ×", growth, growth <= MAX_GROWTH, large, small)


def _memory(work: str, run: Run, limit_bytes: int | None = None) -> Row:
    largest = sorted(run.peak_bytes_by_rule.items(), key=lambda item: -item[1])[:RULES_SHOWN]
    return Row(
        work,
        "" if limit_bytes is None else f"≤ {megabytes(limit_bytes)}",
        megabytes(run.peak_bytes),
        result="" if limit_bytes is None else verdict(run.peak_bytes <= limit_bytes),
        notes=", ".join(
            f"{name if name == LAUNCHER else f'rule `{name}`'} {megabytes(peak)}"
            for name, peak in largest
        ),
    )


def _first_rows(source: Path, folder: Path, count: int) -> Path:
    """A copy of the study in `source` with the first rows of its sample sheet."""
    with (source / "samples.csv").open(encoding="utf-8", newline="") as sheet:
        rows = list(csv.DictReader(sheet))[:count]
    folder.mkdir()
    with (folder / "samples.csv").open("w", encoding="utf-8", newline="") as sheet:
        writer = csv.DictWriter(sheet, list(rows[0]))
        writer.writeheader()
        writer.writerows(row | {"file": str(source / row["file"])} for row in rows)
    return Path(shutil.copyfile(source / "study.yaml", folder / "study.yaml"))

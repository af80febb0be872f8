"""Cases on single windows, on the CPU clock."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

import sparflow
from benchmarks.bench import ROOT, Bench
from benchmarks.process import CaseError
from benchmarks.table import NO_DATA, Row, ratio_row, timed_row
from benchmarks.yardstick import Timing
from sparflow.storage.csv_files import read_rows

COHORT = "icu_abp_ppg"
WINDOWS, WINDOW_S, RATE = 12, 100, 250
PEER = Path(sys.prefix) / "peer"
PPG_LIMIT_YS = 9


def measure(bench: Bench) -> Iterator[Row]:
    if bench.data is None:
        yield Row("`sparflow.measure`, and NeuroKit2 beside it", result="skipped", notes=NO_DATA)
        return
    for name, channel, limit_ys in (("ABP", "ABP", None), ("PPG", "PLETH", PPG_LIMIT_YS)):
        windows = _save_windows(bench.data / COHORT, channel, bench.scratch / f"{name}.npy")
        timed = partial(_time_measure, windows)
        own, old = timed(bench), bench.of_release(timed)
        work = f"`sparflow.measure`, median over {WINDOWS} real {name} windows"
        yield timed_row(work, own, limit_ys, release=old)
    yield _against_peer(own, windows)


def _save_windows(cohort: Path, channel: str, file: Path) -> Path:
    """The start of the cohort's first recordings."""
    windows = []
    for row in list(read_rows(cohort / "samples.csv"))[:WINDOWS]:
        signal = sparflow.read_signal(cohort / row["file"], channel)
        windows.append(signal.values[: WINDOW_S * RATE])
        if signal.sampling_rate != RATE or sparflow.measure(windows[-1], RATE)["status"] != "ok":
            raise CaseError(f"{cohort / row['file']} does not start with a pulse at {RATE} Hz.")
    np.save(file, windows)
    return file


def _time_measure(windows: Path, bench: Bench) -> Timing:
    return _time(bench.checkout / "src", "sparflow", "measure", windows)[1]


def _time(folder: Path, module: str, function: str, windows: Path) -> tuple[str, Timing]:
    """The version of the module in `folder`, and the time of its function."""
    done = subprocess.run(
        [sys.executable, "-m", "benchmarks.window_timer", module, function, windows, str(RATE)],
        cwd=ROOT,
        env={**os.environ, "PYTHONPATH": str(folder)},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        raise CaseError(done.stderr)
    answer = json.loads(done.stdout)
    return answer["version"], Timing(**answer["timing"])


def _against_peer(own: Timing, windows: Path) -> Row:
    work = "`ppg_process` against `sparflow.measure`, the same PPG"
    if not (PEER / "neurokit2").exists():
        return Row(f"NeuroKit2 {work}", result="skipped", notes="`make bench` installs the peer")
    version, peer = _time(PEER, "neurokit2", "ppg_process", windows)
    gain = peer.yardsticks / own.yardsticks
    return ratio_row(f"NeuroKit2 {version} {work}", "> 1 ×", gain, gain > 1, peer, own)

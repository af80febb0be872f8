"""Chooses the cases and prints each row as soon as it is known."""

import argparse
import os
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

from benchmarks import mistake_cases, study_cases, window_cases
from benchmarks.bench import Bench, Sizes
from benchmarks.process import CaseError
from benchmarks.table import HEADER, Row, hardware
from sparflow.errors import InputError

CASES: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "measure": window_cases.measure,
    "help": study_cases.show_help,
    "dag": study_cases.dag,
    "mistakes": mistake_cases.mistakes,
    "compile": study_cases.compilation,
    "demo": study_cases.demo,
    "subjects": study_cases.subjects,
    "rerun": study_cases.rerun,
    "duration": study_cases.duration,
    "holter": study_cases.holter,
    "day": study_cases.day,
    "cohort300": study_cases.cohort,
}


def _options(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks", description="Measure sparflow against its targets."
    )
    names = ", ".join(CASES)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"{names}; default: all")
    parser.add_argument(
        "--data",
        type=Path,
        default=os.environ.get("SPARFLOW_DATA") or None,
        help="the folder of real recordings; default: SPARFLOW_DATA",
    )
    parser.add_argument("--warm", action="store_true", help="use the kernels compiled so far")
    parser.add_argument("--alone", action="store_true", help="do not measure the release too")
    parser.add_argument("--keep", action="store_true", help="keep the studies and their results")
    for name, size in asdict(Sizes()).items():
        option = f"--{name.replace('_', '-')}"
        parser.add_argument(option, type=int, default=size, metavar="N", help=f"default: {size}")
    options = parser.parse_intermixed_args(arguments)
    if unknown := [name for name in options.cases if name not in CASES]:
        parser.error(f"there is no case '{unknown[0]}'. Choose from {names}.")
    if options.data and not options.data.is_dir():
        parser.error(f"{options.data} is not a folder. Give the folder of real recordings.")
    if any(getattr(options, name) < 1 for name in asdict(Sizes())):
        parser.error("give sizes above zero.")
    return options


def _rows(name: str, bench: Bench) -> Iterator[Row]:
    try:
        yield from CASES[name](bench)
    except (CaseError, InputError, OSError) as error:
        print(error, file=sys.stderr)
        yield Row(f"Case `{name}`", result="failed")


def main(arguments: Sequence[str] | None = None) -> int:
    """The status is 1 if a case failed to run. A miss is a result, as machines are noisy."""
    options = _options(arguments)
    names = dict.fromkeys(options.cases or CASES)
    sizes = Sizes(**{name: getattr(options, name) for name in asdict(Sizes())})
    print(hardware(), end="\n\n")
    if sizes != Sizes():
        print("The sizes are not those for which the targets are set.\n")
    print(HEADER, flush=True)
    failed = False
    with tempfile.TemporaryDirectory(prefix="sparflow-bench-") as temporary:
        scratch = Path(tempfile.mkdtemp(prefix="sparflow-bench-") if options.keep else temporary)
        data = options.data and options.data.resolve()
        bench = Bench(scratch, data, sizes, options.warm, compares=not options.alone)
        for name in names:
            for row in _rows(name, bench):
                print(row, flush=True)
                failed |= row.result == "failed"
    if options.keep:
        print(f"The studies and their results are in {scratch}", file=sys.stderr)
    return int(failed)

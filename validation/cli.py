"""Run sections, and put each one's figures into its own part of the page."""

import argparse
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path

from sparflow.errors import InputError
from validation import (
    added_hum,
    completeness,
    coverage,
    coverage_real,
    exact,
    exponent,
    finger_cuff,
    guided_breathing,
    heart_rate,
    null_contrasts,
    null_tables,
    orbit,
    other_cohorts,
    preparation,
    recovery,
    shuffled,
    volunteers,
    worked_examples,
)
from validation.page import KNOWN_MISS, MISSED, PAGE, replace_part
from validation.recordings import Recordings

SIMULATED: dict[str, Callable[[], str]] = {
    "exact": exact.section,
    "null_tables": null_tables.section,
    "null_gaps": null_tables.with_gaps,
    "null_contrasts": null_contrasts.section,
    "recovery": recovery.section,
    "coverage": coverage.section,
}
REAL: dict[str, Callable[[Recordings], str]] = {
    "worked_examples": worked_examples.section,
    "other_cohorts": other_cohorts.section,
    "exponent": exponent.section,
    "volunteers": volunteers.section,
    "guided_breathing": guided_breathing.section,
    "heart_rate": heart_rate.section,
    "preparation": preparation.section,
    "added_hum": added_hum.section,
    "finger_cuff": finger_cuff.section,
    "completeness": completeness.section,
    "orbit_completeness": orbit.completeness,
    "orbit_retest": orbit.retest,
    "orbit_rounding": orbit.rounding,
    "shuffled": shuffled.section,
    "coverage_real": coverage_real.section,
}
SECTIONS = [*SIMULATED, *REAL]


def main(arguments: list[str] | None = None) -> int:
    """The exit status is 1 when a section misses a target or lacks its data."""
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"by default all: {', '.join(SECTIONS)}")
    parser.add_argument("--data", default=os.environ.get("SPARFLOW_DATA"), help="real recordings")
    parser.add_argument("--page", type=Path, default=PAGE, help="the page to rewrite")
    options = parser.parse_args(arguments)
    if unknown := [name for name in options.sections if name not in SECTIONS]:
        parser.error(f"there is no section '{unknown[0]}'. Choose from: {', '.join(SECTIONS)}.")
    if options.data and not Path(options.data).is_dir():
        parser.error(f"{options.data} is not a folder. Give the folder of real recordings.")
    recordings = Recordings(Path(options.data).resolve()) if options.data else None

    passed = []
    for name in options.sections or SECTIONS:
        if name in REAL and recordings is None:
            print(f"{name}: left as it is. It needs `make validate DATA=FOLDER`.")
            passed.append(not options.sections)
        else:
            passed.append(_run(name, recordings, options.page))
    return int(not all(passed))


def _run(name: str, recordings: Recordings | None, page: Path) -> bool:
    start_s = time.process_time()
    try:
        text = REAL[name](recordings) if recordings and name in REAL else SIMULATED[name]()
        replace_part(page, name, text)
    except (InputError, FileNotFoundError) as error:
        print(f"{name}: left as it is. {error}", file=sys.stderr)
        return False
    written = "written, with a known shortfall" if KNOWN_MISS in text else "written"
    outcome = "a target is missed" if MISSED in text else written
    print(f"{name}: {outcome}, {time.process_time() - start_s:.0f} s of CPU", flush=True)
    return MISSED not in text

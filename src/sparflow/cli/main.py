"""The `sparflow` command. Each subcommand's module is imported only when it is used."""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from sparflow import __version__
from sparflow.cli.terminal import safe_screens
from sparflow.errors import InputError

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"give a whole number above zero, not '{text}'")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="sparflow", description="Attractor analysis (SPAR) of clinical pulse-wave studies."
    )
    parser.add_argument("--version", action="version", version=f"sparflow {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    init = commands.add_parser("init", help="draft a study from a folder of recordings")
    init.add_argument("folder", type=Path, metavar="DIR", help="where the draft is written")
    init.add_argument("--from", type=Path, required=True, dest="source", metavar="FOLDER")

    check = commands.add_parser("check", help="list a study's recordings and every problem")
    check.add_argument("study", type=Path, metavar="STUDY.yaml")

    run = commands.add_parser(
        "run",
        help="analyse a study and write its report",
        epilog="Arguments after -- go to Snakemake, as in: sparflow run study.yaml -- --dry-run",
    )
    run.add_argument("study", type=Path, metavar="STUDY.yaml")
    run.add_argument("--output", type=Path, metavar="DIR", help="default: results beside the study")
    run.add_argument("--cores", type=_positive, metavar="N", help="of this machine; default: all")
    run.add_argument("--profile", metavar="NAME", help="slurm, or a Snakemake profile's folder")

    simulate = commands.add_parser("simulate", help="write a simulated cohort with its study file")
    simulate.add_argument("folder", type=Path, metavar="DIR")
    simulate.add_argument("--subjects", metavar="N", help="default: 30")
    simulate.add_argument("--seed", metavar="S", help="default: 1")
    simulate.add_argument("--duration", dest="duration_s", metavar="SECONDS", help="default: 900")
    simulate.add_argument("--hum-hz", metavar="HZ", help="add a hum to the PPG")
    simulate.add_argument("--hum-size", metavar="PULSES", help="the hum's height; default: 1")
    simulate.add_argument(
        "--calibration-steps", action="store_true", help="add a finger cuff's steps to the pressure"
    )
    return parser


def _dispatch(options: argparse.Namespace, passed_on: list[str]) -> int:
    if options.command == "run":
        # Imports and planning make millions of objects that all stay in use.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
        from sparflow.cli.run import run

        return run(options.study, options.output, options.cores, options.profile, passed_on)
    if options.command == "check":
        from sparflow.cli.check import check

        return check(options.study)
    if options.command == "init":
        from sparflow.cli.init import init

        return init(options.folder, options.source)
    from sparflow.cli.simulate import simulate

    return simulate(options.folder, vars(options))


def main(arguments: Sequence[str] | None = None) -> int:
    with safe_screens() as output:
        try:
            status = _status_of(list(sys.argv[1:] if arguments is None else arguments))
        except SystemExit:
            # As after --help, which has failed if its text was lost.
            output.flush()
            if not output.failure:
                raise
            status = 2
        output.flush()
        if output.failure:
            print(
                f"Standard output could not be written ({output.failure.strerror}), so the "
                "command's messages are incomplete. This did not stop its work.",
                file=sys.stderr,
            )
            return status or 2
        return status


def _status_of(own: list[str]) -> int:
    split = own.index("--") if own[:1] == ["run"] and "--" in own else len(own)
    options = _parser().parse_args(own[:split])
    # Starting a thread for every core takes longer than any of sparflow's matrix products.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        return _dispatch(options, own[split + 1 :])
    except InputError as error:
        # Where both go to one file, the error then comes last.
        sys.stdout.flush()
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        advice = " The same command goes on from here." if options.command == "run" else ""
        print(f"Interrupted.{advice}", file=sys.stderr)
        return 130

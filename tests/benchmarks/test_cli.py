import pytest

from benchmarks.cli import main
from benchmarks.table import timed_row
from benchmarks.yardstick import Timing, median_timing


@pytest.mark.parametrize(("seconds", "result"), [(3.75, "pass"), (3.76, "miss")])
def test_a_target_is_judged_in_yardsticks_before_rounding(seconds, result):
    assert timed_row("work", Timing(seconds, 0.25), 15).result == result


def test_a_median_is_taken_in_yardsticks():
    timings = [Timing(8, 4), Timing(3, 1), Timing(10, 2)]
    assert median_timing(timings) == Timing(6, 2)


def test_rows_that_need_recordings_are_skipped_without_them(monkeypatch, capsys):
    monkeypatch.delenv("SPARFLOW_DATA", raising=False)
    assert main(["measure", "holter"]) == 0
    assert capsys.readouterr().out.count("| skipped | Needs the real recordings") == 2


def test_a_failed_command_gives_no_time_and_later_cases_still_run(monkeypatch, capsys):
    monkeypatch.delenv("SPARFLOW_DATA", raising=False)
    assert main(["day", "holter", "--warm", "--day-s", "1"]) == 1
    printed = capsys.readouterr()
    assert "| Case `day` |  |  |  |  | failed |" in printed.out
    assert "holter_rr" in printed.out
    assert "sparflow simulate" in printed.err


def test_an_unknown_case_is_refused_with_the_choices(capsys):
    with pytest.raises(SystemExit):
        main(["dmeo"])
    assert "Choose from measure" in capsys.readouterr().err

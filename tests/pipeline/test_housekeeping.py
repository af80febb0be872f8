import pytest

from sparflow.errors import InputError
from sparflow.pipeline.housekeeping import MARKERS, clear_outdated, own_logs
from sparflow.storage.atomic import PARTIAL_PREFIX
from sparflow.storage.owned import OwnedFiles
from tests.studies import contents, results_in


def written(output, job, *names):
    for name in names:
        with OwnedFiles(output, job).create(name) as path:
            path.write_text("ours")


def put(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("theirs")


@pytest.mark.parametrize("name", ["report.html", "tables/a.csv", "logs/a.log", "tables"])
def test_a_foreign_file_in_the_way_is_refused_before_anything_is_removed(tmp_path, name):
    written(tmp_path, "job", "old.csv")
    put(tmp_path / name)
    before, due = contents(tmp_path), ["old.csv", "report.html", "tables/a.csv", "logs/a.log"]
    with pytest.raises(InputError, match=f"{name}: sparflow needs this name"):
        clear_outdated(tmp_path, due, due, [], is_whole=True)
    assert contents(tmp_path) == before


def test_a_foreign_file_is_not_taken_for_a_result_that_is_up_to_date(tmp_path):
    put(tmp_path / "tables/a.csv")
    with pytest.raises(InputError, match="needs this name"):
        clear_outdated(tmp_path, ["report.html"], ["tables/a.csv"], [], is_whole=True)


def test_a_link_to_nothing_is_foreign_too(tmp_path):
    (tmp_path / "report.html").symlink_to("unmounted/report.html")
    with pytest.raises(InputError, match="needs this name"):
        clear_outdated(tmp_path, ["report.html"], ["report.html"], [], is_whole=True)


def test_a_name_that_a_failed_run_never_wrote_is_not_sparflows(tmp_path):
    arguments = tmp_path, ["report.html"], ["report.html"], [], True
    written(tmp_path, "report", "report.html")
    clear_outdated(*arguments)
    put(tmp_path / "report.html")
    with pytest.raises(InputError, match="needs this name"):
        clear_outdated(*arguments)


def test_what_is_no_longer_wanted_goes_unless_it_was_edited_or_is_an_input(tmp_path):
    names = ["tables/edited.csv", "simulated/read.dat", "subjects/a/main/rr/stale.csv"]
    written(tmp_path, "job", *names, f"{MARKERS}/figures")
    written(tmp_path, "figures", "figures/stale.png")
    put(tmp_path / names[0])
    put(tmp_path / f"figures/{PARTIAL_PREFIX}1-stale.png")
    clear_outdated(tmp_path, [], [], [tmp_path / names[1]], is_whole=True)
    # They are the user's from now on.
    clear_outdated(tmp_path, [], [], [], is_whole=True)
    assert set(results_in(tmp_path)) == set(names[:2])
    assert {path.name for path in tmp_path.glob("[!.]*")} == {"tables", "simulated"}


def test_a_run_to_some_results_keeps_the_subjects_but_no_old_report(tmp_path):
    written(tmp_path, "job", "subjects/a/signals.npz", "report.html", "simulated/samples.csv")
    clear_outdated(tmp_path, ["tables/a.csv"], ["tables/a.csv"], [], is_whole=False)
    assert set(results_in(tmp_path)) == {"subjects/a/signals.npz"}


def test_an_edited_figure_of_the_first_release_stops_the_run_at_its_start(tmp_path):
    written(tmp_path, "figures", "figures/edited.png", "figures/other.png")
    put(tmp_path / "figures/edited.png")
    due = [f"{MARKERS}/figures.epochs"]
    with pytest.raises(InputError, match=r"edited\.png: sparflow needs this name"):
        clear_outdated(tmp_path, due, due, [], is_whole=True)
    assert (tmp_path / "figures/other.png").exists()


def test_only_the_logs_of_jobs_are_searched_for_errors(tmp_path):
    put(tmp_path / "logs/mine.log")
    clear_outdated(tmp_path, ["logs/a.log", "a.csv"], ["logs/a.log", "a.csv"], [], is_whole=True)
    assert own_logs(tmp_path) == [tmp_path / "logs/a.log"]

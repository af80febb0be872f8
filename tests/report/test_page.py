from html.parser import HTMLParser

from sparflow.analyses.results import Results
from sparflow.render.figures.model import read_index
from sparflow.report.figures import plan_figures
from sparflow.report.page import write_report
from sparflow.report.provenance import write_provenance
from sparflow.storage.columns import RECORDINGS
from sparflow.storage.csv_files import write_rows
from sparflow.study.model import StudyFile
from tests.analyses.cohorts import AWKWARD_NAMES, exclude, made_up_results, made_up_study
from tests.analyses.drawing import write_with_index


class Page(HTMLParser):
    def __init__(self, results, drawn=None):
        """`drawn` names an analysis whose first figure is shown."""
        super().__init__()
        self.tags, self.texts = [], []
        write_with_index(results, [next(plan_figures(results, drawn))] if drawn else [])
        write_report(results, results.folder / "report.html")
        self.feed((results.folder / "report.html").read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append(data)

    def values(self, attribute):
        return [attrs[attribute] for _, attrs in self.tags if attribute in attrs]


def test_the_report_stands_alone_and_keeps_names_as_text(tmp_path):
    name = AWKWARD_NAMES[0]
    display = {"figure_formats": ["svg"]}
    study = made_up_study([name, "=1+1"], [name], title=name, display=display)

    def edit(table):
        exclude(table, table.drop_duplicates("subject").index, "no pulse")

    page = Page(made_up_results(tmp_path, study, AWKWARD_NAMES, edit), "epochs")
    assert set(AWKWARD_NAMES) <= set(page.texts)
    assert "b" not in {tag for tag, _ in page.tags}
    assert "7 of 14 epochs (no pulse); 7 of 28 sliding windows (no pulse)" in page.texts
    assert [source[:27] for source in page.values("src")] == ["data:image/png;base64,iVBOR"]
    anchors = {f"#{id_}" for id_ in page.values("id")}
    files = {"provenance.json", "publication/index.html", "publication/manuscript.docx"}
    assert set(page.values("href")) <= {"data:,", *files, *anchors}
    (figure,) = read_index(tmp_path)
    assert figure.caption.startswith("Simulated data.")
    assert "Simulated data" in (tmp_path / figure.files[1]).read_text("utf-8")


def test_a_study_in_which_nothing_is_usable(tmp_path):
    study = made_up_study((), ("abp", "ppg"), simulated=False, display={"figure_formats": []})
    page = Page(
        made_up_results(tmp_path, study, 2, lambda t: exclude(t, t.index, "flat")), "agreement"
    )
    text = "".join(page.texts)
    assert "No subject has a usable epoch or window" in text
    assert "Simulated" not in text
    assert "epochs" not in page.values("id")


def test_poor_pulses_are_told_also_when_nothing_is_tested(tmp_path):
    def edit(table):
        table["pulse_quality"] = 0.3

    study = made_up_study(("rest",), display={"figure_formats": []})
    assert "4 of the 4 epochs have a poor pulse" in "".join(
        Page(made_up_results(tmp_path, study, 4, edit)).texts
    )


def test_the_summary_accounts_for_every_subject_and_names_rr_windows(tmp_path):
    epochs = {name: {"start": 0, "duration": 900} for name in "ab"}
    study = StudyFile(signals={"rr": {"kind": "rr"}}, epochs=epochs, windows="off")
    results = made_up_results(
        tmp_path, study, 5, lambda t: exclude(t, t["subject"] == "s0", "gaps")
    )
    text = " ".join("".join(Page(results).texts).split())
    assert "4 of 5 subjects in the sample sheet could be analysed. Of the rest, 1 had no" in text
    assert "Excluded: 2 of 10 epochs (gaps); 4 of 20 RR windows (gaps)." in text
    assert "sparflow's default selection, which was not made for this study" in text
    assert "Changes of zero were kept in the estimates" in text


def test_warnings_of_the_study_and_of_its_recordings_are_shown_once(tmp_path):
    results = made_up_results(tmp_path, made_up_study(["abp"], ["rest"]), 2)
    both = "a.csv: a <b>pause</b>."
    write_provenance(
        results.keys, {}, [both], tmp_path / "inputs.csv", tmp_path / "provenance.json"
    )
    cells = {"subject": "s0", "signal": "abp", "warnings": f"{both}\na.csv: a wrong checksum."}
    write_rows(tmp_path / "tables/recordings.csv", RECORDINGS, [cells, cells | {"warnings": ""}])
    results = Results.load(tmp_path, results.keys, tmp_path.glob("tables/*.csv"))
    texts = Page(results).texts
    assert (texts.count(both), texts.count("a.csv: a wrong checksum.")) == (1, 1)

import numpy as np
import pytest

from sparflow.storage.csv_files import read_rows, read_table
from tests.studies import STUDY, run_study, write_study

RR_STUDY = STUDY.replace("epochs:", "  rr: {kind: rr}\nepochs:") + "rr: {min_epoch_beats: 10}\n"
SHEET = "subject,file,signal\na,a.csv,abp\na,rr.txt,rr\n"
ONLY_SHORTER = "sensitivity: {mad_thresholds: [], shift_share: 0, shorten_share: 0.5}\n"


@pytest.mark.slow
def test_turning_it_on_adds_only_the_variants_and_turning_it_off_removes_them(tmp_path):
    study, output = write_study(tmp_path, SHEET, RR_STUDY), tmp_path / "out"
    # The middle half of each epoch has intervals of 500 ms, the rest of 550 ms.
    np.savetxt(tmp_path / "rr.txt", ([550] * 9 + [500] * 21 + [550] * 26) * 3, "%d")

    def run():
        run_study(study, output, "tables/data_dictionary.csv", cores=1)
        files = [*output.glob("subjects/**/*.*"), *output.glob("tables/*")]
        return {file: file.stat().st_mtime_ns for file in files if "dictionary" not in file.name}

    before = run()
    study.write_text(RR_STUDY + ONLY_SHORTER)
    assert before.items() < run().items()

    (subject,) = output.glob("subjects/*")
    stretches = read_rows(subject / "shorter/stretches.csv")
    assert [(row["epoch"], row["ranges"]) for row in stretches] == [
        ("rest", "500:1500"),
        ("task", "3500:4500"),
    ]
    rr_ms = {
        variant: read_table(output / f"sensitivity/{variant}/epoch_features.csv")
        .query("signal == 'rr'")["mean_rr_ms"]
        .tolist()
        for variant in ("shorter", "repair_off")
    }
    assert rr_ms["shorter"] == [500, 500]
    assert min(rr_ms["repair_off"]) > 520
    variants = set(read_table(output / "tables/sensitivity.csv")["variant"])
    assert variants == {"main", "repair_off", "poor_pulse_excluded", "shorter", "leave_one_out"}

    study.write_text(RR_STUDY)
    run()
    # The subjects' files go with the next whole run, as all that a study no longer has.
    assert not [*output.glob("sensitivity/**/*.*"), *output.glob("tables/sensitivity*")]

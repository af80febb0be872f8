import re
from xml.etree import ElementTree

from sparflow.render.figures.model import read_index
from tests.analyses.cohorts import made_up_results, made_up_study
from tests.analyses.drawing import first_panels, plans_of, write_sines, write_with_index

NAMES = ["<b>x</b>", "=1+1", "50% & $5_a", "a/b", "Müller 7"]


def test_awkward_names_are_text_in_the_svg_and_decide_no_path(tmp_path):
    study = made_up_study(
        NAMES, ["../a/b"], primary_features=["heart_rate_bpm"], display={"figure_formats": ["svg"]}
    )
    folder = tmp_path / "out"
    results = made_up_results(folder, study, NAMES, groups=[f"{name}$" for name in NAMES])
    for subject in NAMES:
        write_sines(results, subject, [1] * len(NAMES))
    plans = plans_of(results)
    assert all(re.fullmatch(r"[\w-]+(\.part\d+)?", name, re.ASCII) for name in plans)

    counts = {"boxplot_": 1, "groups_": 1, "attractors_": 5, "method_": 1}
    chosen = [
        first_panels(next(p for name, p in plans.items() if name.startswith(kind)), count)
        for kind, count in counts.items()
    ]
    before = set(tmp_path.rglob("*.*"))
    write_with_index(results, chosen)
    new = [path for path in set(tmp_path.rglob("*.*")) - before if path.suffix in {".svg", ".png"}]
    homes = [folder / ".sparflow/figures", folder / "figures", folder / "figures"]
    assert sorted(path.parent for path in new) == sorted(homes * len(counts))

    boxplot, groups, attractors, method = (
        [text.text for text in ElementTree.parse(folder / figure.files[1]).findall(".//{*}text")]
        for figure in read_index(folder)
    )
    for name in NAMES:
        assert name in " ".join(boxplot)
        assert f"■ {name}$" in groups
        assert name in attractors
    assert any(f"Subject {name}" in " ".join(method) for name in NAMES)
    assert "../a/b (a.u.)" in method


def test_the_shared_figures_keep_their_names(tmp_path):
    names = plans_of(made_up_results(tmp_path, made_up_study(), 4)).keys()
    assert {"boxplots_symmetry_hrv", "boxplots_orbit_geometry", "boxplots_beats"} <= names

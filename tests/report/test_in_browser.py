import pytest
from PIL import Image

from sparflow.render.figures.model import INDEX, IndexedFigure, index_text
from sparflow.render.tables.model import Block, Cell, Column, Table, number_cell
from sparflow.report import page as write
from tests.analyses.cohorts import AWKWARD_NAMES, exclude, made_up_results, made_up_study
from tests.browser import ROWS, check_page, check_report, chromium, opened

SCRIPT = '</script><img src="x">'
VALUES = {"Müller 10": 10, "none": float("nan"), "Müller 7": 9.5, "c": -2, "d": -11, "e": 100}


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def report(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("Müller 50% #1")
    study = made_up_study(AWKWARD_NAMES[:3], AWKWARD_NAMES[3:5], title=SCRIPT + "W" * 60)

    def edit(table):
        if "start_s" in table:
            exclude(table, table.drop_duplicates("subject").index, AWKWARD_NAMES[0])

    groups = [AWKWARD_NAMES[0]] * 4 + [AWKWARD_NAMES[1]] * 3
    results = made_up_results(folder, study, AWKWARD_NAMES, edit, groups)
    (folder / INDEX).parent.mkdir()
    figure = IndexedFigure("a", "epochs", SCRIPT, SCRIPT, 180, ["figures/a.png"])
    (folder / figure.screen_copy).parent.mkdir(parents=True)
    Image.new("RGB", (1050, 450)).save(folder / figure.screen_copy)
    (folder / INDEX).write_text(index_text([figure]), "utf-8")

    rows = [[Cell(name), number_cell(value, decimals=1)] for name, value in VALUES.items()]
    columns = [Column("Name", numeric=False), Column("Value")]
    known = Table("known", "Known", "", columns, [Block(rows, "Heading")], section="epochs")
    tables = [*write.build_tables(results), known]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(write, "build_tables", lambda _: tables)
        write.write_report(results, folder / "report.html")
    (folder / "publication").mkdir()
    for name in ("manuscript.docx", "index.html"):
        (folder / "publication" / name).touch()
    return folder / "report.html"


def test_the_report_passes_every_check(browser, report):
    check_report(report, [*AWKWARD_NAMES, SCRIPT], browser)


def test_sorting_filtering_and_printing(browser, report):
    with opened(browser, report) as page:
        table = page.locator("#table-known")

        def names_after(*keys):
            for key in keys:
                page.keyboard.press(key)
            return table.locator(f"{ROWS}:visible td:first-child").all_text_contents()

        table.get_by_label("Filter rows").focus()
        by_name = names_after("Tab", "Tab", "Enter")
        assert by_name == ["c", "d", "e", "Müller 7", "Müller 10", "none"]
        assert names_after("Tab", "Enter") == ["d", "c", "Müller 7", "Müller 10", "e", "none"]
        assert names_after("Space") == ["e", "Müller 10", "Müller 7", "c", "d", "none"]
        assert table.locator("[aria-sort=descending]").text_content() == "Value"
        for query, names in {"muller 9.5": ["Müller 7"], "heading -1": ["d"]}.items():
            table.get_by_label("Filter rows").fill(query)
            assert names_after() == names
        assert table.locator("output").text_content().startswith("1 of 6 rows")

        folded = page.locator("details:not([open])")
        before = folded.count()
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        assert folded.count() == 0 < before
        page.evaluate("dispatchEvent(new Event('afterprint'))")
        assert folded.count() == before


def test_findings_are_folded_until_a_link_leads_to_them(browser, report):
    with opened(browser, report) as page:
        assert page.locator("#findings details[open]").count() == 0
        assert 0 < page.locator("#summary .sentences p").count() <= 5
        link = page.locator("#summary a[href='#finding-1']").first
        answer = page.locator("#finding-1 .answer")
        for _ in range(2):  # The second click changes no address.
            assert not answer.is_visible()
            link.click()
            assert answer.is_visible()
            page.locator("#finding-1 > summary").click()


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ("<script>missing()</script>", "script"),
        ("<link rel=stylesheet href=missing.css>", "request"),
        ("<img src='data:image/png,'>", "do not load"),
        ("<a href=#missing>a</a>", "broken"),
        ("<a href=missing.html>a</a>", "broken"),
        ("<p style='width: 400px'>a</p>", "wide"),
    ],
)
def test_the_checks_find_a_fault(browser, tmp_path, body, fault):
    (tmp_path / "page.html").write_text(body)
    with (
        pytest.raises(AssertionError, match=fault),
        opened(browser, tmp_path / "page.html") as page,
    ):
        check_page(page)

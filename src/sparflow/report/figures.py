"""The analyses' figures, drawn and written in each format."""

import gc
from collections.abc import Iterable, Iterator
from dataclasses import replace

from sparflow.analyses.catalog import FIGURES, part_modules
from sparflow.analyses.results import MEASURED, Results
from sparflow.render.direction import left_to_right
from sparflow.render.figures.fonts import Fonts, characters_in
from sparflow.render.figures.layout import draw_panels
from sparflow.render.figures.model import FigurePlan, IndexedFigure
from sparflow.render.figures.png import save_png
from sparflow.render.figures.points import noted_points
from sparflow.render.figures.style import MM_PER_INCH, figure_style, save_vectors
from sparflow.render.images import screen_copy
from sparflow.render.wording import SIMULATED
from sparflow.storage.owned import OwnedFiles

# Slow to read, and their names and reasons all stand in shorter tables too.
_LONG_TABLES = {*MEASURED, "time_courses", "density_profiles"}


def write_figures(
    results: Results, plans: Iterable[FigurePlan], files: OwnedFiles
) -> list[IndexedFigure]:
    """Write the planned figures, and return their entries for the index."""
    # Automatic garbage collection would take a fifth of the drawing time.
    gc.disable()
    entries = []
    try:
        with figure_style(_possible_text(results)) as fonts:
            for plan in plans:
                gc.freeze()  # What exists now, such as the imports, need not be searched.
                entries.append(_write(results, plan, fonts, files))
                gc.collect(generation=0)  # Frees the figure, which is full of reference cycles.
    finally:
        gc.unfreeze()
        gc.enable()
    return entries


def _possible_text(results: Results) -> str:
    """All that a figure could show of the user's names, labels and units."""
    texts = [results.keys.model_dump_json()]
    for name in results.tables.keys() - _LONG_TABLES:
        for _, column in results.tables[name].select_dtypes(exclude=["number", "bool"]).items():
            texts += map(str, column.unique())
    return "".join(texts)


def _write(results: Results, plan: FigurePlan, fonts: Fonts, files: OwnedFiles) -> IndexedFigure:
    figure = draw_panels(plan.panels, plan.columns, SIMULATED if results.keys.simulated else "")
    formats = dict.fromkeys(["png", *results.keys.display.figure_formats])
    names = [f"figures/{plan.name}.{suffix}" for suffix in formats]
    with files.create(names[0]) as path:
        image = save_png(figure, path)
    for name in names[1:]:
        with files.create(name) as path:
            save_vectors(figure, path, fonts)
    width_mm = round(figure.get_figwidth() * MM_PER_INCH, 1)
    missing = characters_in(figure, fonts.missing)
    entry = IndexedFigure(
        plan.name,
        plan.section,
        plan.title,
        plan.caption,
        width_mm,
        names,
        missing,
        *noted_points(figure),
    )
    with files.create(entry.screen_copy) as path:
        path.write_bytes(screen_copy(image))
    return entry


def plan_figures(results: Results, name: str | None = None) -> Iterator[FigurePlan]:
    """The figures of the analysis of that name, or of all."""
    chosen = (one for one in results.analyses if name in (None, one.name))
    for analysis, part in part_modules(chosen, FIGURES):
        for plan in part.figures(results):
            caption = results.caption(plan.caption)
            for page in replace(plan, caption=caption, section=analysis.anchor).pages():
                title, caption = left_to_right(page.title), left_to_right(page.caption)
                yield replace(page, title=title, caption=caption)

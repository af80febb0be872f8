"""The first screen of the report. It draws the summary's figures anew, to fit any width."""

from markupsafe import Markup
from PIL import Image

from sparflow.analyses.quality.sensors import SensorNote
from sparflow.analyses.results import Results
from sparflow.analyses.summary.changes import forest_of
from sparflow.analyses.summary.gallery import gallery_of, scale_note
from sparflow.analyses.summary.levels import level_blocks
from sparflow.analyses.summary.sentences import caution_sentence, result_sentences
from sparflow.analyses.summary.tested import shown_comparisons
from sparflow.arrays import Floats
from sparflow.render.figures.colours import density_colours
from sparflow.render.figures.model import PALETTE, IndexedFigure
from sparflow.render.images import data_url, small_png
from sparflow.render.pages import render_section
from sparflow.render.topics import Link, Topic


def stand_in(results: Results, figures: list[IndexedFigure]) -> IndexedFigure | None:
    """The figure that takes the place of the attractors in a study of RR series alone."""
    names = [f"rr_cohort_{results.file_stem(signal)}" for signal in results.signals]
    return None if results.waveforms else next((f for f in figures if f.name in names), None)


def first_screen(
    results: Results,
    topics: list[Topic],
    cautions: dict[str, list[Link]],
    notes: list[SensorNote],
    figures: list[IndexedFigure],
) -> tuple[str, Markup]:
    comparisons, gallery = shown_comparisons(results), gallery_of(results)
    forest, figure = forest_of(results, comparisons), stand_in(results, figures)
    colours = density_colours(gallery.highest if gallery.strips else 1)
    plain_notes = sum(not note.advice for note in notes)

    def picture(cells: Floats) -> str:
        # An image's first row is its highest.
        return data_url(small_png(Image.fromarray(colours.to_rgba(cells[::-1], bytes=True))))

    return render_section(
        "analyses/summary/screen.html",
        keys=results.keys,
        sentences=result_sentences(results, comparisons, topics, plain_notes),
        caution=caution_sentence(cautions),
        gallery=gallery,
        scale_note=scale_note(results),
        picture=picture,
        stand_in=figure and (figure, data_url((results.folder / figure.screen_copy).read_bytes())),
        forest=forest,
        palette=PALETTE,
        levels=[] if forest.blocks else list(level_blocks(results, comparisons)),
    )

"""A figure before it is drawn, and its entry in the index once it is written.

The report reads the index, so this module does not load Matplotlib.
"""

import json
import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from string import ascii_uppercase
from typing import TYPE_CHECKING

from sparflow.storage.names import quality_page
from sparflow.storage.owned import STATE

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# More rows than this do not fit on a page.
PAGE_ROWS = 4
# Okabe and Ito's palette, which stays distinct with each kind of colour blindness.
BLUE, VERMILION = "#0072B2", "#D55E00"
PALETTE = (BLUE, VERMILION, "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
INK, GREY = "#1A1A1A", "#666666"
INDEX = "figures/index.json"


@dataclass(frozen=True)
class Panel:
    title: str
    content: Callable[["Axes"], None] | str
    """The function that draws the panel, or a text that says why it is empty."""
    subtitle: str = ""
    """A line on what is drawn. Results belong in `statistics`."""
    x_label: str = ""
    y_label: str = ""
    categories: Sequence[str] = ()
    """Names for the positions 0, 1, ... of the x axis."""
    headroom_mm: float = 0
    """Space between the axes and the titles, in which `content` may draw."""
    legend: Sequence[tuple[str, str]] = ()
    """Names with their colours. They stand below the titles, where they hide no data."""
    is_square: bool = False
    statistics: str = ""
    """Sentences with its n, tests and estimates. The caption gives them under its letter."""


@dataclass(frozen=True)
class FigurePlan:
    name: str
    """The file name without its suffix."""
    title: str
    caption: str
    panels: Sequence[Panel]
    columns: int
    """The most panels that fit across a double column."""
    rows: int = PAGE_ROWS
    """The most rows that fit on a page."""
    section: str = ""
    """The report section that shows the figure. The report sets this."""

    def pages(self) -> Iterator["FigurePlan"]:
        """The figure itself, or its parts when it is too tall for a page.

        Each caption ends with the statistics of its own panels.
        """
        for page in self._parts():
            yield replace(page, caption=" ".join([page.caption, *_statistics(page.panels)]))

    def _parts(self) -> Iterator["FigurePlan"]:
        rows = math.ceil(len(self.panels) / self.columns)
        parts = math.ceil(rows / self.rows)
        if parts == 1:
            yield self
            return
        # Split evenly, so that the last page does not hold a single panel.
        bounds = [rows * part // parts * self.columns for part in range(parts + 1)]
        for number, (start, stop) in enumerate(pairwise(bounds), 1):
            yield replace(
                self,
                name=f"{self.name}.part{number}",
                title=f"{self.title}, part {number} of {parts}",
                panels=self.panels[start:stop],
            )


def _statistics(panels: Sequence[Panel]) -> Iterator[str]:
    """Each text once, after the letters of the panels that it holds for."""
    letters: dict[str, str] = {}
    for letter, panel in zip(ascii_uppercase, panels, strict=False):
        if panel.statistics:
            letters[panel.statistics] = letters.get(panel.statistics, "") + letter
    for text, own in letters.items():
        is_run = len(own) > 2 and own in ascii_uppercase
        named = f"{own[0]}–{own[-1]}" if is_run else ", ".join(own)
        yield f"({named}) {text}" if len(panels) > 1 else text


@dataclass(frozen=True)
class IndexedPoints:
    """The points of one box or cloud, each of which is a subject."""

    anchor: str
    label: str
    unit: str
    decimals: int
    x: str
    y: str
    """Like `x`, a whole number for each of the figure's `subjects`, with commas between them and
    nothing for a subject without a point. Divided by 10 ** `decimals`, it is the value."""
    to_image: list[float]
    """a, b, c and d: a point lies a + b x of the image's width from its left edge, and c + d y of
    its height from its top."""


@dataclass(frozen=True)
class IndexedFigure:
    name: str
    section: str
    title: str
    caption: str
    width_mm: float
    files: list[str]
    """Relative to the output folder, the PNG first."""
    missing_characters: str = ""
    """Those of its characters that no installed font has. They are drawn as boxes."""
    subjects: list[str] = field(default_factory=list)
    points: list[IndexedPoints] = field(default_factory=list)

    @property
    def screen_copy(self) -> str:
        """The file of the small picture that the report embeds."""
        return f"{STATE}/figures/{self.name}.png"

    def links(self, lists: dict[Hashable, int]) -> dict[str, object]:
        """What the report's script needs. Long lists that figures share go into `lists` once."""

        def number(shared: Hashable) -> int:
            return lists.setdefault(shared, len(lists))

        return {
            "subjects": number(tuple((name, quality_page(name)) for name in self.subjects)),
            "samples": [asdict(one) | {"x": number(one.x)} for one in self.points],
        }


def index_text(figures: Sequence[IndexedFigure]) -> str:
    return json.dumps([asdict(figure) for figure in figures], indent=2, ensure_ascii=False) + "\n"


def read_index(folder: Path) -> list[IndexedFigure]:
    return read_entries(folder / INDEX)


def read_entries(file: Path) -> list[IndexedFigure]:
    return [
        IndexedFigure(**entry | {"points": [IndexedPoints(**p) for p in entry.get("points", [])]})
        for entry in json.loads(file.read_text("utf-8"))
    ]

import math
from itertools import combinations

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from sparflow.render.figures.boxes import (
    Bracket,
    draw_boxes,
    draw_light_boxes,
    stack_brackets,
    star_key,
)
from sparflow.render.figures.style import figure_style


def test_only_significant_pairs_get_a_bracket_and_neighbours_share_a_level():
    p_values = {(0, 2): 0.0009, (0, 1): 0.049, (1, 2): 0.005, (2, 3): 0.05, (0, 3): math.nan}
    assert stack_brackets(p_values, alpha=0.05) == [
        Bracket(0, 1, "*", 0),
        Bracket(1, 2, "**", 0),
        Bracket(0, 2, "***", 1),
    ]


def test_stars_follow_a_stricter_alpha():
    assert stack_brackets({(0, 1): 0.008}, alpha=0.005) == []
    assert star_key(0.005) == "* p < 0.005, ** p < 0.001"


@given(st.sets(st.sampled_from(list(combinations(range(6), 2)))))
def test_brackets_never_overlap(pairs):
    brackets = stack_brackets(dict.fromkeys(pairs, 0.01), alpha=0.05)
    steps = [(b.level, step) for b in brackets for step in range(b.left, b.right)]
    assert len(set(steps)) == sum(right - left for left, right in pairs)


def test_light_boxes_look_like_seaborns():
    # Outliers and ties, and a box of a single value.
    values = np.random.default_rng(3).standard_t(2, 61).round(1)
    positions = np.r_[np.tile([0.2, 1.2, 2.2], 20), 3.2]

    def pixels(draw):
        with figure_style():
            canvas = FigureCanvasAgg(Figure((2, 2), 300))
            ax = canvas.figure.add_axes((0, 0, 1, 1))
            draw(ax, positions, values, "#0072B2", 0.6)
            ax.set(xlim=(-0.5, 4), ylim=(-6, 6), xticks=[], yticks=[])
            canvas.draw()
        return np.array(canvas.buffer_rgba(), int)

    # Only where two lines meet may the shade of an edge differ.
    assert abs(pixels(draw_light_boxes) - pixels(draw_boxes)).max() < 100

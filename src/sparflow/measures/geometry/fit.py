"""The geometry of one attractor, step by step (Hörandtner 2021, figure 4.6)."""

import cmath
import math
from dataclasses import dataclass
from statistics import fmean, median

from sparflow.attractor.reconstruction import Attractor
from sparflow.attractor.settings import DensitySettings
from sparflow.features.geometry import ARM_NAMES
from sparflow.measures.geometry.bend import bend_deg
from sparflow.measures.geometry.edge import level_edge, rotations_deg
from sparflow.measures.geometry.image import Image, Outline, image_of, outline_of, without_strays
from sparflow.measures.geometry.path import Path, draw_path, loops_prevail
from sparflow.measures.geometry.result import Arm, Geometry, Line, LineKind
from sparflow.measures.geometry.settings import GeometrySettings
from sparflow.measures.geometry.width import band_of

# The resolution of the thesis's θ, a mean of two whole degrees. Turned by the exact tilt, all three
# views would be counted anew whenever one cell of the edge changes.
_TURN_STEP_DEG = 0.5


@dataclass(frozen=True)
class _View:
    """The attractor, turned by `turn_deg` so that one of its arms is the lower one."""

    turn_deg: float
    image: Image
    outline: Outline
    alpha_deg: float
    at_limit: bool
    straight: bool

    @property
    def edge_distance(self) -> float:
        """From the centre to side a, in the signal's unit."""
        return (self.image.origin[1] - self.outline.edge) * self.image.grid.cell

    def line(self, kind: LineKind, x: tuple[float, float], y: tuple[float, float]) -> Line:
        grid, back = self.image.grid, cmath.rect(1, -math.radians(self.turn_deg))
        start, end = (
            back * complex(grid.v_min + grid.cell * column, grid.w_min + grid.cell * row)
            for column, row in zip(x, y, strict=True)
        )
        return Line(kind, (start.real, end.real), (start.imag, end.imag))


def _view(path: Path, whole: Image, turn_deg: float, settings: GeometrySettings) -> _View | None:
    """None when the turned attractor has no level edge, or does not surround the centre."""
    turned = path.turned(turn_deg)
    image = image_of(turned, whole.grid.cells, whole.orbit_level)
    lines = level_edge(image, settings)
    if not lines or not all(0 < x < image.grid.cells - 1 for x in image.origin):
        return None
    outline = outline_of(image, min(line.middle_y for line in lines), settings)
    if outline.top - image.origin[1] < 1:
        return None
    alpha_deg, at_limit = bend_deg(turned, image, outline, settings)
    straight = 180 - alpha_deg >= settings.straight_deg
    return _View(turn_deg, image, outline, alpha_deg, at_limit, straight)


def _arm(view: _View, bent: bool, settings: GeometrySettings) -> Arm:
    image, outline = view.image, view.outline
    has_b = bent and not view.straight
    edge, knee = outline.edge, outline.knee(view.alpha_deg if has_b else 0)
    centre, cell = image.origin[0], image.grid.cell
    lines = [
        view.line("edge", (outline.left, knee), (edge, edge)),
        view.line("height", (centre, centre), (outline.bottom, outline.top)),
    ]
    if has_b:
        lines.append(view.line("bend", (knee, outline.tip), (edge, outline.bottom)))
    if band := band_of(image, outline, knee, bent, settings):
        lines.append(view.line("width", (band.middle, band.middle), (band.lower, band.upper + 1)))
    return Arm(
        bend_angle_deg=180 - view.alpha_deg,
        bend_at_limit=int(view.at_limit),
        length_a=cell * (knee - outline.left),
        length_b=cell * math.hypot(outline.tip - knee, outline.depth) if has_b else 0.0,
        height=cell * outline.height,
        width=cell * band.width if band else math.nan,
        lines=tuple(lines),
    )


def _fit_at(rotation_deg: float, path: Path, image: Image, settings: GeometrySettings) -> Geometry:
    level_deg = round(rotation_deg / _TURN_STEP_DEG) * _TURN_STEP_DEG
    turns_deg = [level_deg + angle for angle in ARM_NAMES]
    views = [view for turn_deg in turns_deg if (view := _view(path, image, turn_deg, settings))]
    if len(views) < len(turns_deg):
        return Geometry("no_edge")
    bent = sum(view.straight for view in views) < 2
    arms = tuple(_arm(view, bent, settings) for view in views)
    # One arm may fade into the centre and have no width; the other two still show the gap.
    without_gap = sum(math.isnan(arm.width) for arm in arms)
    filling = image.central_filling(fmean(view.edge_distance for view in views))
    if without_gap > 1 or filling > settings.max_central_filling:
        return Geometry("overlapping")
    # Arms that hang down at their left end were levelled by side b, or side a cuts through them.
    overhang = median(view.outline.overhang for view in views)
    if overhang > settings.deep_bend_share or any(arm.length_a <= 0 for arm in arms):
        return Geometry("no_edge")
    return Geometry("bent" if bent else "triangular", rotation_deg, arms)


def fit_geometry(
    attractor: Attractor, density_settings: DensitySettings, settings: GeometrySettings
) -> Geometry:
    """Rotation, shape and the three arms of an attractor."""
    if loops_prevail(attractor):
        return Geometry("overlapping")
    cells = density_settings.cells
    path, orbit_level = without_strays(draw_path(attractor), cells, settings)
    moment = path.threefold_moment()
    if abs(moment) >= settings.min_threefold:
        image = image_of(path, cells, orbit_level)
        # The corners of a level triangle give the moment the direction of -i.
        corner_tilt_deg = -math.degrees(cmath.phase(1j * moment)) / 3
        for rotation_deg in rotations_deg(image, corner_tilt_deg, settings):
            geometry = _fit_at(rotation_deg, path, image, settings)
            if geometry.shape != "no_edge":
                return geometry
    return Geometry("no_edge")

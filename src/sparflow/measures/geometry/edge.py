"""The lower edge of an attractor (Hörandtner 2021, sections 4.4.1 and 4.4.3)."""

from collections.abc import Iterator
from statistics import fmean

from sparflow.measures.geometry.hough import EdgeLine, hough_lines
from sparflow.measures.geometry.image import Image
from sparflow.measures.geometry.prewitt import prewitt_edges
from sparflow.measures.geometry.settings import GeometrySettings

_ALL_TILTS_DEG = (-90.0, 90.0)
# Lines that differ by more lie on two different sides, and their mean tilt fits neither.
_SAME_SIDE_DEG = 8


def _lines(
    image: Image,
    attempt: int,
    tilts_deg: tuple[float, float],
    outer: bool,
    settings: GeometrySettings,
) -> list[EdgeLine]:
    """The lines below the centre; with `outer`, only those that have the attractor above them."""
    edges = prewitt_edges(image.density > image.level((1 + attempt) * settings.edge_share))
    centre = image.origin[1]
    if outer:
        edges = edges.where(edges.faces_down & (edges.y < centre))
    length_share = settings.retry_length_share if attempt else settings.line_length_share
    lines = hough_lines(edges, tilts_deg, image.grid.cells, length_share, settings)
    return [line for line in lines if line.middle_y < centre]


def _ladder(
    image: Image, limit_deg: float, outer: bool, settings: GeometrySettings
) -> list[EdgeLine]:
    """The lines within the limit, from the first of the thesis's attempts that has any."""
    for attempt in range(settings.edge_retries + 1):
        lines = _lines(image, attempt, _ALL_TILTS_DEG, outer, settings)
        if found := [line for line in lines if abs(line.tilt_deg) <= limit_deg]:
            return found
    return []


def _last_attempt(
    image: Image, tilts_deg: tuple[float, float], settings: GeometrySettings
) -> list[EdgeLine]:
    """The strongest outer line among the given tilts, where steeper lines cannot outvote it."""
    if not settings.last_tilt_deg:
        return []
    return _lines(image, 1, tilts_deg, True, settings)[:1]


def rotations_deg(
    image: Image, corner_tilt_deg: float, settings: GeometrySettings
) -> Iterator[float]:
    """The tilt of the lower edge by the thesis's attempts, then by the last one."""
    if lines := _ladder(image, settings.max_tilt_deg, False, settings):
        tilts_deg = [line.tilt_deg for line in lines]
        yield fmean(tilt for tilt in tilts_deg if abs(tilt - tilts_deg[0]) <= _SAME_SIDE_DEG)
    # A line that is steeper than the one from corner to corner lies on side b.
    steepest_deg = min(settings.last_tilt_deg, corner_tilt_deg)
    for line in _last_attempt(image, (-settings.last_tilt_deg, steepest_deg), settings):
        yield line.tilt_deg


def level_edge(image: Image, settings: GeometrySettings) -> list[EdgeLine]:
    """The lines along the outside of side a, once the attractor is turned level."""
    limit_deg = settings.level_tilt_deg
    found = _ladder(image, limit_deg, True, settings)
    return found or _last_attempt(image, (-limit_deg, limit_deg), settings)
